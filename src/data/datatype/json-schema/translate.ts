// Translates JSON Schema into a descriptor that accepts the same JSON values.
import { showValue } from '../../../core/checks/check.js';
import { limitExceeded } from '../../../core/checks/limit.js';
import { SundryError } from '../../../core/errors/sundry-error.js';
import { getOwn, isRecord, setOwn, withoutUndefined } from '../../../core/values/record.js';
import { Nodes } from '../build.js';
import type { Descriptor } from '../descriptor.js';
import { formats } from '../kinds/formats.js';
import { INTEGER_RANGES } from '../kinds/numbers.js';
import { builtInKinds } from '../kinds/table.js';
import { linkDescriptor } from '../link.js';
import { Conjunction, ignoresSiblings } from './conjunction.js';
import { HANDLED_NOTES, isConstraint } from './keywords.js';
import { child, children, constraintsOf, faulty, targetOf } from './schema-document.js';
import { unsupported, type Keywords, type Located } from './schema-document.js';

/** A descriptor, or `undefined` where no value fits. */
type Translation = Descriptor | undefined;

/** Each `anyOf` beside another multiplies the work. */
const MAX_STEPS = 200_000;
const MAX_NESTING = 200;

/** OpenAPI's formats that say how a value is shown or stored, and not which values are valid. */
const NOTE_FORMATS = ['password', 'binary', 'float', 'double', 'int32', 'int64'];

export const testOf = (descriptor: Descriptor): ((value: unknown) => boolean) =>
  new Nodes(linkDescriptor(descriptor, { usesRegistry: false }).root, false, 256).root.test;

function unionOf(all: readonly Translation[]): Translation {
  const members = all.filter((member) => member !== undefined);
  const others = members.filter(({ t, value }) => t !== 'literal' || value !== null);
  if (others.length === 0) return members[0];
  const union = others.length === 1 ? others[0] : { t: 'union', types: others };
  return others.length < members.length ? { ...union, nullable: true } : union;
}

function notesOf(schema: Keywords | boolean): Partial<Descriptor> {
  if (!isRecord(schema)) return {};
  const text = (value: unknown): string | undefined =>
    typeof value === 'string' ? value : undefined;
  const others = Object.entries(schema).filter(
    ([key, value]) => value !== undefined && !isConstraint(key) && !HANDLED_NOTES.includes(key),
  );
  return withoutUndefined({
    label: text(schema.title),
    description: text(schema.description),
    default: schema.default,
    meta: others.length > 0 ? Object.fromEntries(others) : undefined,
  });
}

function numberOf(all: Conjunction, t: string): Translation {
  const isFlagged = (keyword: string): boolean => all.valuesOf(keyword).includes(true);
  const [lowest, highest] =
    all.valuesOf('format').includes('int32') && t === 'integer' ? INTEGER_RANGES.int32 : [];
  const [min, max] = [all.limit('minimum'), all.limit('maximum')];
  const descriptor = withoutUndefined({
    t: lowest === undefined ? t : 'int32',
    min,
    max,
    above: isFlagged('exclusiveMinimum') ? min : all.limit('exclusiveMinimum'),
    below: isFlagged('exclusiveMaximum') ? max : all.limit('exclusiveMaximum'),
    multipleOf: all.only('multipleOf'),
  });
  if (t === 'number') return min! > max! ? undefined : descriptor;
  const low = Math.max(Math.ceil(min ?? -Infinity), lowest ?? Number.MIN_SAFE_INTEGER);
  const high = Math.min(Math.floor(max ?? Infinity), highest ?? Number.MAX_SAFE_INTEGER);
  return low > high ? undefined : descriptor;
}

