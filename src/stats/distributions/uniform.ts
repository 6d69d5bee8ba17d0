// The uniform distribution, and those whose density is made of polynomial pieces.
import { invalidArgument } from '../../core/checks/check.js';
import { log } from '../../core/math/log.js';
import { readUniformSum, type UniformSumOptions } from '../../random/distributions/uniform-sum.js';
import { readTriangular, readUniform } from '../../random/distributions/uniform.js';
import type { TriangularOptions, UniformOptions } from '../../random/distributions/uniform.js';
import { bisect } from '../special/invert.js';
import { certain, continuous, type Distribution } from './distribution.js';

/** One chance of a sum takes time in proportion to the square of its count. */
const MAX_TERMS = 1000;

/** The probabilities of the uniform distribution. */
export function uniformDistribution(options: UniformOptions = {}): Distribution {
  const [min, max] = readUniform('uniformDistribution', options);
  if (min === max) return certain(min);
  const half = max / 2 - min / 2;
  return continuous({
    low: min,
    high: max,
    mean: min + half,
    variance: (half * half) / 3,
    pdf: () => 0.5 / half,
    logPdf: () => log(0.5 / half),
    tail: (x, isUpper) => (isUpper ? max / 2 - x / 2 : x / 2 - min / 2) / half,
    quantile: (p, isUpper) => (isUpper ? max - 2 * p * half : min + 2 * p * half),
  });
}

/** The probabilities of the triangular distribution. */
export function triangularDistribution(options: TriangularOptions = {}): Distribution {
  const [min, max, mode] = readTriangular('triangularDistribution', options);
  if (min === max) return certain(min);
  const [span, rise, fall] = [max - min, mode - min, max - mode];
  const pdf = (x: number): number =>
    (2 / span) * (x === mode ? 1 : x < mode ? (x - min) / rise : (max - x) / fall);
  return continuous({
    low: min,
    high: max,
    mean: min + (span + rise) / 3,
    variance: (span * span - rise * fall) / 18,
    pdf,
    logPdf: (x) => log(pdf(x)),
    tail(x, isUpper) {
      const [near, far] = isUpper ? [fall, rise] : [rise, fall];
      const distance = isUpper ? max - x : x - min;
      if (distance <= near) return (distance / span) * (distance / near);
      const past = distance - near;
      return (near + past * (2 - past / far)) / span;
    },
    quantile(p, isUpper) {
      const [near, far] = isUpper ? [fall, rise] : [rise, fall];
      const rest = p * span - near;
      const distance =
        rest <= 0
          ? Math.sqrt(p * span) * Math.sqrt(near)
          : near + rest / (1 + Math.sqrt(1 - rest / far));
      return isUpper ? max - distance : min + distance;
    },
  });
}

/**
 * The density or the cdf of a sum of whole uniform values at x, x − 1, x − 2 and so on. De Boor's
 * recurrence adds positive terms only, where the textbook's alternating sum loses every digit.
 */
function splineValues(count: number, x: number, kind: 'pdf' | 'cdf'): Float64Array {
  const last = Math.floor(x);
  const values = new Float64Array(Math.max(last + 2, 1));
  if (x < 0) return values;
  values.fill(1, kind === 'pdf' ? last : 0, last + 1);
  const lag = kind === 'pdf' ? 1 : 0;
  for (let n = 1 + lag; n <= count; n++) {
    for (let j = Math.max(last - n + 1, 0); j <= last; j++) {
      values[j] = ((x - j) * values[j] + (n - (x - j)) * values[j + 1]) / (n - lag);
    }
  }
  return values;
}

function uniformSum(action: string, count: number, divisor: number): Distribution {
  if (count > MAX_TERMS) {
    const rule = `count must be at most ${MAX_TERMS}; beyond that, use normalDistribution`;
    throw invalidArgument(action, rule, count);
  }
  const [whole, part] = [Math.floor(count), count % 1];
  const high = count / divisor;
  if (whole === 0) return uniformDistribution({ max: high });
  // A fractional term averages the sum of the others over a stretch of its own length.
  const averaged = (integral: (x: number) => number, x: number): number =>
    (integral(x) - integral(x - part)) / part;
  const wholeCdf = (x: number): number => splineValues(whole, x, 'cdf')[0];
  const cdfIntegral = (x: number): number =>
    splineValues(whole + 1, x, 'cdf').reduce((a, b) => a + b);
  const cdf = (distance: number): number =>
    part ? averaged(cdfIntegral, distance * divisor) : wholeCdf(distance * divisor);

  function pdf(x: number): number {
    const sum = Math.min(x, high - x) * divisor;
    return divisor * (part ? averaged(wholeCdf, sum) : splineValues(whole, sum, 'pdf')[0]);
  }

  return continuous({
    low: 0,
    high,
    mean: high / 2,
    variance: (whole + part * part) / 12 / (divisor * divisor),
    pdf,
    logPdf: (x) => log(pdf(x)),
    tail(x, isUpper) {
      const beyond = cdf(Math.min(x, high - x));
      return x > high / 2 === isUpper ? beyond : 1 - beyond;
    },
    quantile(p, isUpper) {
      const distance = bisect((x) => cdf(x) >= p, 0, high / 2);
      return isUpper ? high - distance : distance;
    },
  });
}

/** The probabilities of the sum of `count` uniform values, for a count of up to 1,000. */
export function irwinHallDistribution(options: UniformSumOptions): Distribution {
  return uniformSum('irwinHallDistribution', readUniformSum('irwinHallDistribution', options), 1);
}

/** The probabilities of the mean of `count` uniform values, for a count of up to 1,000. */
export function batesDistribution(options: UniformSumOptions): Distribution {
  const count = readUniformSum('batesDistribution', options) || 1;
  return uniformSum('batesDistribution', count, count);
}
