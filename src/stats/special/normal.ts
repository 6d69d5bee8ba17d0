// The standard normal distribution. Its middle is read from tables of Taylor coefficients, which are
// worked out on first use from the slower formulas that also serve for the tails.
import { exp, expOfSum } from '../../core/math/exp.js';
import { productError } from '../../core/math/float.js';
import { log } from '../../core/math/log.js';
import { LOG_ROOT_TWO_PI } from './log-gamma.js';

const PEAK = 0.3989422804014327;
const TERMS = 11;

const TAIL_STEPS = 32;
const TAIL_END = 8;
const QUANTILE_STEPS = 512;
const QUANTILE_START = 0.03125;

let tailTable: Float64Array | undefined;
let quantileTable: Float64Array | undefined;

export function normalDensity(z: number): number {
  const square = z * z;
  return square < 1500 ? PEAK * expOfSum(-square / 2, -productError(z, z, square) / 2) : 0;
}

/** The tail over the density, by Laplace's continued fraction, for a z of 1 or more. */
function millsRatio(z: number): number {
  let rest = 0;
  for (let n = Math.ceil(10 + 420 / (z * z)); n > 0; n--) rest = n / (z + rest);
  return 1 / (z + rest);
}

function slowTail(z: number): number {
  if (z >= 1) return normalDensity(z) * millsRatio(z);
  let sum = 0;
  for (let n = 1, term = z; term > 1e-18; n += 2, term *= (z * z) / n) sum += term;
  return 0.5 - normalDensity(z) * sum;
}

function polynomialAt(table: Float64Array, row: number, h: number): number {
  const i = row * TERMS;
  const h2 = h * h;
  const h4 = h2 * h2;
  const low = table[i + 1] + h * table[i + 2] + h2 * (table[i + 3] + h * table[i + 4]);
  const middle = table[i + 5] + h * table[i + 6] + h2 * (table[i + 7] + h * table[i + 8]);
  return table[i] + h * (low + h4 * (middle + h4 * (table[i + 9] + h * table[i + 10])));
}

function tabulateTail(): Float64Array {
  const table = new Float64Array((TAIL_STEPS * TAIL_END + 1) * TERMS);
  for (let i = 0; i < table.length; i += TERMS) {
    const z = i / TERMS / TAIL_STEPS;
    table[i] = slowTail(z);
    table[i + 1] = -normalDensity(z);
    // The tail Q obeys Q″ = −z Q′.
    for (let n = 2; n < TERMS; n++) {
      table[i + n] = -(z * (n - 1) * table[i + n - 1] + (n - 2) * table[i + n - 2]) / (n * (n - 1));
    }
  }
  return table;
}

/** The chance of a value above z. */
export function normalTail(z: number): number {
  const size = Math.abs(z);
  const row = (size * TAIL_STEPS + 0.5) | 0;
  const tail =
    size < TAIL_END
      ? polynomialAt((tailTable ??= tabulateTail()), row, size - row / TAIL_STEPS)
      : slowTail(size);
  return z < 0 ? 1 - tail : tail;
}

/** The logarithm of {@link normalTail}, which goes on where that underflows. */
export function logNormalTail(z: number): number {
  if (z < TAIL_END) return log(normalTail(z));
  return log(millsRatio(z)) - (z * z) / 2 - LOG_ROOT_TWO_PI;
}

/** Hastings's guess, which is within 0.0005, and then one step of the inverse's Taylor series. */
function slowUpperQuantile(p: number): number {
  if (p === 0) return Infinity;
  const logP = log(p);
  const t = Math.sqrt(-2 * logP);
  const z =
    t -
    (2.515517 + t * (0.802853 + t * 0.010328)) /
      (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  const square = z * z;
  const u =
    p > 1e-300
      ? (normalTail(z) - p) / normalDensity(z)
      : millsRatio(z) - exp(logP + square / 2 + LOG_ROOT_TWO_PI);
  const fifth = (7 + square * (46 + 24 * square)) / 120;
  const third = (1 + 2 * square) / 6 + u * ((z * (7 + 6 * square)) / 24 + u * fifth);
  return z + u * (1 + u * (z / 2 + u * third));
}

function tabulateQuantile(): Float64Array {
  const table = new Float64Array((QUANTILE_STEPS / 2 + 1) * TERMS);
  for (let row = QUANTILE_START * QUANTILE_STEPS; row <= QUANTILE_STEPS / 2; row++) {
    const z = 2 * row === QUANTILE_STEPS ? 0 : -slowUpperQuantile(row / QUANTILE_STEPS);
    // The quantile w has the slope g = 1 / density, and g′ = w g².
    const [w, g, squared]: number[][] = [[z], [1 / normalDensity(z)], []];
    const product = (a: number[], b: number[], n: number): number =>
      a.reduce((sum, value, k) => (k <= n ? sum + value * b[n - k] : sum), 0);
    for (let n = 0; n < TERMS - 1; n++) {
      w.push(g[n] / (n + 1));
      squared.push(product(g, g, n));
      g.push(product(w, squared, n) / (n + 1));
    }
    table.set(w, row * TERMS);
  }
  return table;
}

/** The z below which the share p lies. */
export function normalQuantile(p: number): number {
  const tail = Math.min(p, 1 - p);
  const row = (tail * QUANTILE_STEPS + 0.5) | 0;
  const z =
    tail >= QUANTILE_START
      ? polynomialAt((quantileTable ??= tabulateQuantile()), row, tail - row / QUANTILE_STEPS)
      : -slowUpperQuantile(tail);
  return p > 0.5 ? -z : z;
}
