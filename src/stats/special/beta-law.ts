import { exp, expm1 } from '../../core/math/exp.js';
import { log, log1p } from '../../core/math/log.js';
import { invertTail, type PositiveLaw } from './invert.js';
import { deviance, LOG_ROOT_TWO_PI, logGamma, logGammaRise, stirlingError } from './log-gamma.js';
import { normalQuantile } from './normal.js';

/** Beyond odds of e to this power, either way, a tail is a plain power of them. */
export const FAR_LOG_ODDS = 200;

/** DiDonato and Morris's continued fraction for the tail below x, by Steed's method. */
function fraction(a: number, b: number, x: number, y: number, slope: number): number {
  let value = (a / (a + 1)) * (slope + 1);
  let ratio = 0;
  let change = 0;
  for (let n = 1; ; n++) {
    const share = x / (a + (2 * n - 1));
    const part = n * (b - n) * share;
    const numerator = (a + (n - 1)) * share * (a + b + (n - 1)) * part;
    const partial = n + part + ((a + n) / (a + (2 * n + 1))) * (slope + 1 + n * (1 + y));
    const scaled = numerator * ratio;
    ratio = 1 / (partial + scaled);
    change = (n === 1 ? numerator : -change * scaled) * ratio;
    value += change;
    if (!(Math.abs(change) > value * 2e-17)) return value;
  }
}

/** The tail above x for a small a, from the logarithm of that below, whose parts are as small as a. */
function upperOfSmallShape(a: number, b: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = (1 - b) * x; Math.abs(term) > 1e-18; n++, term *= ((n - b) * x) / n) {
    sum += term / (a + n);
  }
  return -expm1(a * log(x) + logGammaRise(b, a) - logGammaRise(1, a) + log1p(a * sum));
}

/** A tail on either side of x, for an x below the middle of the distribution. */
function fromBelow(lower: number, isUpper: boolean, a: number, b: number, x: number): number {
  if (!isUpper) return Math.min(lower, 1);
  return lower > 0.98 && a < 1 ? upperOfSmallShape(a, b, x) : 1 - lower;
}

/**
 * The beta distribution, whose tails are the regularised incomplete beta function. A place is given
 * as x with y = 1 − x, or as the odds x / y, so that no digit is lost near either end.
 */
export class BetaLaw implements PositiveLaw {
  readonly #a: number;
  readonly #b: number;
  readonly #logPeak: number;
  #logBeta: number | undefined;

  constructor(a: number, b: number) {
    this.#a = a;
    this.#b = b;
    const stirling = stirlingError(a + b) - stirlingError(a) - stirlingError(b);
    this.#logPeak = log(a * (b / (a + b))) / 2 - LOG_ROOT_TWO_PI + stirling;
  }

  /** The logarithm of the beta function of the two shapes. */
  get logBeta(): number {
    const [least, most] = [Math.min(this.#a, this.#b), Math.max(this.#a, this.#b)];
    return (this.#logBeta ??= logGamma(least) - logGammaRise(most, least));
  }

  /** The logarithm of x^a y^b / B(a, b). */
  logHeightAt(x: number, y: number): number {
    const total = this.#a + this.#b;
    const slope = this.#slopeAt(x, y);
    return (
      this.#logPeak - deviance(this.#a, total * x, slope) - deviance(this.#b, total * y, -slope)
    );
  }

  tailAt(x: number, y: number, isUpper: boolean, height?: number): number {
    if (!(x > 0 && y > 0)) return x > 0 === isUpper ? 0 : 1;
    const a = this.#a;
    const b = this.#b;
    const slope = this.#slopeAt(x, y);
    height ??= exp(this.logHeightAt(x, y));
    if (x * (b + 1) < y * (a + 1)) {
      return fromBelow(height && height / fraction(a, b, x, y, slope), isUpper, a, b, x);
    }
    return fromBelow(height && height / fraction(b, a, y, x, -slope), !isUpper, b, a, y);
  }

  logHeight(odds: number): number {
    return this.logHeightAt(odds / (1 + odds), 1 / (1 + odds));
  }

  slope(odds: number): number {
    return (this.#a - this.#b * odds) / (1 + odds);
  }

  tail(odds: number, isUpper: boolean, height?: number): number {
    return this.tailAt(odds / (1 + odds), 1 / (1 + odds), isUpper, height);
  }

  /** As `logHeight`, from the logarithm of far odds, which a double may be unable to hold. */
  farLogHeight(logOdds: number): number {
    return (logOdds < 0 ? this.#a : -this.#b) * logOdds - this.logBeta;
  }

  /** As `tail`, from the logarithm of far odds. */
  farTail(logOdds: number, isUpper: boolean): number {
    const logTail = this.farLogHeight(logOdds) - log(logOdds < 0 ? this.#a : this.#b);
    return logOdds > 0 === isUpper ? exp(logTail) : -expm1(logTail);
  }

  /** The logarithm of the odds with a tail of p, where the law is a plain power towards one end. */
  #logOddsByPower(p: number, isUpper: boolean, isUpperEnd: boolean): number {
    const shape = isUpperEnd ? this.#b : this.#a;
    const logTail = isUpper === isUpperEnd ? log(p) : log1p(-p);
    return ((isUpperEnd ? -1 : 1) * (logTail + log(shape) + this.logBeta)) / shape;
  }

  /** The logarithm of the odds with a tail of p, if those are far. Otherwise undefined. */
  farQuantile(p: number, isUpper: boolean): number | undefined {
    // Only a tiny shape or a tiny tail reaches so far, so the logarithms can usually be spared.
    if (Math.min(this.#a, this.#b) >= 0.5 && p > 1e-30 && p < 1) return undefined;
    const low = this.#logOddsByPower(p, isUpper, false);
    const high = this.#logOddsByPower(p, isUpper, true);
    if (low < -FAR_LOG_ODDS) return low;
    return high > FAR_LOG_ODDS ? high : undefined;
  }

  /** The odds with a tail of p, where those are not far. */
  quantile(p: number, isUpper: boolean, start?: number): number {
    if (p > 0.5) return this.quantile(1 - p, !isUpper, start);
    const guess = start ?? exp(Math.min(Math.max(this.#guessLogOdds(p, isUpper), -600), 600));
    return invertTail(this, p, isUpper, guess);
  }

  #guessLogOdds(p: number, isUpper: boolean): number {
    const a = this.#a;
    const b = this.#b;
    if (a >= 1 && b >= 1) {
      // Carter's approximation, 26.5.22 in Abramowitz and Stegun.
      const z = isUpper ? normalQuantile(p) : -normalQuantile(p);
      const [overA, overB] = [1 / (2 * a - 1), 1 / (2 * b - 1)];
      const h = 2 / (overA + overB);
      const lambda = (z * z - 3) / 6;
      const w = (z * Math.sqrt(h + lambda)) / h - (overB - overA) * (lambda + 5 / 6 - 2 / (3 * h));
      return log(a / b) - 2 * w;
    }
    const middle = log((a + 1) / (b + 1));
    const low = this.#logOddsByPower(p, isUpper, false);
    return low < middle ? low : Math.max(this.#logOddsByPower(p, isUpper, true), middle);
  }

  #slopeAt(x: number, y: number): number {
    const total = this.#a + this.#b;
    return x < y ? this.#a - total * x : total * y - this.#b;
  }
}
