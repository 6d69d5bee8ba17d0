import { checker } from '../core/checks/check.js';
import { between } from '../random/range.js';

/** A point of a curve. */
export interface Point {
  /** Its place. */
  x: number;
  /** Its height. */
  y: number;
}

/** For a number of bins or points. */
export const checkCells = /* @__PURE__ */ checker(
  'a whole number from 1 to 10,000,000',
  (x) => Number.isInteger(x) && x >= 1 && x <= 1e7,
);

/** `size` evenly spaced numbers, of which the last is exactly `max`. */
export function evenSteps(min: number, max: number, size: number): number[] {
  const step = (max - min) / (size - 1);
  return Array.from({ length: size }, (_, i) => {
    if (i === size - 1) return max;
    return step < Infinity ? min + i * step : between(min, max, i / (size - 1));
  });
}
