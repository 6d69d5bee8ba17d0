// Writes a descriptor as JSON Schema. It describes the JSON that `convert` reads as a valid value.
import { checkOneOf } from '../../../core/checks/check.js';
import { isDate, isMap, isSet } from '../../../core/values/kind.js';
import { isRecord, setOwn, withoutUndefined } from '../../../core/values/record.js';
import { errorAt, type Place } from '../../path.js';
import { choicesOf } from '../kinds/choices.js';
import { HOST_PATTERN, LOCAL_PATTERNS } from '../kinds/formats.js';
import { tupleBounds } from '../kinds/lists.js';
import { BIGINT_RANGES, INTEGER_RANGES, MAX_FLOAT32 } from '../kinds/numbers.js';
import { tagOf } from '../kinds/tags.js';
import { itemOf, typedArrayClasses } from '../kinds/typed-arrays.js';
import { asDescriptor, linkOf, type Linked } from '../link.js';
import { sharedBodies } from '../unlink.js';

/** A JSON Schema, as the object that `JSON.stringify` takes. */
export type JsonSchema = Record<string, unknown>;

/** Options for `Datatype.toJsonSchema`. */
export interface ToJsonSchemaOptions {
  /** The version of JSON Schema. @defaultValue 'draft-2020-12' */
  readonly target?: 'draft-2020-12' | 'draft-07';
  /**
   * `'input'` describes what `convert` takes, where a property with a default may be missing.
   * @defaultValue 'output'
   */
  readonly io?: 'input' | 'output';
}

interface Settings extends ToJsonSchemaOptions {
  /** Whether to refuse the values that `JSON.stringify` does not write in the described form. */
  readonly isForStringify?: boolean;
}

const DRAFTS = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
};

const FURTHER_RULES = 'There are further rules that JSON Schema cannot state.';

