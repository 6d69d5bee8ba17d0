import { isDate } from '../../core/values/kind.js';
import { rangeWords, type Kind, type Node } from './node.js';

type Codec<Value> = Pick<Node<Value>, 'write' | 'read'>;

const BOUNDS = 'min max';
const MAX_FLOAT32 = 3.4028234663852886e38;

const clamp = <Value>(value: Value, min: Value, max: Value): Value =>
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

function integer(lowest: number, highest: number, codec: Codec<number>): Kind {
  return [
    BOUNDS,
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
        source: (x) => `Number.isInteger(${x})&&${x}>=${low}&&${x}<=${high}`,
        convert: (value) => clamp(Math.round(toNumber(value)!) + 0, low, high),
        initial: () => clamp(0, low, high),
      };
    },
  ];
}

/** `size` is the bytes of an IEEE type, and 0 for `number`. */
function float(size: number): Kind {
  return [
    BOUNDS,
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
        source: (x) =>
          `typeof ${x}=="number"&&(${x}>=${low}&&${x}<=${high}${isOpen ? `||!isFinite(${x})` : ''})`,
        convert: (value) => clamp(toNumber(value)!, from, to),
        initial: () => clamp(0, from, to),
      };
    },
  ];
}

function bigInteger(lowest: bigint, highest: bigint): Kind {
  const bound = (value: unknown, round: (x: number) => number): bigint =>
    typeof value === 'bigint'
      ? clamp(value, lowest, highest)
      : bound(BigInt(round(clamp(Number(value), -1e20, 1e20))), round);
  return [
    BOUNDS,
    ({ min = lowest, max = highest }): Node<bigint> => {
      const [low, high] = [bound(min, Math.ceil), bound(max, Math.floor)];
      return {
        isImpossible: low > high || (min as bigint) > highest || (max as bigint) < lowest,
        expected: `a bigint${rangeWords(low, high)}`,
        test: (x) => typeof x === 'bigint' && x >= low && x <= high,
        write: (w, x) => w.bigVarint(lowest ? (x << 1n) ^ (x >> 63n) : x),
        read(r) {
          const x = r.bigVarint();
          return lowest ? (x >> 1n) ^ -(x & 1n) : x;
        },
        convert(value) {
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

/** Engines roll 30 February over into March, so the day must read back as it was written. */
function startsWithRealDay(text: string): boolean {
  const day = /^\d{4}-\d\d-\d\d/.exec(text)?.[0];
  return day !== undefined && new Date(day).toJSON()?.slice(0, 10) === day;
}

const date: Kind = [
  BOUNDS,
  ({ min, max }): Node<Date> => {
    const [low, high] = [Number(min ?? -Infinity), Number(max ?? Infinity)];
    const show = (word: string, time: number): string =>
      isFinite(time) ? ` ${word} ${new Date(time).toJSON()}` : '';
    return {
      expected: `a valid Date${show('from', low)}${show('until', high)}`,
      test: (x) => isDate(x) && x.getTime() >= low && x.getTime() <= high,
      write: (w, x) => w.number(x.getTime()),
      read: (r) => new Date(r.number()),
      convert(value) {
        // Engines disagree on any other text, and 01/02/2024 is ambiguous anyway.
        const isIso = typeof value === 'string' && startsWithRealDay(value);
        if (!isIso && typeof value !== 'number' && !isDate(value)) return;
        return new Date(clamp(new Date(value as Date).getTime(), low, high));
      },
      initial: () => new Date(clamp(0, low, high)),
    };
  },
];

export const numberKinds = (): Record<string, Kind> => ({
  number: float(0),
  float32: float(4),
  float64: float(8),
  integer: integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, compact),
  uInt8: integer(0, 0xff, byte),
  uInt16: integer(0, 0xffff, unsigned),
  uInt32: integer(0, 0xffffffff, unsigned),
  int8: integer(-0x80, 0x7f, { ...byte, read: (r) => (r.byte() << 24) >> 24 }),
  int16: integer(-0x8000, 0x7fff, signed),
  int32: integer(-0x80000000, 0x7fffffff, signed),
  uInt64: bigInteger(0n, 2n ** 64n - 1n),
  int64: bigInteger(-(2n ** 63n), 2n ** 63n - 1n),
  date,
});