/** Several patterns become one of lookaheads, unless that would renumber the groups that they use. */
function patternOf(all: Conjunction): string | undefined {
  const patterns = [...new Set(all.valuesOf<string>('pattern'))];
  if (patterns.length < 2 || patterns.some((each) => /\\[1-9k]|\(\?<\w/.test(each))) {
    return all.only('pattern');
  }
  return `^${patterns.map((each) => `(?=[^]*?(?:${each}))`).join('')}`;
}

/** Adds the limits on a length, or gives nothing if no length is within them. */
function sized(
  all: Conjunction,
  suffix: string,
  descriptor: Descriptor,
  most = Infinity,
): Translation {
  const [minLength, maxLength] = [all.limit(`min${suffix}`), all.limit(`max${suffix}`)];
  if (minLength! > Math.min(maxLength ?? most, most)) return undefined;
  return withoutUndefined({ ...descriptor, minLength, maxLength });
}

export class Translator {
  readonly define: Record<string, Descriptor> = {};
  /** The `oneOf`s, whose members must turn out not to overlap. */
  readonly exclusive: { pointer: string; members: Descriptor[] }[] = [];
  private readonly root: Located;
  /** The name of each set of schemas that has been referred to, or `null` if nothing fits it. */
  private readonly names = new Map<string, string | null>();
  private readonly usedNames = new Set<string>();
  private steps = 0;
  private nesting = 0;

  constructor(
    schema: Keywords | boolean,
    private readonly ignoredFormats: readonly string[],
  ) {
    this.root = { schema, pointer: '#' };
  }

  translateRoot(): Translation {
    return this.translate([this.root]);
  }

  /** The descriptor of the values that fit all these schemas. */
  private translate(given: readonly Located[]): Translation {
    for (const [limit, count, what] of [
      [MAX_STEPS, ++this.steps, 'the number of schemas, with their combinations,'],
      [MAX_NESTING, ++this.nesting, "the schema's depth"],
    ] as const) {
      if (count > limit)
        throw limitExceeded('datatypeFromJsonSchema', { what, option: 'schema', limit });
    }
    const schemas = given.filter(({ schema }) => schema !== true && schema !== undefined);
    const refers = schemas.some(({ schema }) => isRecord(schema) && (schema.$ref ?? schema.allOf));
    const descriptor = refers ? this.named(schemas) : this.combined(schemas);
    this.nesting--;
    return (
      descriptor && Object.assign({}, descriptor, ...schemas.map(({ schema }) => notesOf(schema)))
    );
  }

  /** A bare reference stands for its target, so that all uses share one definition. */
  private followed(located: Located): Located {
    const { schema } = located;
    if (!isRecord(schema) || typeof schema.$ref !== 'string') return located;
    const isBare = ignoresSiblings(this.root) || constraintsOf(schema).length === 1;
    return isBare ? targetOf(this.root, located) : located;
  }

  /** Whatever has a reference may recur, so it is given a name before it is translated. */
  private named(given: readonly Located[]): Translation {
    const schemas = given.map((each) => this.followed(each));
    const keyOf = ({ schema, pointer }: Located): string =>
      `${pointer} ${isRecord(schema) ? constraintsOf(schema) : schema}`;
    const key = JSON.stringify([...new Set(schemas.map(keyOf))].sort());
    if (!this.names.has(key)) {
      const name = this.freeName(schemas.at(-1)!.pointer);
      this.names.set(key, name);
      const descriptor = this.combined(schemas);
      if (descriptor)
        setOwn(this.define, name, { ...descriptor, ...notesOf(schemas.at(-1)!.schema) });
      else this.names.set(key, null);
    }
    const name = this.names.get(key);
    return name ? { t: name } : undefined;
  }

  private freeName(pointer: string): string {
    const wanted =
      pointer === '#' ? 'root' : pointer.slice(pointer.lastIndexOf('/') + 1) || 'unnamed';
    let name = wanted;
    for (let i = 2; this.usedNames.has(name) || getOwn(builtInKinds(), name); i++)
      name = wanted + i;
    this.usedNames.add(name);
    return name;
  }

  private combined(schemas: readonly Located[]): Translation {
    const all = new Conjunction(this.root, schemas);
    if (all.isImpossible) return undefined;
    for (const keyword of ['oneOf', 'anyOf']) {
      const [part] = all.having(keyword);
      if (!part) continue;
      const members = all.branches(part, keyword).flatMap((branch) => this.translate(branch) ?? []);
      if (keyword === 'oneOf') this.exclusive.push({ pointer: part.pointer, members });
      return unionOf(members);
    }
    if (all.having('enum').length + all.having('const').length > 0) return this.choice(all);
    if (all.parts.length === 0) return { t: 'unknown' };
    return unionOf(all.types().map((type) => this.ofType(all, type)));
  }

  private choice(all: Conjunction): Translation {
    const lists = [...all.valuesOf<unknown[]>('enum'), ...all.valuesOf('const').map((x) => [x])];
    const [{ pointer }] = [...all.having('enum'), ...all.having('const')];
    if (lists.flat().some((value) => Object(value) === value)) {
      const keyword = all.having('enum').length > 0 ? 'enum' : 'const';
      throw unsupported(pointer, keyword, 'can hold only strings, numbers, booleans and null');
    }
    const plainTypes = all.types().filter((type) => type !== 'array' && type !== 'object');
    const others = unionOf(plainTypes.map((type) => this.ofType(all, type)));
    const fits = others ? testOf(others) : () => false;
    const isInAll = (value: unknown): boolean => lists.every((list) => list.includes(value));
    const values = [...new Set(lists[0])].filter((value) => isInAll(value) && fits(value));
    if (values.length < 2)
      return values.length > 0 ? { t: 'literal', value: values[0] } : undefined;
    return { t: 'enum', values: values as string[] };
  }

  private ofType(all: Conjunction, type: string): Translation {
    if (type === 'null') return { t: 'literal', value: null };
    if (type === 'string') return this.string(all);
    if (type === 'array') return this.array(all);
    if (type === 'object') return this.object(all);
    return type === 'boolean' ? { t: type } : numberOf(all, type);
  }

  private string(all: Conjunction): Translation {
    const named = all.only<string>('format');
    const format = [...NOTE_FORMATS, ...this.ignoredFormats].includes(named!) ? undefined : named;
    if (format !== undefined && !Object.hasOwn(formats(), format)) {
      const reason = `${showValue(format)} is not known; list it in ignoreFormats to leave it unchecked`;
      throw unsupported(all.having('format')[0].pointer, 'format', reason);
    }
    const pattern = patternOf(all);
    try {
      if (pattern !== undefined) testOf({ t: 'string', pattern });
    } catch (error) {
      if (!(error instanceof SundryError)) throw error;
      const problem = `must be a regular expression that is valid with the u flag, got ${showValue(pattern)}`;
      throw faulty(all.having('pattern')[0].pointer, 'pattern', problem);
    }
    const hasLength = all.limit('maxLength') !== undefined || all.limit('minLength')! > 1;
    return sized(all, 'Length', {
      t: 'string',
      pattern,
      format,
      unit: hasLength ? 'code-point' : undefined,
    });
  }

  private array(all: Conjunction): Translation {
    // Before 2020-12, the positions are a list in `items`, and what follows is `additionalItems`.
    const layouts = all.parts.map((part) => {
      const isOld = Array.isArray((part.schema as Keywords).items);
      const head = children(part, isOld ? 'items' : 'prefixItems');
      return { head, rest: child(part, isOld ? 'additionalItems' : 'items') };
    });
    const length = Math.max(...layouts.map(({ head }) => head.length));
    const items = Array.from({ length: length + 1 }, (_, i) =>
      this.translate(layouts.map(({ head, rest }) => head[i] ?? rest)),
    );
    const unique = all.valuesOf('uniqueItems').includes(true) || undefined;
    if (length === 0 && items[0])
      return sized(all, 'Items', { t: 'array', type: items[0], unique });
    // The array ends before the first position that nothing fits.
    const end = items.indexOf(undefined);
    const required = all.limit('minItems') ?? 0;
    const types = items
      .slice(0, end < 0 ? length : end)
      .map((item, i) => (i < required ? item! : { ...item!, optional: true }));
    const tuple = { t: 'tuple', types, rest: end < 0 ? items[length] : undefined, unique };
    return sized(all, 'Items', tuple, end < 0 ? Infinity : end);
  }

  private object(all: Conjunction): Translation {
    const required = new Set(all.valuesOf<string[]>('required').flat());
    const names = new Set([
      ...all.valuesOf<Keywords>('properties').flatMap(Object.keys),
      ...required,
    ]);
    const rest = this.translate(all.under('additionalProperties'));
    const [counted] = ['propertyNames', 'minProperties', 'maxProperties'].filter(
      (k) => all.having(k)[0],
    );
    if (counted && (names.size > 0 || !rest)) {
      const reason =
        'has no form in a Datatype beside properties, required or additionalProperties: false';
      throw unsupported(all.having(counted)[0].pointer, counted, reason);
    }
    if (counted || (names.size === 0 && rest)) return this.record(all, rest!);
    const properties = [];
    for (const n of names) {
      const schemas = all.parts.map((part) => {
        const listed = child(part, 'properties', n);
        return listed.schema === undefined ? child(part, 'additionalProperties') : listed;
      });
      const property = this.translate(schemas);
      if (property)
        properties.push({ n, ...property, ...(required.has(n) ? {} : { optional: true }) });
      else if (required.has(n)) return undefined;
      else if (rest)
        throw unsupported(
          schemas.at(-1)!.pointer,
          'false',
          'has no form as the schema of a property',
        );
    }
    const unlisted = !rest ? { strict: true } : rest.t === 'unknown' ? {} : { rest };
    return { t: 'object', properties, ...unlisted };
  }

  private record(all: Conjunction, type: Descriptor): Translation {
    const schemas = all.under('propertyNames');
    if (schemas.length === 0) return sized(all, 'Properties', { t: 'record', type });
    const key = this.combined([
      ...schemas,
      { schema: { type: 'string' }, pointer: schemas[0].pointer },
    ]);
    if (key && key.t !== 'union') return sized(all, 'Properties', { t: 'record', key, type });
    throw unsupported(schemas[0].pointer, 'propertyNames', 'must describe one kind of string');
  }
}
