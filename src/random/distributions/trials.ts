import { checkPositive, checkProbability } from '../../core/checks/check.js';
import { log1p } from '../../core/math/log.js';
import { checkParameters, readRng } from '../options.js';
import { withFill } from './sampler.js';
import type { ProbabilityOptions, NumberSampler } from './types.js';
import { standardExponential } from './ziggurat.js';

export function readProbability(action: string, options: ProbabilityOptions): number {
  checkParameters(action, options, { probability: 'p prob' });
  const { probability } = options;
  checkProbability(action, { probability });
  return probability;
}

/** 1 with the given probability, and otherwise 0. */
export function bernoulli(options: ProbabilityOptions): NumberSampler {
  const rng = readRng('bernoulli', options);
  const probability = readProbability('bernoulli', options);
  return withFill(() => (rng.float() < probability ? 1 : 0));
}

/** The number of trials up to and including the first success: 1 or more. */
export function geometric(options: ProbabilityOptions): NumberSampler {
  const rng = readRng('geometric', options);
  const probability = readProbability('geometric', options);
  checkPositive('geometric', { probability });
  const rate = -log1p(-probability);
  return withFill(() => 1 + Math.floor(standardExponential(rng) / rate));
}
