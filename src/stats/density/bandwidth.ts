import { checkOneOf } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import { deviationOf } from '../summary/moments.js';
import { quantilesOf } from '../summary/quantile.js';
import type { Weighted } from '../weighted.js';

/** A rule of thumb for the bandwidth: R's `nrd0` (Silverman) or `nrd` (Scott). */
export type BandwidthRule = 'silverman' | 'scott';

export function automaticBandwidth(data: Weighted, rule: BandwidthRule): number {
  checkOneOf('kde', { bandwidth: rule }, ['silverman', 'scott']);
  const sd = deviationOf(data, { population: data.count <= 1 });
  const [q1, q3] = quantilesOf(data, [0.25, 0.75]);
  // Where a spread is 0 the next stands in for it, as in R.
  const spread = Math.min(sd, (q3 - q1) / 1.34) || sd || Math.abs(data.min) || 1;
  return (rule === 'scott' ? 1.06 : 0.9) * spread * exp(-log(data.count) / 5);
}
