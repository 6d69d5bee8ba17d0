// The distributions of the statistics of normal samples.
import { checkPositive } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import type { RngOptions } from '../../core/rng/types.js';
import { checkParameters, readRng } from '../options.js';
import { gamma, logGammaSampler } from './gamma.js';
import { withFill } from './sampler.js';
import type { NumberSampler } from './types.js';
import { standardNormal } from './ziggurat.js';

/** Options for {@link studentT} and {@link chiSquared}. */
export interface DegreesOfFreedomOptions extends RngOptions {
  /** The degrees of freedom, above 0. They need not be whole. */
  readonly df: number;
}

/** Options for {@link f}. */
export interface FOptions extends RngOptions {
  /** The degrees of freedom of the numerator. */
  readonly df1: number;
  /** The degrees of freedom of the denominator. */
  readonly df2: number;
}

export function readDegrees(action: string, options: DegreesOfFreedomOptions): number {
  checkParameters(action, options, { df: 'dof nu k' });
  const { df } = options;
  checkPositive(action, { df });
  return df;
}

export function readF(action: string, options: FOptions): [df1: number, df2: number] {
  checkParameters(action, options, { df1: 'dfn dfnum d1', df2: 'dfd dfden d2' });
  const { df1, df2 } = options;
  checkPositive(action, { df1, df2 });
  return [df1, df2];
}

/** Student's t distribution. */
export function studentT(options: DegreesOfFreedomOptions): NumberSampler {
  const rng = readRng('studentT', options);
  const half = readDegrees('studentT', options) / 2;
  const logDraw = logGammaSampler(half, rng);
  return withFill(() => standardNormal(rng) * Math.sqrt(half) * exp(-logDraw() / 2));
}

/** The sum of the squares of `df` standard normal values. */
export function chiSquared(options: DegreesOfFreedomOptions): NumberSampler {
  const rng = readRng('chiSquared', options);
  return gamma({ shape: readDegrees('chiSquared', options) / 2, scale: 2, rng });
}

/** Fisher and Snedecor's F distribution: the ratio of two variances. */
export function f(options: FOptions): NumberSampler {
  const rng = readRng('f', options);
  const [df1, df2] = readF('f', options);
  const [logTop, logBottom] = [logGammaSampler(df1 / 2, rng), logGammaSampler(df2 / 2, rng)];
  return withFill(() => exp(logTop() - logBottom()) * (df2 / df1));
}
