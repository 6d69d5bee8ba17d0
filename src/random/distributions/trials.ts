import { checkPositive, checkProbability } from '../../core/checks/check.js';
import { log1p } from '../../core/math/log.js';
import { readRng } from '../options.js';
import type { ProbabilityOptions, Sampler } from './types.js';
import { standardExponential } from './ziggurat.js';

/** 1 with the given probability, and otherwise 0. */
export function bernoulli(options: ProbabilityOptions): Sampler {
  const rng = readRng('bernoulli', options);
  const { probability } = options;
  checkProbability('bernoulli', { probability });
  return () => (rng.float() < probability ? 1 : 0);
}

/** The number of trials up to and including the first success: 1 or more. */
export function geometric(options: ProbabilityOptions): Sampler {
  const rng = readRng('geometric', options);
  const { probability } = options;
  checkProbability('geometric', { probability });
  checkPositive('geometric', { probability });
  const rate = -log1p(-probability);
  return () => 1 + Math.floor(standardExponential(rng) / rate);
}
