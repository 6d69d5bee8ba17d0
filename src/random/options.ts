import { invalidArgument } from '../core/checks/check.js';
import { defaultRng } from '../core/rng/default.js';
import type { Rng, RngOptions } from '../core/rng/types.js';

/** The generator of a call. It refuses `normal(5, 2)`, which would quietly use the defaults. */
export function readRng(action: string, options: RngOptions): Rng {
  if (typeof options !== 'object' || !options || 'uint32' in options) {
    throw invalidArgument(action, 'expected options', options);
  }
  const { rng = defaultRng() } = options;
  if (!rng?.uint32) throw invalidArgument(action, 'rng must be an Rng', rng);
  return rng;
}
