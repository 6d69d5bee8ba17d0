import { checkNonNegative, invalidArgument, showValue } from '../core/checks/check.js';
import { isPlainObject } from '../core/values/record.js';
import { readItems, type Items } from './items.js';

/** Numbers by key: an object, a `Map`, or an array, whose keys are its indices. */
export type Weights =
  Readonly<Record<string, number>> | ReadonlyMap<unknown, number> | ArrayLike<number>;

/** The type of the keys of some {@link Weights}. */
export type WeightKey<W> =
  W extends ReadonlyMap<infer Key, number>
    ? Key
    : W extends ArrayLike<number>
      ? number
      : `${keyof W & (string | number)}`;

export const WEIGHT_NAMES = { weights: 'p prob probabilities' };

/** The keys and their numbers, as two lists. */
export function splitWeights<W extends Weights>(
  action: string,
  weights: W,
): [keys: WeightKey<W>[], values: number[]] {
  if (isPlainObject(weights)) {
    return [Object.keys(weights) as WeightKey<W>[], Object.values(weights) as number[]];
  }
  const listed = weights as unknown as Map<WeightKey<W>, number>;
  if (!listed?.keys) throw invalidArgument(action, 'expected an object, Map or array', weights);
  return [[...listed.keys()], [...listed.values()]];
}

/** Refuses bad weights and weights that are all 0. It returns the greatest. */
export function checkWeights(
  action: string,
  weights: ArrayLike<number>,
  keys?: readonly unknown[],
): number {
  let greatest = 0;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (!(Number.isFinite(weight) && weight >= 0)) {
      checkNonNegative(action, { [`weights[${showValue(keys ? keys[i] : i)}]`]: weight });
    }
    if (weight > greatest) greatest = weight;
  }
  if (greatest === 0) throw invalidArgument(action, 'some weight must be above 0', 0);
  return greatest;
}

/** Reads a `weights` option, which has one weight for each of `length` items. */
export function readWeights(
  action: string,
  input: Items<number>,
  length: number,
): [weights: ArrayLike<number>, greatest: number] {
  const weights = readItems(action, input, 'weights');
  if (weights.length !== length) {
    throw invalidArgument(action, `expected ${length} weights`, weights.length);
  }
  return [weights, checkWeights(action, weights)];
}
