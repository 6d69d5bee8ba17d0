// What each option of a descriptor must be.
import { showValue } from '../../core/checks/check.js';
import type { SundryError } from '../../core/errors/sundry-error.js';
import { isDate } from '../../core/values/kind.js';
import { isRecord } from '../../core/values/record.js';
import { errorAt, type Place } from '../path.js';
import type { CustomDatatype, Descriptor } from './descriptor.js';
import { formats } from './kinds/formats.js';
import type { Linked } from './link.js';

type Rule = readonly [expected: string, accepts: (value: never) => unknown];

/** The options that hold one descriptor, and those that hold a list of them. */
export const PARTS = ['type', 'key', 'rest'] as const;
export const PART_LISTS = ['types', 'properties'] as const;

/** The options that belong to one use of a datatype, and leave its other values as they are. */
export const USE_OPTIONS: readonly string[] = [
  'n',
  'aliases',
  'optional',
  'nullable',
  'default',
  'label',
  'description',
  'meta',
  'message',
];

const COMMON = ['t', ...USE_OPTIONS, 'refine', 'define'];
const CHECKED_ON_ALL = ['aliases', 'message', 'refine', 'define'];

const isDistinct = (items: unknown[]): boolean => new Set(items).size === items.length;
const isLiteral = (x: unknown): boolean =>
  x === null || Number.isFinite(x) || typeof x === 'string' || typeof x === 'boolean';

function isPattern(source: unknown): unknown {
  try {
    return typeof source === 'string' && new RegExp(source, 'u');
  } catch {
    return false;
  }
}

const isText = (x: unknown): boolean => typeof x === 'string';

function isRefinement(x: unknown): boolean {
  if (!isRecord(x)) return typeof x === 'function';
  const { test, message = '', path = [], code = '' } = x;
  const hasMessage = isText(message) || typeof message === 'function';
  const hasPath = Array.isArray(path) || typeof path === 'function';
  return typeof test === 'function' && hasMessage && hasPath && isText(code);
}

const finite: Rule = ['a finite number', (x) => Number.isFinite(x)];
const flag: Rule = ['true or false', (x) => typeof x === 'boolean'];
const length: Rule = ['a whole number, 0 or more', (x) => Number.isSafeInteger(x) && x >= 0];
const part: Rule = ['a descriptor', isRecord];
const bound: Rule = [
  'a number, bigint or Date',
  (x: unknown) => typeof x === 'bigint' || ((typeof x === 'number' || isDate(x)) && !isNaN(+x)),
];

const RULES: Readonly<Record<string, Rule>> = {
  optional: flag,
  nullable: flag,
  strict: flag,
  strip: flag,
  unique: flag,
  above: finite,
  below: finite,
  multipleOf: ['a positive number', (x) => Number.isFinite(x) && x > 0],
  unit: ["'code-unit' or 'code-point'", (x) => x === 'code-unit' || x === 'code-point'],
  get format(): Rule {
    const names = Object.keys(formats());
    return [`one of ${names.join(', ')}`, (x) => names.includes(x)];
  },
  value: ['a string, a number, a boolean or null', isLiteral],
  tag: ["a property's name", isText],
  rest: part,
  define: ['an object of descriptors', isRecord],
  aliases: ['a list of names', (x: unknown) => Array.isArray(x) && [...x].every(isText)],
  message: [
    'a string, or an object of strings by issue code',
    (x: unknown) => isText(x) || (isRecord(x) && Object.values(x).every((m) => !m || isText(m))),
  ],
  refine: [
    'a function, an object such as { test, message, path }, or a list of these',
    (x: unknown) => [x].flat().every(isRefinement),
  ],
  min: bound,
  max: bound,
  minLength: length,
  maxLength: length,
  type: part,
  key: part,
  pattern: ['the text of a regular expression that is valid with the u flag', isPattern],
  types: ['a list of descriptors', Array.isArray],
  values: [
    'a list of different strings, numbers, booleans or null',
    (x: unknown) => Array.isArray(x) && x.length > 0 && [...x].every(isLiteral) && isDistinct(x),
  ],
  properties: [
    'a list of descriptors, each with its own name in n',
    (x: unknown) =>
      Array.isArray(x) &&
      [...x].every((each) => typeof each?.n === 'string') &&
      isDistinct(x.map((each) => each.n)),
  ],
};

export function invalidDatatype(up: Place, key: string | undefined, problem: string): SundryError {
  return errorAt('ERR_INVALID_DATATYPE', 'Datatype', { up, key }, problem);
}

/** Refuses the options that are not among `names`. A misspelt bound must not pass unnoticed. */
function checkNames(descriptor: Linked, names: readonly string[], place: Place): void {
  for (const key of Object.keys(descriptor)) {
    if (names.includes(key) || COMMON.includes(key)) continue;
    const known = [...names, ...COMMON.slice(2)].join(', ');
    throw invalidDatatype(place, key, `is not an option of ${descriptor.t}, which has ${known}`);
  }
}

/** In `options`, a required one ends in `!`. */
function checkValues(descriptor: Linked, options: readonly string[], place: Place): void {
  for (const option of options) {
    const key = option.replace('!', '');
    const value = (descriptor as unknown as Descriptor)[key];
    if (value === undefined && key === option) continue;
    const [expected, accepts] = RULES[key];
    if (!accepts(value as never)) {
      throw invalidDatatype(place, key, `must be ${expected}, got ${showValue(value)}`);
    }
  }
}

export const customOptionNames = ({ props = [] }: CustomDatatype): string[] =>
  props.map((prop) => (typeof prop === 'string' ? prop : prop.n));

/** A custom datatype may give one of our newer options a meaning of its own. */
export function checkCustomOptions(descriptor: Linked, own: readonly string[], place: Place): void {
  checkNames(descriptor, own, place);
  checkValues(
    descriptor,
    CHECKED_ON_ALL.filter((name) => !own.includes(name)),
    place,
  );
}

/** Checks the options of a built-in datatype. In `options`, a required one ends in `!`. */
export function checkOptions(descriptor: Linked, options: string, place: Place): void {
  checkNames(descriptor, options.match(/\w+/g) ?? [], place);
  const own = options.split(' ').filter(Boolean);
  checkValues(descriptor, ['optional', 'nullable', ...CHECKED_ON_ALL, ...own], place);
  for (const [low, high] of [
    ['min', 'max'],
    ['minLength', 'maxLength'],
  ] as const) {
    if (descriptor[low]! > descriptor[high]!) {
      throw invalidDatatype(place, low, `must not be above ${high}`);
    }
  }
}
