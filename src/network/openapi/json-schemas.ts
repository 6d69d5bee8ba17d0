import type { StandardSchema } from '../../core/checks/standard-schema.js';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { getOwn, isRecord, setOwn } from '../../core/values/record.js';

export type JsonSchema = Record<string, unknown>;
export type Direction = 'input' | 'output';

/** The member that Standard JSON Schema adds to a validator. */
interface Converting {
  readonly jsonSchema?: Record<Direction, (options: object) => JsonSchema>;
}

const PREFIX = '#/components/schemas/';

/** What Zod hands to the function that may amend each schema. */
interface ZodNode {
  readonly zodSchema: { readonly _zod: { readonly def: { readonly type: string } } };
  readonly jsonSchema: JsonSchema;
}

/** Zod refuses to describe dates and bigints, which travel as strings here. */
const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: ZodNode): void {
    const { type } = zodSchema._zod.def;
    if (type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
    if (type === 'bigint') Object.assign(jsonSchema, { type: 'string', pattern: '^-?\\d+$' });
  },
};

/** The keywords whose values are data, in which a `$ref` is no reference. */
const DATA_KEYWORDS = ['const', 'default', 'enum', 'examples'];

/** A copy of a schema with each `$ref` changed. */
function mapReferences(
  value: unknown,
  change: (reference: string) => string,
  isSchema = true,
): unknown {
  if (Array.isArray(value)) return value.map((item) => mapReferences(item, change));
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => {
    if (!isSchema) return [key, mapReferences(item, change)];
    if (key === '$ref' && typeof item === 'string') return [key, change(item)];
    if (DATA_KEYWORDS.includes(key)) return [key, item];
    return [key, mapReferences(item, change, !/^(p(atternP)?roperties|\$defs)$/.test(key))];
  });
  return Object.fromEntries(entries);
}

function convert(schema: StandardSchema, direction: Direction, place: string): JsonSchema {
  const standard = schema['~standard'];
  const refuse = (reason: string, cause?: unknown): never => {
    const message = `openApi: cannot describe ${place}: ${reason}`;
    throw new SundryError('ERR_UNSUPPORTED', message, { status: 'INTERNAL', cause });
  };
  const { jsonSchema } = standard as Converting;
  if (!jsonSchema) refuse(`its ${standard.vendor} schema does not implement Standard JSON Schema`);
  const libraryOptions = standard.vendor === 'zod' ? ZOD_OPTIONS : undefined;
  try {
    return jsonSchema![direction]({ target: 'draft-2020-12', libraryOptions });
  } catch (cause) {
    return refuse(messageOf(cause), cause);
  }
}

/** The schemas of one document. What a schema defines for itself moves to the document's components. */
export class JsonSchemas {
  readonly components: Record<string, unknown> = {};

  /** The JSON Schema of a validator. `place` names it in errors. */
  describe(schema: StandardSchema, direction: Direction, place: string): JsonSchema {
    const { $defs = {}, ...root } = convert(schema, direction, place);
    delete root.$schema;
    const parts = new Map(
      Object.entries($defs as object).map(([name, part]) => [`#/$defs/${name}`, part]),
    );
    const isRecursive = JSON.stringify([root, $defs]).match(/"\$ref":"#(?!\/\$defs\/)/);
    if (isRecursive) parts.set('#', root);

    // A name may be taken by another shape, as a type's input and output often differ.
    const attempts = new Map([...parts.keys()].map((pointer) => [pointer, 0]));
    const nameOf = (pointer: string): string => {
      const name = pointer === '#' ? 'Schema' : pointer.slice(8).replace(/[^\w.-]/g, '_');
      const attempt = attempts.get(pointer)!;
      return attempt ? `${name}_${attempt + 1}` : name;
    };
    const move = (part: unknown): JsonSchema =>
      mapReferences(part, (reference) => {
        const plain = decodeURIComponent(reference).replaceAll('~1', '/').replaceAll('~0', '~');
        if (parts.has(plain)) return PREFIX + nameOf(plain);
        const [, start, rest] = /^(#(?:\/\$defs\/[^/]+)?)(\/.*)$/.exec(reference) ?? [];
        return parts.has(start) ? PREFIX + nameOf(start) + rest : reference;
      }) as JsonSchema;
    const clashes = (pointer: string, index: number, all: string[]): boolean => {
      const taken = getOwn(this.components, nameOf(pointer));
      if (all.findIndex((other) => nameOf(other) === nameOf(pointer)) < index) return true;
      return !!taken && JSON.stringify(taken) !== JSON.stringify(move(parts.get(pointer)));
    };
    for (let clash; (clash = [...parts.keys()].find(clashes));) {
      attempts.set(clash, attempts.get(clash)! + 1);
    }
    for (const [pointer, part] of parts) setOwn(this.components, nameOf(pointer), move(part));
    return isRecursive ? { $ref: PREFIX + nameOf('#') } : move(root);
  }

  /** The fields of an object's schema, through its references and `allOf`. */
  fieldsOf(schema: JsonSchema): Map<string, { schema: JsonSchema; required: boolean }> {
    const { $ref, allOf = [], properties = {}, required = [] } = schema;
    const target = typeof $ref === 'string' && getOwn(this.components, $ref.slice(PREFIX.length));
    const inherited = [...(allOf as JsonSchema[]), ...(target ? [target as JsonSchema] : [])];
    const fields = new Map(inherited.flatMap((part) => [...this.fieldsOf(part)]));
    for (const [name, field] of Object.entries(properties as Record<string, JsonSchema>)) {
      fields.set(name, { schema: field, required: (required as string[]).includes(name) });
    }
    return fields;
  }
}
