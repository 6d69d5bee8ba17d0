import { checkPositive } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import type { Rng, RngOptions } from '../../core/rng/types.js';
import { checkParameters, readRng } from '../options.js';
import { withFill } from './sampler.js';
import { log1pMinusX } from './special.js';
import type { NumberSampler, Sampler, ShapeScaleOptions } from './types.js';
import { stackNormalLayers, standardExponential, standardNormal } from './ziggurat.js';

/** Options for {@link beta}. */
export interface BetaOptions extends RngOptions {
  /** The shape that pulls values towards 1. */
  readonly alpha: number;
  /** The shape that pulls values towards 0. */
  readonly beta: number;
}

/** Marsaglia and Tsang's method, for a shape of 1 or more. */
function standardGamma(shape: number, rng: Rng): Sampler {
  const d = shape - 1 / 3;
  const c = 1 / (3 * Math.sqrt(d));
  stackNormalLayers();
  return () => {
    for (;;) {
      const x = standardNormal(rng);
      const t = c * x;
      if (t <= -1) continue;
      const u = rng.float();
      const square = x * x;
      // The second test is the paper's, in terms of t, so that it holds for huge shapes.
      if (
        u < 1 - 0.0331 * square * square ||
        log(u) < square / 2 + d * (3 * log1pMinusX(t) - t * t * (3 + t))
      ) {
        return d * (1 + t) * (1 + t) * (1 + t);
      }
    }
  };
}

/** Draws the logarithm of a gamma value, which does not underflow however small the shape is. */
export function logGammaSampler(shape: number, rng: Rng): Sampler {
  const draw = standardGamma(shape < 1 ? shape + 1 : shape, rng);
  return () => log(draw()) - (shape < 1 ? standardExponential(rng) / shape : 0);
}

export function readShapeScale(
  action: string,
  options: ShapeScaleOptions,
): [shape: number, scale: number] {
  checkParameters(action, options, { shape: 'k a alpha', scale: 'rate theta beta xm' });
  const { shape, scale = 1 } = options;
  checkPositive(action, { shape, scale });
  return [shape, scale];
}

export function readBeta(action: string, options: BetaOptions): [alpha: number, beta: number] {
  checkParameters(action, options, { alpha: 'a shape1', beta: 'b shape2' });
  const { alpha, beta } = options;
  checkPositive(action, { alpha, beta });
  return [alpha, beta];
}

/** The gamma distribution, with mean `shape × scale`. */
export function gamma(options: ShapeScaleOptions): NumberSampler {
  const rng = readRng('gamma', options);
  const [shape, scale] = readShapeScale('gamma', options);
  const draw = standardGamma(shape < 1 ? shape + 1 : shape, rng);
  if (shape >= 1) return withFill(() => draw() * scale);
  return withFill(() => draw() * exp(-standardExponential(rng) / shape) * scale);
}

/** The beta distribution, from 0 to 1, with mean `alpha / (alpha + beta)`. */
export function beta(options: BetaOptions): NumberSampler {
  const rng = readRng('beta', options);
  const [alpha, beta] = readBeta('beta', options);
  const least = Math.min(alpha, beta);
  const boost = least < 1 ? 1 : 0;
  const drawAlpha = standardGamma(alpha + boost, rng);
  const drawBeta = standardGamma(beta + boost, rng);
  if (!boost) return withFill(() => 1 / (1 + drawBeta() / drawAlpha()));
  // Gamma draws of a small shape underflow to 0, so their ratio is formed from logarithms.
  const shrink = (shape: number): number => standardExponential(rng) * (least / shape);
  return withFill(
    () => 1 / (1 + exp(log(drawBeta() / drawAlpha()) + (shrink(alpha) - shrink(beta)) / least)),
  );
}
