// Logarithms of factorials, in forms that keep their digits where large terms would cancel.
import { log, log1p, logSeriesTail } from '../../core/math/log.js';

export const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** From here on, seven terms of Stirling's series have every digit. */
const STIRLING_FROM = 12;

/** What Stirling's formula lacks of ln Γ(x). */
export function stirlingError(x: number): number {
  let steps = 0;
  for (; x < STIRLING_FROM; x++) steps += (x + 0.5) * log1p(1 / x) - 1;
  const z = 1 / (x * x);
  const late = 1 / 1680 - z * (1 / 1188 - z * (691 / 360360 - z / 156));
  return steps + (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * late))) / x;
}

/** ln Γ(x), for an x above 0. */
export function logGamma(x: number): number {
  return (x - 0.5) * log(x) - x + LOG_ROOT_TWO_PI + stirlingError(x);
}

/** ln Γ(x + step) − ln Γ(x), even for a tiny step or a huge x. */
export function logGammaRise(x: number, step: number): number {
  let shift = 0;
  for (; x < STIRLING_FROM; x++) shift += log1p(step / x);
  const stirling = stirlingError(x + step) - stirlingError(x);
  return (x + step - 0.5) * log1p(step / x) + step * (log(x) - 1) + stirling - shift;
}

/**
 * Loader's k ln(k / mean) + mean − k: how far below its peak a Poisson chance is, as a logarithm.
 * `excess` is k − mean, for a caller that knows it more exactly.
 */
export function deviance(k: number, mean: number, excess = k - mean): number {
  const v = excess / (k + mean);
  const square = v * v;
  if (square < 0.029) return v * (excess + k * square * (2 / 3 + square * logSeriesTail(square)));
  const ratio = k / mean;
  return k * (ratio > 1e-300 && ratio < 1e300 ? log(ratio) : log(k) - log(mean)) - excess;
}
