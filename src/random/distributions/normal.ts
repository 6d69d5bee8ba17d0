import { checkFinite, checkNonNegative } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import type { RngOptions } from '../../core/rng/types.js';
import { readRng } from '../options.js';
import type { Sampler } from './types.js';
import { stackNormalLayers, standardNormal } from './ziggurat.js';

/** Options for {@link normal}. */
export interface NormalOptions extends RngOptions {
  /** The mean. @defaultValue 0 */
  readonly mean?: number;
  /** The standard deviation, 0 or more. @defaultValue 1 */
  readonly sd?: number;
}

/** Options for {@link logNormal}. */
export interface LogNormalOptions extends RngOptions {
  /** The mean of the values' logarithms. @defaultValue 0 */
  readonly mu?: number;
  /** The standard deviation of the values' logarithms, 0 or more. @defaultValue 1 */
  readonly sigma?: number;
}

/**
 * The normal (Gaussian) distribution.
 *
 * @example
 * ```ts
 * const height = normal({ mean: 170, sd: 8, rng: createRng(1) });
 * height();
 * ```
 */
export function normal(options: NormalOptions = {}): Sampler {
  const rng = readRng('normal', options);
  const { mean = 0, sd = 1 } = options;
  checkFinite('normal', { mean });
  checkNonNegative('normal', { sd });
  stackNormalLayers();
  return () => mean + sd * standardNormal(rng);
}

/** The distribution of values whose logarithm is normal. */
export function logNormal(options: LogNormalOptions = {}): Sampler {
  const rng = readRng('logNormal', options);
  const { mu = 0, sigma = 1 } = options;
  checkFinite('logNormal', { mu });
  checkNonNegative('logNormal', { sigma });
  const logarithm = normal({ mean: mu, sd: sigma, rng });
  return () => exp(logarithm());
}
