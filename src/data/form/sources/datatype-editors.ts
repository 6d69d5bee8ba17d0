// An editor holds one part of a Datatype's value while it is edited, valid or not.
import { isDate, isMap, isSet } from '../../../core/values/kind.js';
import { getOwn, isRecord, setOwn } from '../../../core/values/record.js';
import { Datatype } from '../../datatype/datatype.js';
import { asDescriptor, kindOf, linkDescriptor, reused, type Linked } from '../../datatype/link.js';
import { fault, type Fault, type FormError } from '../../xsd/fault.js';
import type { Named, Part } from '../parts.js';
import { codecOf } from './datatype-text.js';

export interface Editor {
  value(): unknown;
  part(named: Named): Part | undefined;
  check(path: string, errors: FormError[]): void;
}

const isAbsent = (value: unknown): value is null | undefined => value == null;
const mayBeAbsent = ({ optional, nullable }: Linked): boolean => Boolean(optional || nullable);
const absentValue = ({ optional, nullable }: Linked) => (nullable && !optional ? null : undefined);
const sectionOr = (part: Part | undefined, named: Named): Part =>
  part ?? { ...named, kind: 'section', parts: () => [], isFilled: () => false };

/** A value that has no control. */
const fixed = (value: unknown): Editor => ({
  value: () => value,
  part: () => undefined,
  check() {},
});

function hasContent(value: unknown): boolean {
  if (isMap(value) || isSet(value)) return value.size > 0;
  if (isDate(value) || typeof value !== 'object')
    return !isAbsent(value) && value !== '' && value !== false;
  return Object.values(value ?? {}).some(hasContent);
}

/** One step of a form's path. */
export const pathStep = (key: string | number): string =>
  typeof key === 'number' ? `[${key + 1}]` : `/${key.replace(/[%/[]/g, encodeURIComponent)}`;

const linked = (descriptor: object): Linked => linkDescriptor(descriptor).root;

/** A member of a union is named by its tag or value, where it has one. */
function memberName(member: Linked): string {
  const tag = member.properties?.find(({ t, values }) => t === 'literal' || values?.length === 1);
  const { t, value, values } = tag ?? member;
  return tag || t === 'literal' ? String(values ? values[0] : value) : t;
}

/** Describes a property, or the whole value. */
export function namedBy(descriptor: Linked, name: string, path: string): Named {
  const { label, description, t, minLength, format } = descriptor;
  const mayBeEmpty =
    /^(boolean|string|shortString|array|set|record|map|bytes)$|Array$/.test(t) &&
    !minLength &&
    !format;
  return { path, name, label, description, isRequired: !mayBeAbsent(descriptor) && !mayBeEmpty };
}

interface Member {
  readonly descriptor: Linked;
  readonly editor: Editor;
  readonly name: string;
  /** What it adds to the section's path. */
  readonly step: string;
}

function section(members: readonly Member[], value: () => unknown): Editor {
  const parts = (path: string) =>
    members.flatMap(
      ({ descriptor, editor, name, step }) =>
        editor.part(namedBy(descriptor, name, path + step)) ?? [],
    );
  return {
    value,
    part: (named) => ({
      ...named,
      kind: 'section',
      parts: () => parts(named.path),
      isFilled: () => hasContent(value()),
    }),
    check: (path, errors) =>
      members.forEach(({ editor, step }) => editor.check(path + step, errors)),
  };
}

/** Makes editors. Each of them calls `changed` after an edit. */
export class Editors {
  private readonly checkers = new WeakMap<Linked, Datatype>();

  constructor(private readonly changed: () => void) {}

  create(descriptor: Linked, start: unknown): Editor {
    const kind = kindOf(descriptor);
    const initial =
      start === undefined && descriptor.default !== undefined
        ? this.checker(descriptor).defaultValue()
        : start;
    if (kind === 'function') return fixed(initial);
    if (kind === 'literal' && !mayBeAbsent(descriptor)) return fixed(descriptor.value);
    if (kind === 'union') return this.union(descriptor, initial);
    if (!/^(object|tuple|array|set|record|map)$/.test(kind))
      return this.scalar(descriptor, this.checker(descriptor), initial);
    const build = (value: unknown) => {
      if (kind === 'tuple') return this.tuple(descriptor, value);
      return kind === 'object'
        ? this.object(descriptor, value)
        : this.collection(descriptor, value);
    };
    return mayBeAbsent(descriptor) ? this.optional(descriptor, initial, build) : build(initial);
  }

