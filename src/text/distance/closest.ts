import { checkOptionsObject, checkString, invalidArgument } from '../../core/checks/check.js';
import { checkBound } from './options.js';
import { resolveDistance, type Distance } from './resolve.js';
import { checkUnit, type DistanceUnit } from './units.js';

/** Options for {@link closest}. */
export interface ClosestOptions {
  /** How to measure. @defaultValue 'damerau' */
  readonly distance?: Distance;
  /** The furthest that a candidate may be. @defaultValue Infinity */
  readonly max?: number;
  /** What counts as one character. @defaultValue 'code-unit' */
  readonly unit?: DistanceUnit;
  /** Compares in lower case. */
  readonly ignoreCase?: boolean;
}

/**
 * The candidate nearest to a text, or the first of several. Undefined when none is within `max`.
 *
 * @example
 * ```ts
 * closest('isntall', ['init', 'install', 'uninstall'], { max: 2 }); // 'install'
 * ```
 */
export function closest<Candidate extends string>(
  text: string,
  candidates: Iterable<Candidate>,
  options: ClosestOptions = {},
): Candidate | undefined {
  checkOptionsObject('closest', options, 'max');
  const measure = resolveDistance('closest', options.distance ?? 'damerau');
  let { max = Infinity } = options;
  checkBound('closest', { max });
  const { unit } = options;
  checkUnit('closest', unit);
  if (!(Symbol.iterator in Object(candidates)) || typeof candidates === 'string') {
    throw invalidArgument('closest', 'candidates must be a list of strings', candidates);
  }
  const cased = (value: string): string => {
    checkString('closest', { 'each text': value });
    return options.ignoreCase ? value.toLowerCase() : value;
  };
  const wanted = cased(text);
  let best: Candidate | undefined;
  for (const candidate of candidates) {
    const distance = measure(wanted, cased(candidate), unit ? { max, unit } : { max });
    if (distance < max || (distance === max && best === undefined))
      [best, max] = [candidate, distance];
  }
  return best;
}
