// The densities of the distributions whose values are lists of numbers.
import { invalidArgument } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import {
  readDirichlet,
  readMultinomial,
  readMultivariateNormal,
  type DirichletOptions,
  type MultinomialOptions,
  type MultivariateNormalOptions,
} from '../../random/distributions/vectors.js';
import { readNumbers, type Numbers } from '../numbers.js';
import { LOG_ROOT_TWO_PI, logGamma } from '../special/log-gamma.js';
import { compensatedSum } from '../summary/sum.js';
import { poissonDistribution } from './counts.js';

/** The density of a distribution of lists. Lists have no order, so it has no tails or quantiles. */
export interface VectorDistribution {
  /** The density at a point, or for counts their chance. */
  pdf(point: Numbers): number;
  /** The logarithm of `pdf`. */
  logPdf(point: Numbers): number;
  /** The mean of each coordinate. */
  readonly mean: number[];
  /** The variance of each coordinate. */
  readonly variance: number[];
}

function assemble(
  mean: number[],
  variance: number[],
  formula: (point: number[]) => number,
): VectorDistribution {
  function logPdf(point: Numbers): number {
    const values = Array.from(readNumbers('pdf', point).values);
    if (values.length === mean.length) return formula(values);
    throw invalidArgument('pdf', `expected ${mean.length} coordinates`, values.length);
  }
  return { pdf: (point) => exp(logPdf(point)), logPdf, mean, variance };
}

const total = (terms: number[]): number => terms.reduce((sum, term) => sum + term, 0);

/** The density of shares that add up to 1. */
export function dirichletDistribution(options: DirichletOptions): VectorDistribution {
  const alpha = readDirichlet('dirichletDistribution', options);
  const sum = compensatedSum(alpha);
  const logScale = logGamma(sum) - total(alpha.map(logGamma));
  const mean = alpha.map((value) => value / sum);
  const variance = mean.map((share) => (share * (1 - share)) / (sum + 1));
  return assemble(mean, variance, (shares) => {
    if (shares.some((share) => share < 0) || Math.abs(total(shares) - 1) > 1e-9) return -Infinity;
    const terms = shares.map((share, i) => (alpha[i] === 1 ? 0 : (alpha[i] - 1) * log(share)));
    return terms.includes(-Infinity) ? -Infinity : logScale + total(terms);
  });
}

/** The chances of how often each outcome comes. */
export function multinomialDistribution(options: MultinomialOptions): VectorDistribution {
  const [trials, chances] = readMultinomial('multinomialDistribution', options);
  const mean = chances.map((chance) => trials * chance);
  const variance = chances.map((chance) => trials * chance * (1 - chance));
  // They are independent Poisson counts, given their total.
  const logChance = (k: number, rate: number): number => poissonDistribution({ rate }).logPdf(k);
  return assemble(mean, variance, (counts) =>
    total(counts) === trials
      ? total(counts.map((k, i) => logChance(k, mean[i]))) - logChance(trials, trials)
      : -Infinity,
  );
}

/** The density of normal values that vary together. The covariance must be positive definite. */
export function multivariateNormalDistribution(
  options: MultivariateNormalOptions,
): VectorDistribution {
  const action = 'multivariateNormalDistribution';
  const { mean, covariance, factor } = readMultivariateNormal(action, options);
  const fixed = factor.findIndex((row, i) => row[i] === 0);
  if (fixed >= 0) {
    throw invalidArgument(
      action,
      'no coordinate may be decided by the others',
      `coordinate ${fixed}`,
    );
  }
  const logScale = -total(factor.map((row, i) => log(row[i]) + LOG_ROOT_TWO_PI));
  const variance = covariance.map((row, i) => row[i]);
  return assemble(mean, variance, (point) => {
    const independent: number[] = [];
    for (const [i, row] of factor.entries()) {
      independent.push((point[i] - mean[i] - compensatedSum(independent, row)) / row[i]);
    }
    return logScale - compensatedSum(independent, independent) / 2;
  });
}
