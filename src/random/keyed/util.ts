import { checkCount, checker, checkFinite, invalidArgument } from '../../core/checks/check.js';
import { hashWords, numberWord, textWord } from './murmur.js';

/**
 * Turns one value in [0, 1), from any source, into something of use. Bounds may come in either
 * order, and a single bound means from 0 to its absolute value.
 */
export interface KeyedRandomUtil {
  /** A number between the bounds. */
  float(value: number, min: number, max?: number): number;
  /** A whole number from the lower bound up to, but not including, the upper. */
  int(value: number, min: number, max?: number): number;
  /** One of the items. */
  from<T>(value: number, items: ArrayLike<T>): T;
  /** The results of calling `make` as many times as `int` gives. */
  repeat<T>(value: number, make: (index: number) => T, min: number, max?: number): T[];
  /** True with the given probability. */
  chance(value: number, probability: number): boolean;
  /** A point between the bounds. Without `yMin`, y has the bounds of x. */
  point(
    value: number,
    min: number,
    max?: number,
    yMin?: number,
    yMax?: number,
  ): { x: number; y: number };
  /** `amount` different items. */
  pick<T>(value: number, items: ArrayLike<T>, amount: number): T[];
}

const checkUnit = /* @__PURE__ */ checker('from 0 up to 1', (x) => x >= 0 && x < 1);

const derive = (value: number, key: string): number =>
  hashWords([numberWord(value), textWord(key)]) / 0x100000000;

function float(value: number, min: number, max?: number): number {
  checkUnit('util', { value });
  checkFinite('util', { min, max: max ?? 0 });
  return max == null ? value * Math.abs(min) : value * Math.abs(max - min) + Math.min(min, max);
}

const int: KeyedRandomUtil['int'] = (value, min, max) => Math.floor(float(value, min, max));

function pick<T>(value: number, items: ArrayLike<T>, amount: number): T[] {
  checkCount('util', { amount });
  if (!(amount <= items?.length)) {
    throw invalidArgument('util', `needs at least ${amount} items`, items?.length);
  }
  const rest = Array.from(items);
  return Array.from({ length: amount }, () => {
    const [item] = rest.splice(int(value, rest.length), 1);
    value = derive(value, 'nextPick');
    return item;
  });
}

/** The utilities of {@link keyedRandom}, for use with any generator. */
export const keyedRandomUtil: KeyedRandomUtil = {
  float,
  int,
  from(value, items) {
    if (!items?.length) throw invalidArgument('util', 'needs at least 1 item', items?.length);
    return items[int(value, items.length)];
  },
  repeat: (value, make, min, max) =>
    Array.from({ length: int(value, min, max) }, (_, index) => make(index)),
  chance: (value, probability) => float(value, 1) < probability,
  point(value, min, max, yMin, yMax) {
    checkUnit('util', { value });
    const y = derive(value, 'y');
    return {
      x: float(derive(value, 'x'), min, max),
      y: yMin === undefined ? float(y, min, max) : float(y, yMin, yMax),
    };
  },
  pick,
};