function toJson(value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}`;
  if (isDate(value)) return value.toJSON();
  if (Array.isArray(value) || isSet(value) || isMap(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as Iterable<unknown>, toJson);
  }
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, toJson(part)]));
}

function numberSchema({ t, min, max, above, below, multipleOf }: Linked): JsonSchema {
  const largest = t === 'float32' ? MAX_FLOAT32 : Infinity;
  const [lowest, highest] = INTEGER_RANGES[t] ?? [-largest, largest];
  const finite = (bound: number): number | undefined => (isFinite(bound) ? bound : undefined);
  return {
    type: t in INTEGER_RANGES ? 'integer' : 'number',
    minimum: finite(Math.max(Number(min ?? lowest), lowest)),
    maximum: finite(Math.min(Number(max ?? highest), highest)),
    exclusiveMinimum: above,
    exclusiveMaximum: below,
    multipleOf,
  };
}

function stringSchema({ t, minLength, maxLength, pattern, format }: Linked): JsonSchema {
  const formatPattern = format === 'url' ? HOST_PATTERN : format && LOCAL_PATTERNS[format];
  const isNamed = format && format !== 'ip' && !(format in LOCAL_PATTERNS);
  return {
    type: 'string',
    minLength,
    maxLength: t === 'shortString' ? Math.min(maxLength ?? 255, 255) : maxLength,
    format: isNamed ? format.replace('url', 'uri') : undefined,
    pattern: pattern || formatPattern,
    allOf: pattern && formatPattern ? [{ pattern: formatPattern }] : undefined,
    anyOf: format === 'ip' ? [{ format: 'ipv4' }, { format: 'ipv6' }] : undefined,
  };
}

function choiceSchema(values: readonly unknown[]): JsonSchema {
  const types = new Set(values.map((value) => (value === null ? 'null' : typeof value)));
  const type = types.size === 1 ? [...types][0] : undefined;
  return values.length === 1 ? { type, const: values[0] } : { type, enum: [...values] };
}

function orNull(schema: JsonSchema): JsonSchema {
  const isSimple = !['const', 'enum', 'anyOf', 'oneOf', 'allOf', 'not'].some(
    (key) => key in schema,
  );
  if (!isSimple || typeof schema.type !== 'string') return { anyOf: [schema, { type: 'null' }] };
  return schema.type === 'null' ? schema : { ...schema, type: [schema.type, 'null'] };
}

class Describer {
  private readonly names: Map<Linked, string>;
  private readonly definitions: Record<string, JsonSchema> = {};
  private readonly isDraft7: boolean;

  constructor(
    private readonly root: Linked,
    private readonly settings: Settings,
  ) {
    this.names = sharedBodies(root);
    this.isDraft7 = settings.target === 'draft-07';
  }

  document(): JsonSchema {
    const $schema = DRAFTS[this.settings.target!];
    const schema = { $schema, ...this.use(this.root, undefined) };
    return this.names.size > 0 ? { ...schema, [this.definitionsKey]: this.definitions } : schema;
  }

  private get definitionsKey(): string {
    return this.isDraft7 ? 'definitions' : '$defs';
  }

  private use(linked: Linked, place: Place): JsonSchema {
    const { label, description, nullable } = linked;
    const schema = this.referenceOrBody(linkOf(linked).body, place);
    const notes = withoutUndefined({ title: label, description, default: toJson(linked.default) });
    if (nullable) return { ...orNull(schema), ...notes };
    // Draft 7 ignores whatever stands beside a reference.
    return this.isDraft7 && schema.$ref ? { allOf: [schema], ...notes } : { ...schema, ...notes };
  }

  private referenceOrBody(body: Linked, place: Place): JsonSchema {
    const name = this.names.get(body);
    if (name === undefined) return this.body(body, place);
    if (!Object.hasOwn(this.definitions, name)) {
      setOwn(this.definitions, name, {});
      setOwn(this.definitions, name, this.body(body, place));
    }
    const pointer = encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'));
    return { $ref: `#/${this.definitionsKey}/${pointer}` };
  }

  private body(body: Linked, place: Place): JsonSchema {
    const schema = withoutUndefined(this.byKind(body, place));
    const hasTextBounds = schema.type === 'string' && (body.min ?? body.max) !== undefined;
    return body.refine || hasTextBounds ? { ...schema, $comment: FURTHER_RULES } : schema;
  }

  private byKind(body: Linked, place: Place): JsonSchema {
    const { t } = body;
    const { custom } = linkOf(body);
    if (custom?.toJsonSchema) return custom.toJsonSchema(asDescriptor(body));
    if (custom) this.refuse(place, `is a ${t}, whose definition has no toJsonSchema`);
    const isTyped = t in typedArrayClasses();
    if (this.settings.isForStringify && (isTyped || t === 'set' || t === 'map')) {
      this.refuse(place, `is of the type ${t}, which JSON.stringify does not write as a list`);
    }
    if (isTyped)
      return this.list(body, { items: withoutUndefined(numberSchema({ t: itemOf(t) })) });
    if (t in BIGINT_RANGES)
      return { type: 'string', pattern: t === 'int64' ? '^-?\\d+$' : '^\\d+$' };
    switch (t) {
      case 'function':
        return this.refuse(place, 'is a function, which JSON does not have');
      case 'unknown':
        return {};
      case 'boolean':
        return { type: 'boolean' };
      case 'date':
        return { type: 'string', format: 'date-time' };
      case 'string':
      case 'shortString':
        return stringSchema(body);
      case 'enum':
      case 'literal':
        return choiceSchema(choicesOf(body));
      case 'array':
      case 'set':
        return this.list(body, { items: this.use(body.type!, { up: place, key: 0 }) });
      case 'tuple':
        return this.tuple(body, place);
      case 'map':
        return this.map(body, place);
      case 'record':
        return this.record(body, place);
      case 'object':
        return this.object(body, place);
      case 'union':
        return {
          [this.isOneOf(body) ? 'oneOf' : 'anyOf']: body.types!.map((each) =>
            this.use(each, place),
          ),
        };
      default:
        return numberSchema(body);
    }
  }

  /** A tag makes the members exclusive, unless it may be left out. */
  private isOneOf(union: Linked): boolean {
    const name = tagOf(union)?.name;
    const hasTag = ({ properties }: Linked): boolean =>
      properties!.some((property) => property.n === name && !this.mayBeMissing(property));
    return name !== undefined && union.types!.every(hasTag);
  }

  private list({ t, minLength, maxLength = Infinity, unique }: Linked, items: JsonSchema) {
    return {
      type: 'array',
      ...items,
      minItems: minLength || undefined,
      maxItems: maxLength < Infinity ? maxLength : undefined,
      uniqueItems: unique || t === 'set' || undefined,
    };
  }

  private positional(head: JsonSchema[], rest: JsonSchema | false): JsonSchema {
    if (head.length === 0) return { items: rest };
    return this.isDraft7
      ? { items: head, additionalItems: rest }
      : { prefixItems: head, items: rest };
  }

  private tuple(body: Linked, up: Place): JsonSchema {
    const head = body.types!.map((item, key) => this.use(item, { up, key }));
    const rest = body.rest ? this.use(body.rest, { up, key: head.length }) : false;
    return this.list({ ...body, ...tupleBounds(body) }, this.positional(head, rest));
  }

  private map(body: Linked, up: Place): JsonSchema {
    const place = { up, key: '*' };
    const key = body.key ? this.use(body.key, place) : { type: 'string' };
    const pair = this.positional([key, this.use(body.type!, place)], false);
    return this.list(body, { items: { type: 'array', ...pair, minItems: 2, maxItems: 2 } });
  }

  private record({ key, type, minLength, maxLength }: Linked, up: Place): JsonSchema {
    return {
      type: 'object',
      propertyNames: key && this.use(key, { up, key: '*' }),
      additionalProperties: this.use(type!, { up, key: '*' }),
      minProperties: minLength,
      maxProperties: maxLength,
    };
  }

  private object({ properties, strict, rest }: Linked, up: Place): JsonSchema {
    const required = properties!.filter((each) => !this.mayBeMissing(each)).map(({ n }) => n);
    const entries = properties!.map((each) => [each.n, this.use(each, { up, key: each.n })]);
    return {
      type: 'object',
      properties: Object.fromEntries(entries),
      required: required.length > 0 ? required : undefined,
      additionalProperties: strict ? false : rest && this.use(rest, { up, key: '*' }),
    };
  }

  /** A union may be missing through one of its members. */
  private mayBeMissing(linked: Linked, seen = new Set<Linked>()): boolean {
    if (linked.optional || (this.settings.io === 'input' && linked.default !== undefined))
      return true;
    if (linked.t !== 'union' || seen.has(linked)) return false;
    return linked.types!.some((member) => this.mayBeMissing(member, seen.add(linked)));
  }

  private refuse(place: Place, problem: string): never {
    throw errorAt('ERR_UNSUPPORTED', 'toJsonSchema', place, problem);
  }
}

export function describeAsJsonSchema(root: Linked, settings: Settings): JsonSchema {
  const { target = 'draft-2020-12', io = 'output' } = settings;
  checkOneOf('toJsonSchema', { target }, Object.keys(DRAFTS));
  checkOneOf('toJsonSchema', { io }, ['input', 'output']);
  return new Describer(root, { ...settings, target, io }).document();
}
