import { checker } from '../../core/checks/check.js';
import type { RngOptions } from '../../core/rng/types.js';
import { checkParameters, readRng } from '../options.js';
import { binomial } from './counts.js';
import { withFill } from './sampler.js';
import type { NumberSampler, Sampler } from './types.js';

/** Options for {@link irwinHall} and {@link bates}. */
export interface UniformSumOptions extends RngOptions {
  /** How many uniform values there are. A fractional part adds one more, scaled by that part. */
  readonly count: number;
}

const checkTerms = /* @__PURE__ */ checker(
  'a number from 0 to 2^53 - 1',
  (x) => x >= 0 && x <= Number.MAX_SAFE_INTEGER,
);

export function readUniformSum(action: string, options: UniformSumOptions): number {
  checkParameters(action, options, { count: 'n' });
  const { count } = options;
  checkTerms(action, { count });
  return count;
}

function uniformSum(action: string, options: UniformSumOptions): Sampler {
  const rng = readRng(action, options);
  const count = readUniformSum(action, options);
  const whole = Math.floor(count);
  // Many values are summed by binary place: the number of ones in each place is binomial.
  const onesInPlace = whole > 500 && binomial({ trials: whole, probability: 0.5, rng });
  return () => {
    let sum = 0;
    if (onesInPlace) for (let place = 0; place < 53; place++) sum = (sum + onesInPlace()) / 2;
    else for (let i = 0; i < whole; i++) sum += rng.float();
    return count > whole ? sum + (count - whole) * rng.float() : sum;
  };
}

/** The sum of `count` uniform values from 0 to 1. */
export function irwinHall(options: UniformSumOptions): NumberSampler {
  return withFill(uniformSum('irwinHall', options));
}

/** The mean of `count` uniform values from 0 to 1. A count of 0 gives its limit, one such value. */
export function bates(options: UniformSumOptions): NumberSampler {
  if (options?.count === 0) return bates({ ...options, count: 1 });
  const sum = uniformSum('bates', options);
  const { count } = options;
  return withFill(() => sum() / count);
}
