import { checkPeerNames, invalidArgument, type PeerNames } from '../core/checks/check.js';
import { defaultRng } from '../core/rng/default.js';
import type { Rng, RngOptions } from '../core/rng/types.js';

/** Refuses `normal(5, 2)` and `normal({ mu: 5 })`, which would quietly use the defaults. */
export function checkParameters(action: string, options: object, peerNames?: PeerNames): void {
  if (typeof options !== 'object' || !options || 'uint32' in options || 0 in options) {
    throw invalidArgument(action, 'expected options', options);
  }
  checkPeerNames(action, options, peerNames);
}

/** The generator of a call. */
export function readRng(action: string, options: RngOptions): Rng {
  checkParameters(action, options, { rng: 'seed' });
  const { rng = defaultRng() } = options;
  if (!rng?.uint32) throw invalidArgument(action, 'expected an rng', rng);
  return rng;
}
