import { myers } from './myers.js';
import { boundOf, type DistanceOptions } from './options.js';
import { inUnits } from './units.js';

/**
 * The fewest insertions, deletions and substitutions that turn one string into the other. They are
 * of UTF-16 units, unless `unit` says otherwise.
 *
 * @example
 * ```ts
 * levenshtein('kitten', 'sitting'); // 3
 * levenshtein('kitten', 'sitting', { max: 2 }); // Infinity
 * ```
 */
export function levenshtein(a: string, b: string, options?: DistanceOptions): number {
  const max = boundOf('levenshtein', a, b, options);
  if (options?.unit === undefined) return myers(a, b, max);
  const respelt = inUnits('levenshtein', [a, b], options.unit);
  return myers(respelt[0], respelt[1], max);
}
