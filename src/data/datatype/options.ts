// What each option of a descriptor must be.
import { showValue } from '../../core/checks/check.js';
import type { SundryError } from '../../core/errors/sundry-error.js';
import { isDate } from '../../core/values/kind.js';
import { isRecord } from '../../core/values/record.js';
import { errorAt, type Place } from '../path.js';
import type { Descriptor } from './descriptor.js';

type Rule = readonly [expected: string, accepts: (value: never) => unknown];

const COMMON = 't n optional nullable default label description meta';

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
  min: bound,
  max: bound,
  minLength: length,
  maxLength: length,
  type: part,
  key: part,
  pattern: ['the text of a regular expression that is valid with the u flag', isPattern],
  types: ['a list of descriptors', (x: unknown) => Array.isArray(x) && x.length > 0],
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
export function checkNames(descriptor: Descriptor, names: readonly string[], place: Place): void {
  const known = [...COMMON.split(' '), ...names];
  for (const [key, value] of Object.entries(descriptor)) {
    if (value === undefined || known.includes(key)) continue;
    const problem = `is not an option of ${descriptor.t}, which has ${known.slice(2).join(', ')}`;
    throw invalidDatatype(place, key, problem);
  }
}

/** Checks the options of a built-in datatype. In `options`, a required one ends in `!`. */
export function checkOptions(descriptor: Descriptor, options: string, place: Place): void {
  const names = options.match(/\w+/g) ?? [];
  checkNames(descriptor, names, place);
  for (const key of ['optional', 'nullable', ...names]) {
    const value = descriptor[key];
    const [expected, accepts] = RULES[key];
    if ((value !== undefined || options.includes(`${key}!`)) && !accepts(value as never)) {
      throw invalidDatatype(place, key, `must be ${expected}, got ${showValue(value)}`);
    }
  }
  for (const [low, high] of [
    ['min', 'max'],
    ['minLength', 'maxLength'],
  ]) {
    if ((descriptor[low] as number) > (descriptor[high] as number)) {
      throw invalidDatatype(place, low, `must not be above ${high}`);
    }
  }
}
