import { checkLimit, checkNonNegative, invalidArgument } from '../../core/checks/check.js';
import { exp, expm1 } from '../../core/math/exp.js';
import { log, log1p } from '../../core/math/log.js';
import type { RngOptions } from '../../core/rng/types.js';
import { checkParameters, readRng } from '../options.js';
import { withFill } from './sampler.js';
import type { NumberSampler } from './types.js';

/** Options for {@link zipf}. */
export interface ZipfOptions extends RngOptions {
  /** The number of ranks. It can be `Infinity` when the exponent is above 1. */
  readonly count: number;
  /** How fast the chances fall, 0 or more. @defaultValue 1 */
  readonly exponent?: number;
}

/** From this rank on, the chance of a rejection is less than the rounding error of its test. */
const ALWAYS_ACCEPTED = 1e6;

export function readZipf(action: string, options: ZipfOptions): [count: number, exponent: number] {
  checkParameters(action, options, { count: 'n', exponent: 'a s' });
  const { count, exponent = 1 } = options;
  checkLimit(action, { count });
  checkNonNegative(action, { exponent });
  if (count === Infinity && exponent <= 1) {
    throw invalidArgument(action, 'an infinite count needs an exponent above 1', exponent);
  }
  return [count, exponent];
}

/** Ranks from 1 to `count`, where rank k has a chance in proportion to 1 / k^exponent. */
export function zipf(options: ZipfOptions): NumberSampler {
  const rng = readRng('zipf', options);
  const [count, exponent] = readZipf('zipf', options);
  // Hörmann and Derflinger's rejection-inversion, under the curve 1 / x^exponent.
  const power = 1 - exponent;
  const areaTo = (x: number): number => (power ? expm1(power * log(x)) / power : log(x));
  const xAt = (area: number): number => exp(power ? log1p(power * area) / power : area);
  const acceptedFrom = (k: number): number => areaTo(k + 0.5) - exp(-exponent * log(k));
  const first = acceptedFrom(1);
  const span = areaTo(count + 0.5) - first;
  const squeeze = 2 - xAt(acceptedFrom(2));
  return withFill(() => {
    for (;;) {
      const area = first + rng.float() * span;
      const x = xAt(area);
      const k = Math.min(Math.max(Math.round(x), 1), count);
      if (k - x <= squeeze || k > ALWAYS_ACCEPTED || area >= acceptedFrom(k)) return k;
    }
  });
}