  private checker(descriptor: Linked): Datatype {
    if (!this.checkers.has(descriptor))
      this.checkers.set(descriptor, new Datatype(asDescriptor(descriptor), { compile: false }));
    return this.checkers.get(descriptor)!;
  }

  private scalar(descriptor: Linked, checker: Datatype, initial: unknown): Editor {
    const codec = codecOf(descriptor, checker.validate);
    const blank = () => {
      if (mayBeAbsent(descriptor)) return absentValue(descriptor);
      if (codec.control === 'checkbox') return false;
      return checker.validate(codec.parse('')) ? codec.parse('') : undefined;
    };
    let value = initial === undefined ? blank() : initial;
    let text =
      isAbsent(value) && !descriptor.values?.includes(value as null) ? '' : codec.show(value);
    const write = (typed: string) => {
      text = typed;
      value = typed === '' ? blank() : codec.parse(typed);
      this.changed();
    };
    return {
      value: () => value,
      part: (named) => ({ ...named, ...codec, kind: 'input', read: () => text, write }),
      check(path, errors) {
        const [issue] = checker.issues(value);
        const advice = typeof value === 'string' && !descriptor.message ? codec.advice : undefined;
        if (issue)
          errors.push({
            path,
            ...(text
              ? { rule: 'type', message: advice ?? issue.message.replace(/, got .*/, '') }
              : fault('required')),
          });
      },
    };
  }

  private object({ properties = [] }: Linked, initial: unknown): Editor {
    const start = isRecord(initial) ? initial : {};
    const editors = properties.map((property) => this.create(property, getOwn(start, property.n!)));
    const value = () => {
      // Properties that the descriptor does not list are carried along.
      const result = { ...start };
      for (const [i, { n }] of properties.entries()) {
        setOwn(result, n!, editors[i].value());
        if (result[n!] === undefined) delete result[n!];
      }
      return result;
    };
    const members = properties.map((descriptor, i) => {
      return { descriptor, editor: editors[i], name: descriptor.n!, step: pathStep(descriptor.n!) };
    });
    return section(members, value);
  }

  /** Its first items are a section's fields, and the rest are a repeat after them. */
  private tuple({ types = [], rest }: Linked, initial: unknown): Editor {
    const start = Array.isArray(initial) ? initial : [];
    const members = types.map((descriptor, i) => {
      const editor = this.create(descriptor, start[i]);
      return { descriptor, editor, name: `Item ${i + 1}`, step: pathStep(i) };
    });
    const surplus = start.slice(types.length);
    const list = rest && linked({ t: 'array', type: rest });
    const more = list ? this.create(list, surplus) : fixed(surplus);
    const value = () => {
      const items = [...members.map(({ editor }) => editor.value()), ...(more.value() as [])];
      return items.slice(0, items.findLastIndex((item) => item !== undefined) + 1);
    };
    const last = list ? [{ descriptor: list, editor: more, name: 'More', step: '/rest' }] : [];
    return section([...members, ...last], value);
  }

