import {
  checkFinite,
  checkNonNegative,
  invalidArgument,
  showValue,
} from '../../core/checks/check.js';
import { Tally } from './tally.js';

/** The name of a category. `5` and `'5'` are the same one. */
export type Category = string | number;

export function isList<C extends Category>(input: C | Iterable<C>): input is Iterable<C> & object {
  return typeof input === 'object' && !!input?.[Symbol.iterator];
}

/** One category or several, as a list. All are checked before any is used. */
export function readCategories<C extends Category>(action: string, input: C | Iterable<C>): C[] {
  const categories = isList(input) ? [...input] : [input as C];
  for (const category of categories) {
    if (typeof category !== 'string' && !Number.isFinite(category)) {
      throw invalidArgument(action, 'a category must be a string or a finite number', category);
    }
  }
  return categories;
}

/** A tally in which equal weights keep the given order. A repeated category gets the sum. */
export function tallyOf<C extends Category>(
  action: string,
  names: C[],
  weights: number[],
): Tally<C> {
  const tally = new Tally<C>();
  readCategories(action, names);
  for (let i = names.length; i--;) {
    checkNonNegative(action, { [`the weight of ${showValue(names[i])}`]: weights[i] });
    tally.add(names[i], weights[i]);
  }
  checkFinite(action, { 'the total weight': tally.roughTotal });
  return tally;
}
