// The exponential distribution, and those that are a function of one exponential draw.
import { checkFinite, checkPositive } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import type { RngOptions } from '../../core/rng/types.js';
import { readRng } from '../options.js';
import type { LocationScaleOptions, Sampler, ShapeScaleOptions } from './types.js';
import { standardExponential } from './ziggurat.js';

/** Options for {@link exponential}. */
export interface ExponentialOptions extends RngOptions {
  /** Events per unit of time. The mean is its inverse. @defaultValue 1 */
  readonly rate?: number;
}

/** Options for {@link weibull}. */
export interface WeibullOptions extends LocationScaleOptions {
  /** Above 0 for Weibull's distribution, 0 for Gumbel's, and below 0 for Fréchet's. */
  readonly shape: number;
}

/** The waits between events that come at a steady rate. */
export function exponential(options: ExponentialOptions = {}): Sampler {
  const rng = readRng('exponential', options);
  const { rate = 1 } = options;
  checkPositive('exponential', { rate });
  return () => standardExponential(rng) / rate;
}

/** Pareto's power law, whose values start at `scale`. */
export function pareto(options: ShapeScaleOptions): Sampler {
  const rng = readRng('pareto', options);
  const { shape, scale = 1 } = options;
  checkPositive('pareto', { shape, scale });
  return () => scale * exp(standardExponential(rng) / shape);
}

/** The extreme value distributions: Weibull's, Gumbel's or Fréchet's, by the sign of `shape`. */
export function weibull(options: WeibullOptions): Sampler {
  const rng = readRng('weibull', options);
  const { shape, location = 0, scale = 1 } = options;
  checkFinite('weibull', { shape, location });
  checkPositive('weibull', { scale });
  return () => {
    const logarithm = log(standardExponential(rng));
    return location + scale * (shape === 0 ? -logarithm : exp(logarithm / shape));
  };
}
