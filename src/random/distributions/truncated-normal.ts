import { checkPositive, invalidArgument } from '../../core/checks/check.js';
import type { Rng } from '../../core/rng/types.js';
import { checkParameters, readRng } from '../options.js';
import { readNormal, type NormalOptions } from './normal.js';
import { withFill } from './sampler.js';
import type { NumberSampler, Sampler } from './types.js';
import { stackNormalLayers, standardExponential, standardNormal } from './ziggurat.js';

/** Options for {@link truncatedNormal}. `mean` and `sd` are those of the curve before it is cut. */
export interface TruncatedNormalOptions extends NormalOptions {
  /** The least value. @defaultValue -Infinity */
  readonly min?: number;
  /** The greatest value. @defaultValue Infinity */
  readonly max?: number;
}

export function readTruncatedNormal(
  action: string,
  options: TruncatedNormalOptions,
): Record<'mean' | 'sd' | 'min' | 'max', number> {
  checkParameters(action, options, { min: 'a low lower', max: 'b high upper' });
  const [mean, sd] = readNormal(action, options);
  checkPositive(action, { sd });
  const { min = -Infinity, max = Infinity } = options;
  if (typeof min !== 'number' || typeof max !== 'number' || !(min < max)) {
    throw invalidArgument(action, `min must be a number below max (${max})`, min);
  }
  return { mean, sd, min, max };
}

/** Robert's rejection methods, for a `high` above 0. Each accepts a third of its draws or more. */
function standardTruncated(low: number, high: number, rng: Rng): Sampler {
  const peak = Math.max(low, 0);
  const isFlat = (high - peak) * (high + peak) < 2 && low > -1.5;
  const rate = low / 2 + Math.sqrt((low * low) / 4 + 1);
  return () => {
    for (;;) {
      if (isFlat) {
        const z = low + rng.float() * (high - low);
        if (2 * standardExponential(rng) >= (z - peak) * (z + peak)) return z;
      } else if (low > 0) {
        const z = low + standardExponential(rng) / rate;
        if (z <= high && 2 * standardExponential(rng) >= (z - rate) * (z - rate)) return z;
      } else {
        const z = standardNormal(rng);
        if (z >= low && z <= high) return z;
      }
    }
  };
}

/** Normal values from `min` to `max`, in constant time however far out those lie. */
export function truncatedNormal(options: TruncatedNormalOptions = {}): NumberSampler {
  const rng = readRng('truncatedNormal', options);
  const { mean, sd, min, max } = readTruncatedNormal('truncatedNormal', options);
  stackNormalLayers();
  const [low, high] = [(min - mean) / sd, (max - mean) / sd];
  // Past this many deviations, every value rounds to the nearer end.
  if (low > 1e9 || high < -1e9) return withFill(() => (low > 0 ? min : max));
  const sign = high > 0 ? 1 : -1;
  const draw = sign > 0 ? standardTruncated(low, high, rng) : standardTruncated(-high, -low, rng);
  return withFill(() => Math.min(Math.max(mean + sign * sd * draw(), min), max));
}
