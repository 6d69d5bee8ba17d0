import { checkFinite, checkPositive } from '../../core/checks/check.js';
import { log } from '../../core/math/log.js';
import type { Rng } from '../../core/rng/types.js';
import { readRng } from '../options.js';
import type { LocationScaleOptions, Sampler } from './types.js';
import { stackNormalLayers, standardExponential, standardNormal } from './ziggurat.js';

function shifted(
  action: string,
  options: LocationScaleOptions,
  draw: (rng: Rng) => number,
): Sampler {
  const rng = readRng(action, options);
  const { location = 0, scale = 1 } = options;
  checkFinite(action, { location });
  checkPositive(action, { scale });
  return () => location + scale * draw(rng);
}

/** Cauchy's distribution, whose tails are so heavy that it has no mean. */
export function cauchy(options: LocationScaleOptions = {}): Sampler {
  stackNormalLayers();
  // The ratio of two normals needs no tangent, which would differ between engines.
  return shifted('cauchy', options, (rng) => standardNormal(rng) / standardNormal(rng));
}

/** The logistic distribution. */
export function logistic(options: LocationScaleOptions = {}): Sampler {
  return shifted('logistic', options, (rng) =>
    log(standardExponential(rng) / standardExponential(rng)),
  );
}