  /** An array or set, or a record or map as an array of `{ key, value }`. */
  private collection(descriptor: Linked, initial: unknown): Editor {
    const { t, type, key = { t: 'string' }, minLength = 0, maxLength = Infinity } = descriptor;
    const isList = t === 'array' || t === 'set';
    const properties = [
      reused(linked(key), { n: 'key', label: key.label ?? 'Key' }),
      reused(type!, { n: 'value', label: type!.label ?? 'Value' }),
    ];
    const itemType = isList ? type! : linked({ t: 'object', properties });
    const entries = isMap(initial)
      ? [...initial]
      : Object.entries(isRecord(initial) ? initial : {});
    const start =
      Array.isArray(initial) || isSet(initial)
        ? [...initial]
        : entries.map(([key, value]) => ({ key, value }));
    const items = start.map((item) => this.create(itemType, item));
    const values = () => items.map((item) => item.value());
    const pairs = () =>
      (values() as { key: string; value: unknown }[]).map(
        ({ key, value }) => [key, value] as const,
      );
    const edit = (index: number, removed: number, ...added: Editor[]) => {
      items.splice(index, removed, ...added);
      this.changed();
    };
    return {
      value() {
        if (isList) return t === 'set' ? new Set(values()) : values();
        return t === 'map' ? new Map(pairs()) : Object.fromEntries(pairs());
      },
      part: (named) => ({
        ...named,
        kind: 'repeat',
        min: minLength,
        max: maxLength,
        count: () => items.length,
        item(index) {
          const own = namedBy(itemType, named.name, `${named.path}[${index + 1}]`);
          const item = { ...own, label: own.label ?? named.label };
          return sectionOr(items[index].part(item), item);
        },
        add: () => edit(items.length, 0, this.create(itemType, undefined)),
        remove: (index) => edit(index, 1),
      }),
      check(path, errors) {
        let found: Fault | undefined;
        if (items.length < minLength) found = fault('minLength', minLength);
        if (items.length > maxLength) found = fault('maxLength', maxLength);
        if (found) errors.push({ path, ...found });
        const distinct = t === 'set' ? values() : [];
        const keys = isList ? distinct : pairs().map(([key]) => key);
        const seen = new Set();
        for (const [i, item] of items.entries()) {
          item.check(`${path}[${i + 1}]`, errors);
          if (i < keys.length && seen.size === seen.add(keys[i]).size) {
            errors.push({
              path: `${path}[${i + 1}]${isList ? '' : '/key'}`,
              rule: 'duplicate',
              message: 'is already used',
            });
          }
        }
      },
    };
  }

  /** An object or collection that may be absent, drawn as a repeat of at most one. */
  private optional(
    descriptor: Linked,
    initial: unknown,
    build: (value: unknown) => Editor,
  ): Editor {
    let inner = isAbsent(initial) ? undefined : build(initial);
    let absent = initial === null ? null : absentValue(descriptor);
    const put = (editor?: Editor) => {
      [inner, absent] = [editor, absentValue(descriptor)];
      this.changed();
    };
    return {
      value: () => (inner ? inner.value() : absent),
      part: (named) => ({
        ...named,
        kind: 'repeat',
        min: 0,
        max: 1,
        count: () => (inner ? 1 : 0),
        item: () => sectionOr(inner!.part(named), named),
        add: () => put(build(undefined)),
        remove: () => put(),
      }),
      check: (path, errors) => inner?.check(path, errors),
    };
  }

  private union(descriptor: Linked, initial: unknown): Editor {
    const { types = [] } = descriptor;
    const faultCounts = types.map((member) => {
      const issues = this.checker(member).issues(initial);
      return issues.some(({ path }) => path.length === 0) ? Number.MAX_VALUE : issues.length;
    });
    let index = isAbsent(initial)
      ? faultCounts.indexOf(0)
      : faultCounts.indexOf(Math.min(...faultCounts));
    const editors = new Map(index < 0 ? [] : [[index, this.create(types[index], initial)]]);
    const select = (chosen: number) => {
      index = chosen;
      if (index >= 0 && !editors.has(index))
        editors.set(index, this.create(types[index], undefined));
      this.changed();
    };
    return {
      value: () =>
        index < 0
          ? initial === null
            ? null
            : absentValue(descriptor)
          : editors.get(index)!.value(),
      part(named) {
        const members = types.map((member) => namedBy(member, memberName(member), named.path));
        const parts = () => [editors.get(index)?.part(members[index]) ?? []].flat();
        const options = members.map((member) => [{ ...member, path: '' }]);
        return { ...named, kind: 'choice', options, selected: () => index, select, parts };
      },
      check(path, errors) {
        if (index >= 0) editors.get(index)!.check(path, errors);
        else if (!mayBeAbsent(descriptor)) errors.push({ path, ...fault('required') });
      },
    };
  }
}
