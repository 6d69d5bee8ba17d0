import { invalidArgument } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import { checkRange } from '../../random/range.js';
import { checkCells, evenSteps } from '../grid.js';
import { readNumbers, type Numbers } from '../numbers.js';
import { countUpTo } from '../search.js';
import { readWeighted, type Weighted, type WeightOptions } from '../weighted.js';
import { quantilesOf } from './quantile.js';

/** Options for {@link histogram}. */
export interface HistogramOptions extends WeightOptions {
  /** The number of bins, or their edges in rising order. By default it follows from the data. */
  readonly bins?: number | Numbers;
  /** The first edge. By default, the least value. */
  readonly min?: number;
  /** The last edge. By default, the greatest value. */
  readonly max?: number;
}

/** A bin of a histogram. */
export interface Bin {
  /** Its lower edge, which is included. */
  from: number;
  /** Its upper edge, which only the last bin includes. */
  to: number;
  /** The number, or the weight, of its values. */
  count: number;
  /** Its height, when the area of all the bins is 1. */
  density: number;
}

/** The greater of Sturges's number and Freedman and Diaconis's, which is held to 2√n. */
function automaticCount(data: Weighted, span: number): number {
  const n = data.values.length;
  const [q1, q3] = quantilesOf(data, [0.25, 0.75]);
  const bySpread = (span / (2 * (q3 - q1))) * exp(log(n) / 3) || 0;
  const sturges = 33 - Math.clz32(n - 1);
  return Math.max(sturges, Math.ceil(Math.min(bySpread, 2 * Math.sqrt(n))));
}

function edgesFor(data: Weighted, options: HistogramOptions): number[] {
  if (typeof options.bins === 'object') {
    const edges = Array.from(readNumbers('histogram', options.bins, 2).values);
    const fault = edges.find((edge, i) => edge <= edges[i - 1]);
    if (fault !== undefined) throw invalidArgument('histogram', 'the edges must rise', fault);
    return edges;
  }
  const { min = Math.min(data.min, options.max ?? Infinity), max = Math.max(data.max, min) } =
    options;
  checkRange('histogram', min, max);
  const { bins = min < max ? automaticCount(data, max - min) : 1 } = options;
  checkCells('histogram', { bins });
  const margin = min < max ? 0 : Math.max(0.5, Math.abs(min) * 1e-9);
  // Edges that round to the same double would make bins of no width.
  return [...new Set(evenSteps(min - margin, max + margin, bins + 1))];
}

/** Counts values in bins. Values outside the edges are left out. */
export function histogram(data: Numbers, options: HistogramOptions = {}): Bin[] {
  const read = readWeighted('histogram', data, options);
  const { values, weights, weightUnit } = read;
  const edges = edgesFor(read, options);
  const last = edges.length - 1;
  const counts = new Float64Array(last);
  const binsPerUnit = last / (edges[last] - edges[0]);
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < edges[0] || value > edges[last]) continue;
    // A guess that is right for even bins, but for rounding.
    let bin = Math.min(((value - edges[0]) * binsPerUnit) >>> 0, last - 1);
    if (value < edges[bin] || value >= edges[bin + 1]) {
      bin = Math.min(countUpTo(edges, value), last) - 1;
    }
    const weight = weights ? weights[i] : 1;
    counts[bin] += weight;
    total += weight;
  }
  return Array.from(counts, (count, i) => ({
    from: edges[i],
    to: edges[i + 1],
    count: count * weightUnit,
    density: count && count / total / (edges[i + 1] - edges[i]),
  }));
}
