import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';

/** A positive variable w whose logarithm has a log-concave density, as gamma values and beta odds do. */
export interface PositiveLaw {
  /** The logarithm of the density of ln w. */
  logHeight(w: number): number;
  /** The slope of `logHeight` against ln w. */
  slope(w: number): number;
  /** The chance of a value above or below w. `height` is the exponential of `logHeight(w)`. */
  tail(w: number, isUpper: boolean, height?: number): number;
}

const MAX_STEPS = 300;

/**
 * The w with a tail of p, which is at most ½. It takes Halley's steps on the logarithms of both. The
 * one is concave in the other, so they come home from any start.
 */
export function invertTail(law: PositiveLaw, p: number, isUpper: boolean, start: number): number {
  let w = start;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const logHeight = law.logHeight(w);
    const slope = law.slope(w);
    const height = exp(logHeight);
    const tail = law.tail(w, isUpper, height);
    // Where the tail underflows, it is about the height over its slope.
    const isLost = tail < 1e-306;
    const excess = isLost
      ? logHeight - log(Math.abs(slope)) - log(p)
      : log(Math.min(tail / p, 1e308));
    const rise = isLost ? slope : ((isUpper ? -1 : 1) * height) / tail;
    const newton = Math.min(Math.max(-excess / rise, -700), 700) || 0;
    const correction = Math.min(Math.max(1 + (newton * (slope - rise)) / 2, 0.5), 4);
    const next = Math.min(Math.max(w * exp(newton / correction), 1e-300), 1e300);
    // The error after a step is about the cube of that before it.
    if (Math.abs(excess) + Math.abs(newton) < 2e-5 || next === w) return next;
    w = next;
  }
  return w;
}

/** The least x from `low` to `high` that passes a test which, once passed, stays passed. */
export function bisect(passes: (x: number) => boolean, low: number, high: number): number {
  for (;;) {
    const middle = middleOf(low, high);
    if (!(middle > low && middle < high)) return high;
    if (passes(middle)) high = middle;
    else low = middle;
  }
}

/** Ends of unlike size are split by their exponents, so that any double is found in some 70 steps. */
function middleOf(low: number, high: number): number {
  if (low < 0) return high > 0 ? 0 : -middleOf(-high, -low);
  if (high <= 4 * low) return low / 2 + high / 2;
  return Math.sqrt(Math.max(low, Number.MIN_VALUE)) * Math.sqrt(Math.min(high, Number.MAX_VALUE));
}
