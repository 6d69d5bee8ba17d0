import { checker, checkOptionsObject, checkString } from '../../core/checks/check.js';
import type { DistanceUnit } from './units.js';

/** Options for the edit distances. */
export interface DistanceOptions {
  /** The largest distance of interest. Anything more gives `Infinity`, and sooner. */
  readonly max?: number;
  /** What counts as one character. @defaultValue 'code-unit', of which an emoji has two or more */
  readonly unit?: DistanceUnit;
}

export const checkBound = /* @__PURE__ */ checker('0 or more', (x) => x >= 0);

/** Checks the arguments of a distance, and gives its bound. */
export function boundOf(action: string, a: string, b: string, options?: DistanceOptions): number {
  const max = options?.max ?? Infinity;
  // Distances are called by the million, so the full checks run only when one will fail.
  if (typeof a !== 'string' || typeof b !== 'string') checkString(action, { a, b });
  if (options !== undefined) checkOptionsObject(action, options, 'max');
  if (typeof max !== 'number' || !(max >= 0)) checkBound(action, { max });
  return max;
}
