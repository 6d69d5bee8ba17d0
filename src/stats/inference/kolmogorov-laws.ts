// The chances that Kolmogorov and Smirnov's distances reach a value.
import { exp } from '../../core/math/exp.js';
import { logBinomialChance, poissonDistribution } from '../distributions/counts.js';
import { checkExactWork } from './result.js';

const ACTION = 'kolmogorovSmirnovTest';
/** The most values that can fall in one n-th of the range with any chance worth counting. */
const LONGEST_JUMP = 24;

/** Kolmogorov's limit, for the distance times the root of the sample's size. */
export function limitingTail(x: number, isTwoSided: boolean): number {
  if (!isTwoSided) return exp(-2 * x * x);
  if (x < 0.15) return 1;
  let sum = 0;
  for (let k = 40; k > 0; k--) sum = exp(-2 * k * k * x * x) - sum;
  return Math.min(2 * sum, 1);
}

/** Birnbaum and Tingey's sum, for one sample and one side. */
export function oneSidedTail(n: number, d: number): number {
  if (d <= 0) return 1;
  let sum = 0;
  for (let j = 0; j < n * (1 - d); j++) {
    const [p, q] = [d + j / n, (n - j) / n - d];
    if (q > 0) sum += (d / p) * exp(logBinomialChance(j, n, [p, q]));
  }
  return Math.min(sum, 1);
}

/** For one sample and both sides, by n steps of Durbin's matrix. */
export function twoSidedTail(n: number, d: number): number {
  const eitherSide = 2 * oneSidedTail(n, d);
  // To cross on both sides is then impossible, or too rare to show.
  if (d >= 0.5 || eitherSide < 5e-4) return eitherSide;
  const k = Math.floor(n * d) + 1;
  const [size, h] = [2 * k - 1, k - n * d];
  checkExactWork(ACTION, n * size * LONGEST_JUMP);
  const [chances, powers] = [[1 / Math.E], [1]];
  for (let jump = 1; jump <= size; jump++) {
    chances.push(chances[jump - 1] / jump);
    powers.push(powers[jump - 1] * h);
  }
  const corner = powers.reduce((power, _, i) => (i ? power * Math.max(2 * h - 1, 0) : 1), 1);

  let state = new Float64Array(size);
  state[k - 1] = 1;
  for (let step = 0; step < n; step++) {
    const next = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      for (let j = Math.max(i + 1 - LONGEST_JUMP, 0); j <= Math.min(i + 1, size - 1); j++) {
        const jump = i + 1 - j;
        const edges = (j === 0 ? 1 : 0) + (i === size - 1 ? 1 : 0);
        next[i] +=
          chances[jump] * (1 - edges * powers[jump] + (edges === 2 ? corner : 0)) * state[j];
      }
    }
    state = next;
  }
  return Math.min(1 - state[k - 1] / poissonDistribution({ rate: n }).pdf(n), 1);
}

/** For two samples: the chance that a random order of them makes im − jn reach `limit`. */
export function twoSampleTail(
  [n, m]: readonly number[],
  limit: number,
  isTwoSided: boolean,
): number {
  checkExactWork(ACTION, n * m);
  // The share of the paths to each point that have reached the limit on their way.
  const reached = new Float64Array(m + 1);
  for (let i = 0; i <= n; i++) {
    for (let j = 0; j <= m; j++) {
      const gap = i * m - j * n;
      if ((isTwoSided ? Math.abs(gap) : gap) >= limit) reached[j] = 1;
      else if (j > 0) reached[j] = (i * reached[j] + j * reached[j - 1]) / (i + j);
    }
  }
  return reached[m];
}
