// The distributions whose tails are plain exponentials.
import { exp, expm1 } from '../../core/math/exp.js';
import { log, log1p } from '../../core/math/log.js';
import { pow } from '../../core/math/pow.js';
import { readExponential, readWeibull } from '../../random/distributions/exponential.js';
import type { ExponentialOptions, WeibullOptions } from '../../random/distributions/exponential.js';
import { readShapeScale } from '../../random/distributions/gamma.js';
import { readLocationScale } from '../../random/distributions/location-scale.js';
import type { LocationScaleOptions, ShapeScaleOptions } from '../../random/distributions/types.js';
import { logGammaRise } from '../special/log-gamma.js';
import { continuous, type Distribution } from './distribution.js';
import { logPdfAtEnd } from './gamma.js';

const EULER = 0.5772156649015329;

/** A tail of the exponential distribution with mean 1, and its inverse. */
const tailAt = (e: number, isUpper: boolean): number => (isUpper ? exp(-e) : -expm1(-e));
const placeOf = (p: number, isUpper: boolean): number => (isUpper ? -log(p) : -log1p(-p));

/** The probabilities of the exponential distribution. */
export function exponentialDistribution(options: ExponentialOptions = {}): Distribution {
  const rate = readExponential('exponentialDistribution', options);
  return continuous({
    low: 0,
    high: Infinity,
    mean: 1 / rate,
    variance: 1 / rate / rate,
    pdf: (x) => rate * exp(-rate * x),
    logPdf: (x) => log(rate) - rate * x,
    tail: (x, isUpper) => tailAt(rate * x, isUpper),
    quantile: (p, isUpper) => placeOf(p, isUpper) / rate,
  });
}

/** The probabilities of Pareto's power law. */
export function paretoDistribution(options: ShapeScaleOptions): Distribution {
  const [shape, scale] = readShapeScale('paretoDistribution', options);
  const mean = shape > 1 ? (scale * shape) / (shape - 1) : Infinity;
  const exponent = (x: number): number => shape * log1p((x - scale) / scale);
  return continuous({
    low: scale,
    high: Infinity,
    mean,
    variance: shape > 2 ? (mean * mean) / (shape * (shape - 2)) : Infinity,
    logPdf: (x) => log(shape) - log(x) - exponent(x),
    tail: (x, isUpper) => tailAt(exponent(x), isUpper),
    quantile: (p, isUpper) => scale * exp(placeOf(p, isUpper) / shape),
  });
}

function gumbel(location: number, scale: number): Distribution {
  return continuous({
    low: -Infinity,
    high: Infinity,
    mean: location + scale * EULER,
    variance: (scale * scale * Math.PI * Math.PI) / 6,
    logPdf: (x) => (location - x) / scale - exp((location - x) / scale) - log(scale),
    tail: (x, isUpper) => tailAt(exp((location - x) / scale), !isUpper),
    quantile: (p, isUpper) => location - scale * log(placeOf(p, !isUpper)),
  });
}

/** The probabilities of Weibull's distribution, or for a `shape` of 0 or less, Gumbel's or Fréchet's. */
export function weibullDistribution(options: WeibullOptions): Distribution {
  const [shape, location, scale] = readWeibull('weibullDistribution', options);
  if (shape === 0) return gumbel(location, scale);
  const isReversed = shape < 0;
  const powerAt = (x: number): number => pow((x - location) / scale, shape);
  const logMoment = (order: number): number =>
    order / shape > -1 ? logGammaRise(1, order / shape) : Infinity;
  const first = exp(logMoment(1));
  const spread =
    first < Infinity ? first * first * expm1(logMoment(2) - 2 * logMoment(1)) : Infinity;
  return continuous({
    low: location,
    high: Infinity,
    mean: location + scale * first,
    variance: scale * scale * spread,
    logPdf(x) {
      if (x === location) return isReversed ? -Infinity : logPdfAtEnd(shape, 1 / scale);
      return log(Math.abs(shape) / scale) + (shape - 1) * log((x - location) / scale) - powerAt(x);
    },
    tail: (x, isUpper) => tailAt(powerAt(x), isUpper !== isReversed),
    quantile: (p, isUpper) => location + scale * pow(placeOf(p, isUpper !== isReversed), 1 / shape),
  });
}

/** The probabilities of the logistic distribution. */
export function logisticDistribution(options: LocationScaleOptions = {}): Distribution {
  const [location, scale] = readLocationScale('logisticDistribution', options);
  return continuous({
    low: -Infinity,
    high: Infinity,
    mean: location,
    variance: (scale * scale * Math.PI * Math.PI) / 3,
    logPdf(x) {
      const size = Math.abs(x - location) / scale;
      return -size - 2 * log1p(exp(-size)) - log(scale);
    },
    tail: (x, isUpper) => 1 / (1 + exp((isUpper ? x - location : location - x) / scale)),
    quantile(p, isUpper) {
      const logOdds = p < 0.25 ? log(p / (1 - p)) : log1p((2 * p - 1) / (1 - p));
      return location + scale * (isUpper ? -logOdds : logOdds);
    },
  });
}
