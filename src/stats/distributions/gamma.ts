import { log } from '../../core/math/log.js';
import { readShapeScale } from '../../random/distributions/gamma.js';
import {
  readDegrees,
  type DegreesOfFreedomOptions,
} from '../../random/distributions/sampling-laws.js';
import type { ShapeScaleOptions } from '../../random/distributions/types.js';
import { GammaLaw } from '../special/gamma-law.js';
import { continuous, type Distribution } from './distribution.js';

/** The logarithm of a density at an end from which it goes as a power, `shape` − 1, of the distance. */
export function logPdfAtEnd(shape: number, densityIfLevel: number): number {
  return shape === 1 ? log(densityIfLevel) : (1 - shape) * Infinity;
}

/** The probabilities of the gamma distribution. */
export function gammaDistribution(options: ShapeScaleOptions): Distribution {
  const [shape, scale] = readShapeScale('gammaDistribution', options);
  const law = new GammaLaw(shape);
  return continuous({
    low: 0,
    high: Infinity,
    mean: shape * scale,
    variance: shape * scale * scale,
    logPdf(x) {
      if (x === 0) return logPdfAtEnd(shape, 1 / scale);
      return x / scale < Infinity ? law.logHeight(x / scale) - log(x) : -Infinity;
    },
    tail: (x, isUpper) => law.tail(x / scale, isUpper),
    quantile: (p, isUpper) => law.quantile(p, isUpper) * scale,
  });
}

/** The probabilities of the chi-squared distribution. */
export function chiSquaredDistribution(options: DegreesOfFreedomOptions): Distribution {
  return gammaDistribution({ shape: readDegrees('chiSquaredDistribution', options) / 2, scale: 2 });
}
