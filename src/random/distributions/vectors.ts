// Distributions whose values are lists of numbers.
import {
  checkCount,
  checkFinite,
  checkPositive,
  invalidArgument,
} from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import type { RngOptions } from '../../core/rng/types.js';
import { readItems, type Items } from '../items.js';
import { checkParameters, readRng } from '../options.js';
import { checkWeights } from '../weights.js';
import { binomial } from './counts.js';
import { logGammaSampler } from './gamma.js';
import { normal } from './normal.js';

/** Draws a new list each time it is called. */
export type VectorSampler = () => number[];

/** Options for {@link dirichlet}. */
export interface DirichletOptions extends RngOptions {
  /** The concentration of each share, above 0. The mean shares are in these proportions. */
  readonly alpha: Items<number>;
}

/** Options for {@link multinomial}. */
export interface MultinomialOptions extends RngOptions {
  /** The number of trials, 0 or more. */
  readonly trials: number;
  /** The chance of each outcome. They must add up to 1. */
  readonly probabilities: Items<number>;
}

/** Options for {@link multivariateNormal}. */
export interface MultivariateNormalOptions extends RngOptions {
  /** The mean of each coordinate. By default, zeros. */
  readonly mean?: Items<number>;
  /** The covariance matrix, by rows. It must be symmetric and positive semidefinite. */
  readonly covariance: Items<Items<number>>;
}

const listOf = <T>(action: string, items: Items<T>, name: string): T[] =>
  Array.from(readItems(action, items, name));

export function readDirichlet(action: string, options: DirichletOptions): number[] {
  checkParameters(action, options, { alpha: 'alphas concentration' });
  const alpha = listOf(action, options.alpha, 'alpha');
  if (alpha.length < 2) throw invalidArgument(action, 'alpha needs 2 values or more', alpha.length);
  alpha.forEach((value, i) => checkPositive(action, { [`alpha[${i}]`]: value }));
  return alpha;
}

/** Chances that must add up to 1, but for rounding, which is taken out. */
export function readProbabilities(action: string, given: Items<number>): number[] {
  const chances = listOf(action, given, 'probabilities');
  checkWeights(action, chances);
  const total = chances.reduce((sum, chance) => sum + chance);
  if (Math.abs(total - 1) > 1e-6)
    throw invalidArgument(action, 'probabilities must add up to 1', total);
  return chances.map((chance) => chance / total);
}

export function readMultinomial(action: string, options: MultinomialOptions): [number, number[]] {
  checkParameters(action, options, { trials: 'n size', probabilities: 'p pvals prob' });
  const { trials } = options;
  checkCount(action, { trials });
  return [trials, readProbabilities(action, options.probabilities)];
}

/** Cholesky's lower triangle. A coordinate that the earlier ones decide gets a zero on the diagonal. */
function factorOf(action: string, matrix: number[][]): number[][] {
  const factor: number[][] = [];
  for (const [i, entries] of matrix.entries()) {
    const row: number[] = [];
    factor.push(row);
    for (let j = 0; j <= i; j++) {
      const size = Math.sqrt(Math.abs(entries[i])) * Math.sqrt(Math.abs(matrix[j][j]));
      if (Math.abs(entries[j] - matrix[j][i]) > 1e-9 * size) {
        throw invalidArgument(action, `covariance[${i}][${j}] must equal its mirror`, entries[j]);
      }
      const rest = row.reduce((left, value, k) => left - value * factor[j][k], entries[j]);
      const isPossible =
        j < i ? factor[j][j] > 0 || Math.abs(rest) <= 1e-6 * size : rest >= -1e-9 * size;
      if (!isPossible) {
        const rule = `covariance must be positive semidefinite, and is not by row ${i}`;
        throw invalidArgument(action, rule, entries[j]);
      }
      if (j < i) row.push(factor[j][j] && rest / factor[j][j]);
      else row.push(rest > 1e-14 * size ? Math.sqrt(rest) : 0);
    }
  }
  return factor;
}

export function readMultivariateNormal(
  action: string,
  options: MultivariateNormalOptions,
): { mean: number[]; covariance: number[][]; factor: number[][] } {
  checkParameters(action, options, { mean: 'mu loc', covariance: 'cov sigma Sigma' });
  const rows = listOf(action, options.covariance, 'covariance');
  const covariance = rows.map((row) => listOf(action, row, 'each row of covariance'));
  const mean = listOf(action, options.mean ?? rows.map(() => 0), 'mean');
  for (const list of [mean, ...covariance]) {
    if (list.length !== rows.length) {
      throw invalidArgument(
        action,
        `mean and each row must have ${rows.length} values`,
        list.length,
      );
    }
    for (const value of list) checkFinite(action, { 'each mean and covariance': value });
  }
  return { mean, covariance, factor: factorOf(action, covariance) };
}

/** Shares that add up to 1. */
export function dirichlet(options: DirichletOptions): VectorSampler {
  const rng = readRng('dirichlet', options);
  const logDraws = readDirichlet('dirichlet', options).map((shape) => logGammaSampler(shape, rng));
  return () => {
    const logarithms = logDraws.map((draw) => draw());
    const greatest = logarithms.reduce((most, value) => Math.max(most, value));
    const sizes = logarithms.map((value) => (value === greatest ? 1 : exp(value - greatest)));
    const total = sizes.reduce((sum, size) => sum + size);
    return sizes.map((size) => size / total);
  };
}

/** How often each outcome comes in a fixed number of trials. */
export function multinomial(options: MultinomialOptions): VectorSampler {
  const rng = readRng('multinomial', options);
  const [trials, chances] = readMultinomial('multinomial', options);
  // Each outcome's chance, given that none before it came.
  let rest = 0;
  const shares = chances
    .toReversed()
    .map((chance) => chance && chance / (rest += chance))
    .reverse();
  return () => {
    let left = trials;
    return shares.map((probability) => {
      const count = left && binomial({ trials: left, probability, rng })();
      left -= count;
      return count;
    });
  };
}

/** Normal values that vary together. */
export function multivariateNormal(options: MultivariateNormalOptions): VectorSampler {
  const draw = normal({ rng: readRng('multivariateNormal', options) });
  const { mean, factor } = readMultivariateNormal('multivariateNormal', options);
  return () => {
    const independent = mean.map(() => draw());
    return factor.map((row, i) => mean[i] + row.reduce((sum, x, j) => sum + x * independent[j], 0));
  };
}
