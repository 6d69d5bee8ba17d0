// What each keyword of JSON Schema means to `datatypeFromJsonSchema`.
import { isRecord } from '../../../core/values/record.js';

/** The keywords that constrain one type of value each, and say nothing of the others. */
export const BY_TYPE: Readonly<Record<string, readonly string[]>> = {
  null: [],
  boolean: [],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  string: ['minLength', 'maxLength', 'pattern', 'format'],
  array: ['items', 'prefixItems', 'additionalItems', 'minItems', 'maxItems', 'uniqueItems'],
  object: [
    'properties',
    'required',
    'additionalProperties',
    'propertyNames',
    'minProperties',
    'maxProperties',
  ],
};

/** Keywords that constrain values in a way that no descriptor can. */
export const UNSUPPORTED: readonly string[] = [
  'not',
  'if',
  'contains',
  'patternProperties',
  'dependencies',
  'dependentRequired',
  'dependentSchemas',
  'unevaluatedItems',
  'unevaluatedProperties',
  '$dynamicRef',
  '$recursiveRef',
  'divisibleBy',
  'extends',
  'disallow',
];

const GENERAL = ['type', 'enum', 'const', '$ref', 'allOf', 'anyOf', 'oneOf'];

/** Whether a keyword bears on which values are valid. All others are notes. */
export const isConstraint = (keyword: string): boolean =>
  [GENERAL, UNSUPPORTED, ...Object.values(BY_TYPE)].some((list) => list.includes(keyword));

/** The notes that have a place in a descriptor, or that speak of the document and not the value. */
export const HANDLED_NOTES: readonly string[] = [
  'title',
  'description',
  'default',
  'nullable',
  '$schema',
  '$id',
  '$defs',
  'definitions',
];

type Shape = readonly [expected: string, accepts: (value: never) => boolean];

export const isSchema = (x: unknown): boolean => isRecord(x) || typeof x === 'boolean';
const isText = (x: unknown): boolean => typeof x === 'string';
const isListOf = (test: (x: unknown) => boolean) => (x: unknown) =>
  Array.isArray(x) && x.every(test);
const isType = (x: unknown): boolean =>
  x === 'integer' || Object.keys(BY_TYPE).includes(x as string);

function shapeOf(keyword: string): Shape | undefined {
  if (/^(min|max)(Length|Items|Properties)$/.test(keyword)) {
    return ['a whole number, 0 or more', (x) => Number.isSafeInteger(x) && x >= 0];
  }
  if (/^(allOf|anyOf|oneOf|prefixItems)$/.test(keyword)) {
    return ['a list of schemas', (x: unknown[]) => isListOf(isSchema)(x) && x.length > 0];
  }
  if (/^(additional|propertyNames)/.test(keyword)) return ['a schema', isSchema];
  if (/^(\$ref|pattern|format)$/.test(keyword)) return ['a string', isText];
  if (/^m..imum$/.test(keyword)) return ['a number', Number.isFinite];
  // Draft 4 writes these as flags on minimum and maximum.
  if (/^exclusive/.test(keyword)) return ['a number', (x) => Number.isFinite(x) || x === !!x];
  const others: Record<string, Shape> = {
    type: ['a type of JSON, or a list of them', (x) => isType(x) || isListOf(isType)(x)],
    enum: ['a list', Array.isArray],
    multipleOf: ['a positive number', (x) => Number.isFinite(x) && x > 0],
    items: ['a schema', (x) => isSchema(x) || isListOf(isSchema)(x)],
    uniqueItems: ['true or false', (x) => x === !!x],
    required: ['a list of names', isListOf(isText)],
    properties: ['an object of schemas', (x) => isRecord(x) && Object.values(x).every(isSchema)],
  };
  return others[keyword];
}

/** What a constraint's value should have been, if it is not that. */
export function expectedOf(keyword: string, value: unknown): string | undefined {
  const [expected, accepts] = shapeOf(keyword) ?? [];
  return accepts?.(value as never) === false ? expected : undefined;
}
