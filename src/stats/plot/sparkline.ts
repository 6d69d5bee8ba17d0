import { checkLimit } from '../../core/checks/check.js';
import { isMap } from '../../core/values/kind.js';
import { checkRange } from '../../random/range.js';
import { readNumbers, type Numbers } from '../numbers.js';
import { mean } from '../summary/sum.js';
import { readShape, type Plottable } from './shape.js';

const BARS = '▁▂▃▄▅▆▇█';

/** Options for {@link sparkline}. */
export interface SparklineOptions {
  /** The value of the lowest bar. By default, the least value, or 0 for a distribution. */
  readonly min?: number;
  /** The value of the highest bar. By default, the greatest value. */
  readonly max?: number;
  /** The most bars; neighbours are averaged to fit. By default 64 for a curve, else no limit. */
  readonly width?: number;
}

/** The heights to draw, and the options that suit their kind. */
function readHeights(data: Numbers | Plottable): [number[], SparklineOptions] {
  const isList = typeof data === 'object' && data && Symbol.iterator in data;
  const input = isList && !isMap(data) ? [...data] : data;
  if (Array.isArray(input) && typeof input[0] !== 'object') {
    return [readNumbers('sparkline', input as number[]).values as number[], {}];
  }
  const { ys, xs, bins } = readShape('sparkline', input as Plottable);
  return [ys, { min: 0, width: xs && !bins ? 64 : Infinity }];
}

function averaged(values: number[], width: number): number[] {
  const start = (bar: number): number => Math.floor((bar * values.length) / width);
  return Array.from({ length: width }, (_, bar) => mean(values.slice(start(bar), start(bar + 1))));
}

/**
 * Draws values, a density, a histogram or categories as a line of bars, for a terminal.
 *
 * @example
 * ```ts
 * sparkline([0, 1, 4, 7]); // '▁▂▅█'
 * ```
 */
export function sparkline(data: Numbers | Plottable, options: SparklineOptions = {}): string {
  const [heights, defaults] = readHeights(data);
  const { width = defaults.width ?? Infinity } = options;
  checkLimit('sparkline', { width });
  const values = heights.length > width ? averaged(heights, width) : heights;
  const extent = readNumbers('sparkline', values);
  const {
    min = Math.min(extent.min, defaults.min ?? Infinity, options.max ?? Infinity),
    max = Math.max(extent.max, min),
  } = options;
  checkRange('sparkline', min, max);
  // Halves, so that the range of huge values stays finite.
  const range = max / 2 - min / 2 || 1;
  const height = (value: number): number => Math.min(Math.max((value / 2 - min / 2) / range, 0), 1);
  return values.map((value) => BARS[Math.round(height(value) * (BARS.length - 1))]).join('');
}
