import { checkOneOf, invalidArgument } from '../../core/checks/check.js';
import { damerauLevenshtein } from './damerau.js';
import { jaroWinklerDistance } from './jaro-winkler.js';
import { levenshtein } from './levenshtein.js';
import type { DistanceOptions } from './options.js';

/** How far apart two strings are. For anything above `max`, any number above it will do. */
export type DistanceFunction = (a: string, b: string, options: DistanceOptions) => number;

/** A distance by its name, or your own. */
export type Distance = 'levenshtein' | 'damerau' | 'jaro-winkler' | DistanceFunction;

const NAMED = { levenshtein, damerau: damerauLevenshtein, 'jaro-winkler': jaroWinklerDistance };

export function resolveDistance(action: string, distance: Distance): DistanceFunction {
  if (typeof distance !== 'function') {
    checkOneOf(action, { distance }, Object.keys(NAMED));
    return NAMED[distance];
  }
  if (Object.values(NAMED).includes(distance as typeof levenshtein)) return distance;
  return (a, b, options) => {
    const result = distance(a, b, options);
    if (typeof result === 'number' && result >= 0) return result;
    throw invalidArgument(action, 'distance must return a number, 0 or more', result);
  };
}
