import { exp, expm1 } from '../../core/math/exp.js';
import { log, log1p } from '../../core/math/log.js';
import { invertTail, type PositiveLaw } from './invert.js';
import { deviance, LOG_ROOT_TWO_PI, logGammaRise, stirlingError } from './log-gamma.js';
import { normalDensity, normalQuantile, normalTail } from './normal.js';

/** The series and the fraction take some √shape terms, so greater shapes use Temme's expansion. */
const HUGE_SHAPE = 1e6;

/** The gamma distribution of scale 1. Its tails are the regularised incomplete gamma functions. */
export class GammaLaw implements PositiveLaw {
  readonly #shape: number;
  readonly #logPeak: number;
  #logFactorial: number | undefined;

  constructor(shape: number) {
    this.#shape = shape;
    this.#logPeak = log(shape) / 2 - LOG_ROOT_TWO_PI - stirlingError(shape);
  }

  logHeight(x: number): number {
    return this.#logPeak - deviance(this.#shape, x);
  }

  slope(x: number): number {
    return this.#shape - x;
  }

  tail(x: number, isUpper: boolean, height?: number): number {
    const shape = this.#shape;
    if (!(x > 0 && x < Infinity)) return x > 0 === isUpper ? 0 : 1;
    if (shape > HUGE_SHAPE) return this.#tailOfHugeShape(x, isUpper);
    height ??= exp(this.logHeight(x));
    // The series is the quicker, and is used as long as one less its sum keeps enough digits.
    if (x > shape + (isUpper && shape < 1 ? 1 : 2.5)) {
      const upper = height && height / this.#fraction(x);
      return isUpper ? upper : 1 - upper;
    }
    const lower = Math.min(height * this.#series(x), 1);
    if (!isUpper) return lower;
    return lower > 0.98 && shape < 1 ? this.#upperOfSmallShape(x) : 1 - lower;
  }

  /** The x with a tail of p. */
  quantile(p: number, isUpper: boolean): number {
    if (p > 0.5) return this.quantile(1 - p, !isUpper);
    if (p === 0) return isUpper ? Infinity : 0;
    const shape = this.#shape;
    // Near 0 the lower tail is x^shape / shape!, and it is never more.
    const atLeast = exp(((isUpper ? log1p(-p) : log(p)) + this.#logShapeFactorial()) / shape);
    if (atLeast < 1e-100) return atLeast;
    // Wilson and Hilferty: the cube root is nearly normal.
    const z = isUpper ? -normalQuantile(p) : normalQuantile(p);
    const root = 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape));
    return invertTail(this, p, isUpper, Math.max(atLeast, shape * root * root * root));
  }

  #logShapeFactorial(): number {
    return (this.#logFactorial ??= logGammaRise(1, this.#shape));
  }

  #series(x: number): number {
    let divisor = this.#shape;
    let term = 1 / divisor;
    let sum = term;
    while (term > sum * 1e-17) sum += term *= x / ++divisor;
    return sum;
  }

  /** Legendre's continued fraction, by Steed's method, which sums the changes of its convergents. */
  #fraction(x: number): number {
    const shape = this.#shape;
    let partial = x - shape + 3;
    let ratio = 1 / partial;
    let change = (shape - 1) * ratio;
    let value = partial - 2 + change;
    for (let n = 2; Math.abs(change) > value * 1e-17; n++) {
      const numerator = n * (shape - n) * ratio;
      partial += 2;
      ratio = 1 / (partial + numerator);
      change *= -numerator * ratio;
      value += change;
    }
    return value;
  }

  /** From the logarithm of the lower tail, every part of which is as small as the shape. */
  #upperOfSmallShape(x: number): number {
    const shape = this.#shape;
    let sum = 0;
    for (let n = 1, term = -x; Math.abs(term) > 1e-18; term *= -x / ++n) sum += term / (shape + n);
    return -expm1(shape * log(x) - this.#logShapeFactorial() + log1p(shape * sum));
  }

  #tailOfHugeShape(x: number, isUpper: boolean): number {
    const shape = this.#shape;
    const z = Math.sign(x - shape) * Math.sqrt(2 * deviance(shape, x));
    const sign = isUpper ? 1 : -1;
    if (Math.abs(z) > 39) return normalTail(sign * z);
    const eta = z / Math.sqrt(shape);
    const late = 1 / 864 + eta * (1 / 2835 + eta * (-139 / 777600 + eta / 25515));
    const first = -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta * late));
    const second = -1 / 540 + eta * (-1 / 288 + eta / 378);
    return (
      normalTail(sign * z) + (sign * normalDensity(z) * (first + second / shape)) / Math.sqrt(shape)
    );
  }
}
