import { sizeFault } from '../issues.js';
import type { Linked } from '../link.js';
import { rangeWords, type Kind, type Node } from '../node.js';
import { rule, type Rule } from '../rules.js';
import { convertToBigint, convertToFloat, convertToInteger, isMultiple } from './number-text.js';

type Codec<Value> = Pick<Node<Value>, 'write' | 'read'>;

const OPTIONS = 'min max above below multipleOf';
export const MAX_FLOAT32 = 3.4028234663852886e38;

/** What each integer datatype can hold. */
export const INTEGER_RANGES: Readonly<Record<string, readonly [number, number]>> = {
  integer: [-9_007_199_254_740_991, 9_007_199_254_740_991],
  uInt8: [0, 0xff],
  uInt16: [0, 0xffff],
  uInt32: [0, 0xffffffff],
  int8: [-0x80, 0x7f],
  int16: [-0x8000, 0x7fff],
  int32: [-0x80000000, 0x7fffffff],
};

export const BIGINT_RANGES: Readonly<Record<string, readonly [bigint, bigint]>> = {
  uInt64: [0n, 0xffff_ffff_ffff_ffffn],
  int64: [-0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn],
};

export const clamp = <Value>(value: Value, min: Value, max: Value): Value =>
  value < min ? min : value > max ? max : value;

function toNumber(value: unknown): number | undefined {
  const isNumeric =
    typeof value === 'string'
      ? value.trim() !== ''
      : /^(number|bigint|boolean)$/.test(typeof value);
  return isNumeric && !Number.isNaN(Number(value)) ? Number(value) : undefined;
}

const compact: Codec<number> = { write: (w, value) => w.number(value), read: (r) => r.number() };
const unsigned: Codec<number> = { write: (w, value) => w.varint(value), read: (r) => r.varint() };
const signed: Codec<number> = { write: (w, value) => w.zigzag(value), read: (r) => r.zigzag() };
const byte: Codec<number> = { write: (w, value) => w.byte(value), read: (r) => r.byte() };

function numberRules({ t, above, below, multipleOf }: Linked): Rule<number>[] {
  const rules: Rule<number>[] = [];
  // A float32 must keep the rule once it is rounded, or it could not be read back.
  const add = (...[code, expected, test]: Parameters<typeof rule<number>>): unknown =>
    rules.push(
      rule(code, expected, t === 'float32' ? (x) => test(x) && test(Math.fround(x)) : test),
    );
  if (above !== undefined) add('too_small', `above ${above}`, (x) => x > above);
  if (below !== undefined) add('too_big', `below ${below}`, (x) => x < below);
  if (multipleOf !== undefined) {
    add('not_multiple', `a multiple of ${multipleOf}`, (x) => isMultiple(x, multipleOf));
  }
  return rules;
}

/** Engines test a 32-bit integer faster by an operator than by a call. */
function integerSource(x: string, low: number, high: number): string {
  const [lowest, highest] = INTEGER_RANGES.int32;
  if (low < lowest || high > highest) return `Number.isInteger(${x})&&${x}>=${low}&&${x}<=${high}`;
  const bounds = (low > lowest ? `&&${x}>=${low}` : '') + (high < highest ? `&&${x}<=${high}` : '');
  return `typeof ${x}=="number"&&(${x}|0)===${x}${bounds}`;
}

function integer(name: string, codec: Codec<number>): Kind {
  const [lowest, highest] = INTEGER_RANGES[name];
  return [
    OPTIONS,
    ({ min = lowest, max = highest }) => {
      const low = Math.max(Math.ceil(Number(min)), lowest);
      const high = Math.min(Math.floor(Number(max)), highest);
      // The limits of a safe integer are worth naming only where no other bound is given.
      const words =
        low === Number.MIN_SAFE_INTEGER && high < highest
          ? rangeWords(undefined, high)
          : high === Number.MAX_SAFE_INTEGER && low > lowest
            ? rangeWords(low, undefined)
            : rangeWords(low, high);
      return {
        ...codec,
        isImpossible: low > high,
        expected: `${words.startsWith(' of') ? 'a safe' : 'an'} integer${words}`,
        test: (x) => Number.isInteger(x) && (x as number) >= low && (x as number) <= high,
        source: (x) => integerSource(x, low, high),
        textForm: '1234',
        fault: (x) => (Number.isInteger(x) ? sizeFault(x, low, high) : undefined),
        convert: convertToInteger,
        repair: (value) => clamp(Math.round(toNumber(value)!) + 0, low, high),
        initial: () => clamp(0, low, high),
      };
    },
    numberRules,
  ];
}

