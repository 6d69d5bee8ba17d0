import { checkOneOf } from '../core/checks/check.js';
import { nearestExponent, powerOfTwo } from '../core/math/float.js';
import { readItems } from '../random/items.js';
import { readWeights } from '../random/weights.js';
import { skipsGaps, valuesOf, withoutGaps, type AnyValueOptions } from './gaps.js';
import { readNumbers, type Data, type Numbers } from './numbers.js';

/** Options for giving values different weights. */
export interface WeightOptions {
  /** One weight for each value: a finite number, 0 or more. */
  readonly weights?: Numbers;
  /**
   * With `'counts'`, a weight of 2 means that the value was seen twice. With `'relative'`, only
   * the weights' ratios matter. By default, weights are counts if all are whole numbers.
   */
  readonly weighting?: 'counts' | 'relative';
}

/** Checked data, without the values of weight 0. */
export interface Weighted extends Data {
  /** The weights over `weightUnit`, so that no sum of them overflows. */
  readonly weights?: Float64Array;
  readonly weightUnit: number;
  /** The sum of `weights`, or the number of values. */
  readonly total: number;
  /** The number of observations. For relative weights, Kish's effective number. */
  readonly count: number;
  readonly isRelative?: boolean;
}

/** A power of two near `size`. To divide by it is exact. */
export function unitFor(size: number): number {
  return size > 0 ? powerOfTwo(Math.min(Math.max(nearestExponent(size), -1022), 1022)) : 1;
}

/** Reads the data of a call: its rows' values, without the gaps if so asked, and their weights. */
export function readWeighted(
  action: string,
  rows: Iterable<unknown>,
  options: WeightOptions & AnyValueOptions,
  least = 1,
): Weighted {
  let input = valuesOf(action, rows, options);
  let listed =
    options.weights === undefined ? undefined : readItems(action, options.weights, 'weights');
  if (options.missing && skipsGaps(action, options) && (listed ?? input).length === input.length) {
    [input, listed] = withoutGaps(action, listed ? [input, listed] : [input]);
  }
  const data = readNumbers(action, input as number[], least);
  const { values, min, max } = data;
  const { length } = values;
  // Spelt out, because a spread here took most of the time of a small mean.
  if (!listed || length === 0)
    return { values, min, max, weightUnit: 1, total: length, count: length };

  const [given, greatest] = readWeights(action, listed, length);
  const all = Float64Array.from(given);
  const { weighting = all.every(Number.isInteger) ? 'counts' : 'relative' } = options;
  checkOneOf(action, { weighting }, ['counts', 'relative']);
  const hasZero = all.includes(0);
  const kept = hasZero
    ? readNumbers(
        action,
        Float64Array.from(data.values).filter((_, i) => all[i] > 0),
      )
    : data;

  const weights = hasZero ? all.filter((weight) => weight > 0) : all;
  const weightUnit = unitFor(greatest);
  let total = 0;
  let squares = 0;
  for (let i = 0; i < weights.length; i++) {
    total += weights[i] /= weightUnit;
    squares += weights[i] * weights[i];
  }
  const isRelative = weighting === 'relative';
  const count = isRelative ? (total * total) / squares : total * weightUnit;
  return { ...kept, weights, weightUnit, total, count, isRelative };
}

/** The indices of the values, from the least value to the greatest. */
export function ascendingOrder(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, i) => i).sort((a, b) => values[a] - values[b]);
}
