import { checker, checkFinite, invalidArgument } from '../../core/checks/check.js';
import type { RngOptions } from '../../core/rng/types.js';
import { readRng } from '../options.js';
import { between, checkRange } from '../range.js';
import type { Sampler } from './types.js';

/** Options for {@link uniform}. */
export interface UniformOptions extends RngOptions {
  /** The lower end. @defaultValue 0 */
  readonly min?: number;
  /** The upper end. @defaultValue 1 */
  readonly max?: number;
}

/** Options for {@link uniformInt}. */
export interface UniformIntOptions extends RngOptions {
  /** The least value. @defaultValue 0 */
  readonly min?: number;
  /** The greatest value, which is included. */
  readonly max: number;
}

/** Options for {@link triangular}. */
export interface TriangularOptions extends UniformOptions {
  /** The most likely value. By default, the middle. */
  readonly mode?: number;
}

const checkWhole = /* @__PURE__ */ checker('a whole number', (x) => Number.isSafeInteger(x));

/** Numbers from `min` up to, but not including, `max`. */
export function uniform(options: UniformOptions = {}): Sampler {
  const rng = readRng('uniform', options);
  const { min = 0, max = 1 } = options;
  checkRange('uniform', min, max);
  return () => {
    for (;;) {
      const x = between(min, max, rng.float());
      // Rounding can reach max.
      if (x < max || min === max) return x;
    }
  };
}

/** Whole numbers from `min` to `max`, both included. */
export function uniformInt(options: UniformIntOptions): Sampler {
  const rng = readRng('uniformInt', options);
  const { min = 0, max } = options;
  checkWhole('uniformInt', { min, max });
  checkRange('uniformInt', min, max);
  return () => rng.int(min, max);
}

/** The distribution whose density rises in a line from `min` to `mode`, and falls to `max`. */
export function triangular(options: TriangularOptions = {}): Sampler {
  const rng = readRng('triangular', options);
  const { min = 0, max = 1, mode = between(min, max, 0.5) } = options;
  checkRange('triangular', min, max);
  checkFinite('triangular', { mode });
  if (mode < min || mode > max) {
    throw invalidArgument('triangular', 'mode must be from min to max', mode);
  }
  const peak = (mode / 2 - min / 2) / (max / 2 - min / 2) || 0;
  return () => {
    const u = rng.float();
    return u < peak
      ? between(min, max, Math.sqrt(u * peak))
      : between(max, min, Math.sqrt((1 - u) * (1 - peak)));
  };
}
