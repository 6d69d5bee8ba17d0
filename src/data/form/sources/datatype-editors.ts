// An editor holds one part of a Datatype's value while it is edited, valid or not.
import { isDate, isMap } from '../../../core/values/kind.js';
import { getOwn, isRecord, setOwn } from '../../../core/values/record.js';
import { Datatype } from '../../datatype/datatype.js';
import type { Descriptor, NamedDescriptor } from '../../datatype/descriptor.js';
import { resolveDatatype } from '../../datatype/registry.js';
import { fault, type Fault, type FormError } from '../../xsd/fault.js';
import type { Named, Part } from '../parts.js';
import { codecOf } from './datatype-text.js';

export interface Editor {
  value(): unknown;
  part(named: Named): Part | undefined;
  check(path: string, errors: FormError[]): void;
}

const isAbsent = (value: unknown): value is null | undefined => value == null;
const mayBeAbsent = ({ optional, nullable }: Descriptor): boolean => Boolean(optional || nullable);
const absentValue = ({ optional, nullable }: Descriptor) =>
  nullable && !optional ? null : undefined;
const sectionOr = (part: Part | undefined, named: Named): Part =>
  part ?? { ...named, kind: 'section', parts: () => [], isFilled: () => false };

function hasContent(value: unknown): boolean {
  if (isMap(value)) return value.size > 0;
  if (isDate(value) || typeof value !== 'object')
    return !isAbsent(value) && value !== '' && value !== false;
  return Object.values(value ?? {}).some(hasContent);
}

/** Describes a property, or the whole value. */
export function namedBy(given: Descriptor, name: string, path: string): Named {
  const descriptor = resolveDatatype(given);
  const { label, description, t, minLength } = descriptor;
  const mayBeEmpty =
    /^(boolean|string|shortString|array|record|map|bytes)$|Array$/.test(t) && !minLength;
  return { path, name, label, description, isRequired: !mayBeAbsent(descriptor) && !mayBeEmpty };
}

/** Makes editors. Each of them calls `changed` after an edit. */
export class Editors {
  private readonly checkers = new WeakMap<Descriptor, Datatype>();

  constructor(private readonly changed: () => void) {}

  create(given: Descriptor, start: unknown): Editor {
    const descriptor = resolveDatatype(given);
    const initial =
      start === undefined && descriptor.default !== undefined
        ? this.checker(given).defaultValue()
        : start;
    if (descriptor.t === 'function')
      return { value: () => initial, part: () => undefined, check() {} };
    if (descriptor.t === 'union') return this.union(descriptor, initial);
    if (!/^(object|array|record|map)$/.test(descriptor.t))
      return this.scalar(descriptor, this.checker(given), initial);
    const build = (value: unknown) =>
      descriptor.t === 'object'
        ? this.object(descriptor, value)
        : this.collection(descriptor, value);
    return mayBeAbsent(descriptor) ? this.optional(descriptor, initial, build) : build(initial);
  }

  private checker(descriptor: Descriptor): Datatype {
    if (!this.checkers.has(descriptor))
      this.checkers.set(descriptor, new Datatype(descriptor, { compile: false }));
    return this.checkers.get(descriptor)!;
  }

  private scalar(descriptor: Descriptor, checker: Datatype, initial: unknown): Editor {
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
        if (issue)
          errors.push({
            path,
            ...(text
              ? { rule: 'type', message: issue.message.replace(/, got .*/, '') }
              : fault('required')),
          });
      },
    };
  }

  private object({ properties = [] }: Descriptor, initial: unknown): Editor {
    const start = isRecord(initial) ? initial : {};
    const editors = properties.map((property) => this.create(property, getOwn(start, property.n)));
    const value = () => {
      // Properties that the descriptor does not list are carried along.
      const result = { ...start };
      for (const [i, { n }] of properties.entries()) {
        setOwn(result, n, editors[i].value());
        if (result[n] === undefined) delete result[n];
      }
      return result;
    };
    const pathOf = (path: string, { n }: NamedDescriptor) =>
      `${path}/${n.replace(/[%/[]/g, encodeURIComponent)}`;
    const parts = (path: string) =>
      properties.flatMap(
        (property, i) =>
          editors[i].part(namedBy(property, property.n, pathOf(path, property))) ?? [],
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
        properties.forEach((property, i) => editors[i].check(pathOf(path, property), errors)),
    };
  }

  /** An array, or a record or map as an array of `{ key, value }`. */
  private collection(descriptor: Descriptor, initial: unknown): Editor {
    const { t, type, key = { t: 'string' }, minLength = 0, maxLength = Infinity } = descriptor;
    const properties = [
      { label: 'Key', ...key, n: 'key' },
      { label: 'Value', ...type!, n: 'value' },
    ];
    const itemType = t === 'array' ? type! : { t: 'object', properties };
    const entries = isMap(initial)
      ? [...initial]
      : Object.entries(isRecord(initial) ? initial : {});
    const start = Array.isArray(initial)
      ? initial
      : entries.map(([key, value]) => ({ key, value }));
    const items = start.map((item) => this.create(itemType, item));
    const pairs = () =>
      items
        .map((item) => item.value() as { key: string; value: unknown })
        .map(({ key, value }) => [key, value] as const);
    const edit = (index: number, removed: number, ...added: Editor[]) => {
      items.splice(index, removed, ...added);
      this.changed();
    };
    return {
      value() {
        if (t === 'array') return items.map((item) => item.value());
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
        const keys = t === 'array' ? [] : pairs().map(([key]) => key);
        const seen = new Set();
        for (const [i, item] of items.entries()) {
          item.check(`${path}[${i + 1}]`, errors);
          if (i < keys.length && seen.size === seen.add(keys[i]).size) {
            errors.push({
              path: `${path}[${i + 1}]/key`,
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
    descriptor: Descriptor,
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

  private union(descriptor: Descriptor, initial: unknown): Editor {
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
        const members = types.map((member) => namedBy(member, member.t, named.path));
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
