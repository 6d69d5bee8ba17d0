import { invalidArgument } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import { readOptions, type DataOptions } from '../gaps.js';
import { readWeighted, type Weighted, type WeightOptions } from '../weighted.js';
import { compensatedSum } from './sum.js';

function meanThrough(action: string, data: Weighted, transform: (value: number) => number): number {
  if (data.min < 0) throw invalidArgument(action, 'the values must be 0 or more', data.min);
  return compensatedSum(Float64Array.from(data.values, transform), data.weights) / data.total;
}

const within = ({ min, max }: Weighted, mean: number): number =>
  min === 0 ? 0 : Math.min(Math.max(mean, min), max);

/** The geometric mean, for growth factors and ratios. The values must be 0 or more. */
export function geometricMean<Row = number>(
  data: Iterable<Row>,
  ...rest: DataOptions<Row, WeightOptions>
): number {
  const read = readWeighted('geometricMean', data, readOptions('geometricMean', rest));
  // Against the greatest value, the logarithms are small and so keep more digits.
  const unit = read.min / read.max > 1e-300 ? read.max : 1;
  return within(read, unit * exp(meanThrough('geometricMean', read, (value) => log(value / unit))));
}

/** The harmonic mean, for rates and speeds. The values must be 0 or more. */
export function harmonicMean<Row = number>(
  data: Iterable<Row>,
  ...rest: DataOptions<Row, WeightOptions>
): number {
  const read = readWeighted('harmonicMean', data, readOptions('harmonicMean', rest));
  return within(read, read.min / meanThrough('harmonicMean', read, (value) => read.min / value));
}
