import { checkFinite, checkPositive } from '../../core/checks/check.js';
import { log } from '../../core/math/log.js';
import type { Rng } from '../../core/rng/types.js';
import { checkParameters, readRng } from '../options.js';
import { withFill } from './sampler.js';
import type { LocationScaleOptions, NumberSampler } from './types.js';
import { stackNormalLayers, standardExponential, standardNormal } from './ziggurat.js';

export function readLocationScale(
  action: string,
  options: LocationScaleOptions,
): [location: number, scale: number] {
  checkParameters(action, options, { location: 'loc mu x0 a', scale: 'gamma s b' });
  const { location = 0, scale = 1 } = options;
  checkFinite(action, { location });
  checkPositive(action, { scale });
  return [location, scale];
}

function shifted(
  action: string,
  options: LocationScaleOptions,
  draw: (rng: Rng) => number,
): NumberSampler {
  const rng = readRng(action, options);
  const [location, scale] = readLocationScale(action, options);
  return withFill(() => location + scale * draw(rng));
}

/** Cauchy's distribution, whose tails are so heavy that it has no mean. */
export function cauchy(options: LocationScaleOptions = {}): NumberSampler {
  stackNormalLayers();
  // The ratio of two normals needs no tangent, which would differ between engines.
  return shifted('cauchy', options, (rng) => standardNormal(rng) / standardNormal(rng));
}

/** The logistic distribution. */
export function logistic(options: LocationScaleOptions = {}): NumberSampler {
  return shifted('logistic', options, (rng) =>
    log(standardExponential(rng) / standardExponential(rng)),
  );
}
