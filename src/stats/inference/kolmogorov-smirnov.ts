import { checkProbability, invalidArgument } from '../../core/checks/check.js';
import { readSample } from '../columns.js';
import type { DataOptions } from '../gaps.js';
import { countUpTo } from '../search.js';
import { limitingTail, oneSidedTail, twoSampleTail, twoSidedTail } from './kolmogorov-laws.js';
import { readTestOptions, type ExactTestOptions, type Settled, type TestResult } from './result.js';

/** A continuous distribution to compare a sample with. Ours fit, and so does a `kde`. */
export interface Reference {
  /** The chance of a value up to x. */
  cdf(x: number): number;
  /** A distribution that says so is refused, since the test does not hold for it. */
  readonly isDiscrete?: boolean;
}

type Options = Settled & ExactTestOptions;

const ACTION = 'kolmogorovSmirnovTest';

const distanceFor = ({ alternative }: Options, above: number, below: number): number =>
  Math.max(alternative === 'less' ? 0 : above, alternative === 'greater' ? 0 : below);

function againstDistribution(x: Float64Array, reference: Reference, options: Options): TestResult {
  if (reference.isDiscrete) {
    throw invalidArgument(
      ACTION,
      'the distribution must be continuous; for counts, call chiSquaredFitTest',
      'discrete',
    );
  }
  const count = x.length;
  let [above, below] = [0, 0];
  for (let i = 0; i < count; i++) {
    const cdf = reference.cdf(x[i]);
    checkProbability(ACTION, { cdf });
    above = Math.max(above, (i + 1) / count - cdf);
    below = Math.max(below, cdf - i / count);
  }
  const statistic = distanceFor(options, above, below);
  const { exact = count <= 5000 } = options;
  const isTwoSided = options.alternative === 'two-sided';
  const pValue = exact
    ? (isTwoSided ? twoSidedTail : oneSidedTail)(count, statistic)
    : limitingTail(statistic * Math.sqrt(count), isTwoSided);
  return { statistic, pValue, exact, count };
}

function againstSample(x: Float64Array, y: Float64Array, options: Options): TestResult {
  const [n, m] = [x.length, y.length];
  // In units of 1 / nm, so that the distance is a whole number.
  let [above, below] = [0, 0];
  for (const value of [...x, ...y]) {
    const gap = countUpTo(x, value) * m - countUpTo(y, value) * n;
    above = Math.max(above, gap);
    below = Math.max(below, -gap);
  }
  const distance = distanceFor(options, above, below);
  const statistic = distance / (n * m);
  const { exact = n * m <= 2.5e7 } = options;
  const isTwoSided = options.alternative === 'two-sided';
  const pValue = exact
    ? twoSampleTail([n, m], distance, isTwoSided)
    : limitingTail(statistic * Math.sqrt((n * m) / (n + m)), isTwoSided);
  return { statistic, pValue, exact, count: n + m };
}

/**
 * Tests whether a sample comes from a given distribution, or from that of another sample. The
 * statistic is the greatest distance between the two cdfs. As in SciPy and R, `'greater'` means that
 * the cdf of x is the higher, and so that its values are the lower.
 */
export function kolmogorovSmirnovTest<Row = number>(
  xs: Iterable<Row>,
  other: Iterable<Row> | Reference,
  ...rest: DataOptions<Row, Omit<ExactTestOptions, 'level'>>
): TestResult {
  const options = readTestOptions(ACTION, rest);
  const sorted = (data: Iterable<Row>): Float64Array =>
    Float64Array.from(readSample(ACTION, data, options).values).sort();
  return typeof (other as Reference)?.cdf === 'function'
    ? againstDistribution(sorted(xs), other as Reference, options)
    : againstSample(sorted(xs), sorted(other as Iterable<Row>), options);
}
