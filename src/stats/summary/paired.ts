import { checkOneOf, invalidArgument } from '../../core/checks/check.js';
import { readItems } from '../../random/items.js';
import { readNumbers, type Numbers } from '../numbers.js';
import { ascendingOrder, readWeighted, type Weighted, type WeightOptions } from '../weighted.js';
import { checkVaries } from './moment-formulas.js';
import { centre, scaledCovariance, sumOfProducts } from './moments.js';
import type { Centred, MomentOptions } from './moments.js';

/** Options for {@link correlation}. */
export interface CorrelationOptions extends WeightOptions {
  /** Spearman's is Pearson's on ranks, where ties share their mean rank. @defaultValue 'pearson' */
  readonly method?: 'pearson' | 'spearman';
}

/** The line that {@link linearRegression} fits. */
export interface Regression {
  /** The rise in y for each unit of x. */
  readonly slope: number;
  /** The y at an x of 0. */
  readonly intercept: number;
  /** The share of the variance of y that the line explains. It is 1 when y is constant. */
  readonly rSquared: number;
  /** The line's y at an x. */
  predict(x: number): number;
}

function readPair(action: string, pair: Numbers[], options: WeightOptions): Weighted[] {
  const [xs, ys] = pair.map((data) => readNumbers(action, data).values as number[]);
  if (xs.length !== ys.length) {
    throw invalidArgument(action, `expected ${xs.length} values of y, one for each x`, ys.length);
  }
  // Read here, since an iterator of weights would be empty the second time.
  const weights = options.weights && (readItems(action, options.weights, 'weights') as number[]);
  return [xs, ys].map((values) => readWeighted(action, values, { ...options, weights }));
}

/** Replaces each value by the middle of the weight that it and its equals take up. */
function ranked(data: Weighted): Weighted {
  const { values, weights } = data;
  const order = ascendingOrder(values);
  const ranks = new Float64Array(order.length);
  let passed = 0;
  for (let start = 0, end = 0; start < order.length;) {
    const before = passed;
    for (; values[order[end]] === values[order[start]]; end++) passed += weights?.[order[end]] ?? 1;
    while (start < end) ranks[order[start++]] = (before + passed) / 2;
  }
  return { ...data, values: ranks, min: ranks[order[0]], max: ranks[order.at(-1)!] };
}

function pearson(x: Centred, y: Centred): number {
  const r = sumOfProducts(x, y) / Math.sqrt(sumOfProducts(x, x) * sumOfProducts(y, y));
  return Math.min(Math.max(r, -1), 1);
}

/** The covariance, with the divisor n − 1 unless `population` is set. */
export function covariance(xs: Numbers, ys: Numbers, options: MomentOptions = {}): number {
  const [x, y] = readPair('covariance', [xs, ys], options).map(centre);
  return scaledCovariance('covariance', [x, y], options) * x.unit * y.unit;
}

/** Pearson's or Spearman's correlation, from −1 to 1. */
export function correlation(xs: Numbers, ys: Numbers, options: CorrelationOptions = {}): number {
  const { method = 'pearson' } = options;
  checkOneOf('correlation', { method }, ['pearson', 'spearman']);
  const [x, y] = readPair('correlation', [xs, ys], options).map((data) => {
    checkVaries('correlation', data.max - data.min);
    return centre(method === 'spearman' ? ranked(data) : data);
  });
  return pearson(x, y);
}

/** Fits a line by least squares. */
export function linearRegression(
  xs: Numbers,
  ys: Numbers,
  options: WeightOptions = {},
): Regression {
  const [x, y] = readPair('linearRegression', [xs, ys], options).map(centre);
  checkVaries('linearRegression', x.max - x.min);
  const slope = (sumOfProducts(x, y) / sumOfProducts(x, x)) * (y.unit / x.unit);
  const r = y.min === y.max ? 1 : pearson(x, y);
  // From the means, which keeps the digits that a far-off intercept would lose.
  const [xMean, yMean] = [x.mean, y.mean];
  const predict = (at: number): number => yMean + slope * (at - xMean);
  return { slope, intercept: predict(0), rSquared: r * r, predict };
}
