import { checkProbability, invalidArgument } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';

/**
 * The probabilities of a distribution. Each tail is computed directly, so a tiny one keeps its digits.
 * `Moment` includes undefined for a distribution that may have no mean or variance.
 */
export interface Distribution<Moment extends number | undefined = number> {
  /** The density at x, or for a discrete distribution the chance of x. */
  pdf(x: number): number;
  /** The logarithm of `pdf`, which goes on where that underflows. */
  logPdf(x: number): number;
  /** The chance of a value up to and including x. */
  cdf(x: number): number;
  /** The chance of a value above x. */
  survival(x: number): number;
  /** The least x at which `cdf` reaches p. For 0 and 1, the ends of the distribution. */
  quantile(p: number): number;
  /** The least x at which `survival` is p or less. */
  upperQuantile(p: number): number;
  /** The mean. It is `Infinity` where it grows without bound. */
  readonly mean: Moment;
  /** The variance. */
  readonly variance: Moment;
  /** Whether the distribution has whole values only, or a single value. */
  readonly isDiscrete: boolean;
}

/** A distribution's formulas. They are asked only about places and chances within its ends. */
export interface Formulas<Moment> {
  readonly low: number;
  readonly high: number;
  readonly mean: Moment;
  readonly variance: Moment;
  /** At the ends too, where those are finite. */
  logPdf(x: number): number;
  /** Where that is more exact than the exponential of `logPdf`. */
  pdf?(x: number): number;
  tail(x: number, isUpper: boolean): number;
  /** For a p above 0, and at most ½. */
  quantile(p: number, isUpper: boolean): number;
}

function refuse(action: string, x: unknown): never {
  throw invalidArgument(action, 'x must be a number', x);
}

function assemble<Moment extends number | undefined>(
  formulas: Formulas<Moment>,
  isDiscrete: boolean,
): Distribution<Moment> {
  const { low, high, mean, variance, logPdf, tail, quantile } = formulas;
  const { pdf = (x) => exp(logPdf(x)) } = formulas;

  function isPossible(action: string, x: number): boolean {
    if (typeof x !== 'number' || Number.isNaN(x)) refuse(action, x);
    return (
      x >= low && x <= high && (isDiscrete && low < high ? Number.isInteger(x) : Number.isFinite(x))
    );
  }

  function tailOf(action: string, x: number, isUpper: boolean): number {
    if (typeof x !== 'number' || Number.isNaN(x)) refuse(action, x);
    if (x >= high) return isUpper ? 0 : 1;
    if (isDiscrete ? x < low : x <= low) return isUpper ? 1 : 0;
    return tail(isDiscrete ? Math.floor(x) : x, isUpper);
  }

  function quantileOf(action: string, p: number, isUpper: boolean): number {
    if (!(typeof p === 'number' && p > 0 && p < 1)) {
      checkProbability(action, { p });
      return (p === 0) === isUpper ? high : low;
    }
    // A discrete search allows for the rounding of p itself, so it needs p as it was given.
    const x = p > 0.5 && !isDiscrete ? quantile(1 - p, !isUpper) : quantile(p, isUpper);
    return Math.min(Math.max(x, low), high);
  }

  return {
    pdf: (x) => (isPossible('pdf', x) ? pdf(x) : 0),
    logPdf: (x) => (isPossible('logPdf', x) ? logPdf(x) : -Infinity),
    cdf: (x) => tailOf('cdf', x, false),
    survival: (x) => tailOf('survival', x, true),
    quantile: (p) => quantileOf('quantile', p, false),
    upperQuantile: (p) => quantileOf('upperQuantile', p, true),
    mean,
    variance,
    isDiscrete,
  };
}

export function continuous<Moment extends number | undefined>(
  formulas: Formulas<Moment>,
): Distribution<Moment> {
  return assemble(formulas, false);
}

/** The least whole number from `low` to `high` that passes, searched outwards from a guess. */
export function leastPassing(
  passes: (k: number) => boolean,
  { low, high, guess }: { low: number; high: number; guess: number },
): number {
  let [failing, passing] = [low - 1, high];
  let k = Math.min(Math.max(Math.round(guess), low), high - 1);
  for (
    let stride = Math.max(1, Math.floor(Math.abs(k) * 1e-12));
    k > failing && k < passing;
    stride *= 2
  ) {
    if (passes(k)) [passing, k] = [k, k - stride];
    else [failing, k] = [k, k + stride];
  }
  for (;;) {
    const middle = Math.floor(failing / 2 + passing / 2);
    if (!(middle > failing && middle < passing)) return passing;
    if (passes(middle)) passing = middle;
    else failing = middle;
  }
}

/** A distribution of whole numbers, whose quantiles are found by a search. */
export function discrete(formulas: Omit<Formulas<number>, 'quantile'>): Distribution {
  const { low, high, mean, tail } = formulas;
  if (low === high) return certain(low);

  function quantile(p: number, isUpper: boolean): number {
    const small = Math.min(p, 1 - p);
    const usesUpper = p > 0.5 !== isUpper;
    // A chance that is exactly a step of the cdf, such as ½, must count as reached despite rounding.
    const slack = small * 4e-14 + (p > 0.5 && small > 1e-9 ? Number.EPSILON / 2 : 0);
    const passes = (k: number): boolean =>
      usesUpper ? tail(k, true) <= small + slack : tail(k, false) >= small - slack;
    return leastPassing(passes, { low, high, guess: mean < Infinity ? mean : low });
  }

  return assemble({ ...formulas, quantile }, true);
}

/** The distribution with one value, which parameters such as a deviation of 0 give. */
export function certain(value: number): Distribution {
  const formulas = { logPdf: () => 0, tail: () => 0, quantile: () => value };
  return assemble({ low: value, high: value, mean: value, variance: 0, ...formulas }, true);
}