/** `size` is the bytes of an IEEE type, and 0 for `number`. */
function float(size: number): Kind {
  return [
    OPTIONS,
    ({ min, max }) => {
      const largest = size === 4 ? MAX_FLOAT32 : Number.MAX_VALUE;
      const [from, to] = [Number(min ?? -largest), Number(max ?? largest)];
      // A value within the bounds must still be within them once it is rounded.
      const round = size === 4 ? Math.fround : Number;
      const low = Math.max(Math.min(from, round(from)), -largest);
      const high = Math.min(Math.max(to, round(to)), largest);
      const isOpen = size > 0 && min === undefined && max === undefined;
      return {
        ...(size
          ? { write: (w, x: number) => w.float(x, size), read: (r) => r.float(size) }
          : compact),
        expected: `a ${size ? `${size * 8}-bit` : 'finite'} number${rangeWords(min, max)}`,
        test: (x) =>
          typeof x === 'number' && ((x >= low && x <= high) || (isOpen && !Number.isFinite(x))),
        source(x) {
          if (high === Number.MAX_VALUE && low === -high && !isOpen) return `Number.isFinite(${x})`;
          return `typeof ${x}=="number"&&(${x}>=${low}&&${x}<=${high}${isOpen ? `||!isFinite(${x})` : ''})`;
        },
        textForm: '1234.5',
        fault: (x) => (Number.isFinite(x) ? sizeFault(x, low, high) : undefined),
        convert: convertToFloat,
        repair: (value) => clamp(toNumber(value)!, from, to),
        initial: () => clamp(0, from, to),
      };
    },
    numberRules,
  ];
}

function bigInteger(name: string): Kind {
  const [lowest, highest] = BIGINT_RANGES[name];
  const bound = (value: unknown, round: (x: number) => number): bigint =>
    typeof value === 'bigint'
      ? clamp(value, lowest, highest)
      : bound(BigInt(round(clamp(Number(value), -1e20, 1e20))), round);
  return [
    'min max',
    ({ min = lowest, max = highest }): Node<bigint> => {
      const [low, high] = [bound(min, Math.ceil), bound(max, Math.floor)];
      return {
        isImpossible: low > high || (min as bigint) > highest || (max as bigint) < lowest,
        expected: `a bigint${rangeWords(low, high)}`,
        test: (x) => typeof x === 'bigint' && x >= low && x <= high,
        textForm: '1234',
        fault: (x) => (typeof x === 'bigint' ? sizeFault(x, low, high) : undefined),
        convert: convertToBigint,
        write: (w, x) => w.bigVarint(lowest ? (x << 1n) ^ (x >> 63n) : x),
        read(r) {
          const x = r.bigVarint();
          return lowest ? (x >> 1n) ^ -(x & 1n) : x;
        },
        repair(value) {
          const number = toNumber(value);
          if (number === undefined) return;
          // Digits go straight to a bigint, since a double would round them.
          const isExact = /^\s*[+-]?\d{1,20}\s*$/.test(`${value}`);
          return clamp(isExact ? BigInt(`${value}`) : bound(number, Math.round), low, high);
        },
        initial: () => clamp(0n, low, high),
      };
    },
  ];
}

export const numberKinds = (): Record<string, Kind> => ({
  number: float(0),
  float32: float(4),
  float64: float(8),
  integer: integer('integer', compact),
  uInt8: integer('uInt8', byte),
  uInt16: integer('uInt16', unsigned),
  uInt32: integer('uInt32', unsigned),
  int8: integer('int8', { ...byte, read: (r) => (r.byte() << 24) >> 24 }),
  int16: integer('int16', signed),
  int32: integer('int32', signed),
  uInt64: bigInteger('uInt64'),
  int64: bigInteger('int64'),
});
