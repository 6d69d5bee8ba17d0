import { invalidArgument } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { log } from '../../core/math/log.js';
import { checkRange } from '../../random/range.js';
import { checkCells, evenSteps } from '../grid.js';
import { checkEnough, type Numbers } from '../numbers.js';
import type { Weighted } from '../weighted.js';
import { quantilesOf } from './quantile.js';

/** With more steps of the data's grid in a bin, one more or less makes no visible spike. */
const STEPS_THAT_SHOW = 50;

/** The greater of Sturges's number and Freedman and Diaconis's, which is held to 2√n. */
function automaticCount(data: Weighted, span: number): number {
  const n = data.values.length;
  checkEnough('histogram', n, 1);
  const [q1, q3] = quantilesOf(data, [0.25, 0.75]);
  const bySpread = (span / (2 * (q3 - q1))) * exp(log(n) / 3) || 0;
  const sturges = 33 - Math.clz32(n - 1);
  return Math.max(sturges, Math.ceil(Math.min(bySpread, 2 * Math.sqrt(n))));
}

/** The step that all values lie apart by, as whole numbers and ratings do, if it is above `least`. */
function gridStep({ values, min, max }: Weighted, least: number): number | undefined {
  const span = max - min;
  let steps = 1;
  for (let i = 0; i < values.length; i++) {
    const place = ((values[i] - min) / span) * steps;
    const rounding = ((Math.abs(values[i]) + Math.abs(min)) / span) * steps * 1e-14;
    // The value divides a step further, into the fewest parts that put it on the grid.
    let parts = 1;
    while (Math.abs(place * parts - Math.round(place * parts)) > rounding * parts) {
      if (span / (steps * ++parts) < least) return undefined;
    }
    steps *= parts;
  }
  return span / steps;
}

/** Bins that each hold as many places of the grid. Where it can be done, the last is full too. */
function edgesOnGrid({ min, max }: Weighted, step: number, count: number): number[] {
  const places = Math.round((max - min) / step) + 1;
  const wanted = Math.ceil(places / count);
  const widths = [0, -1, 1, -2, 2].map((change) => wanted + change);
  const isNear = (width: number): boolean => width > 0 && Math.abs(width - wanted) <= wanted / 2;
  const width = widths.find((each) => isNear(each) && places % each === 0) ?? wanted;
  const bins = Math.ceil(places / width);
  return evenSteps(min, min + bins * width * step, bins + 1);
}

/** Three tenths must be 0.3, as it is in the data, and not 0.30000000000000004. */
function asDecimals(edges: number[]): number[] {
  const size = Math.max(-edges[0], edges.at(-1)!);
  const decimals = 13 - Number(size.toExponential().split('e')[1]);
  if (!(decimals >= 0 && decimals <= 100) || edges[1] - edges[0] < size * 1e-9) return edges;
  return edges.map((edge, i) => {
    const rounded = Number(edge.toFixed(decimals)) + 0;
    const isEnd = i === 0 || i === edges.length - 1;
    return isEnd || Math.abs(rounded - edge) > size * 1e-15 ? edge : rounded;
  });
}

function givenEdges(bins: Numbers): number[] {
  const edges = Array.from(bins ?? []);
  if (edges.length < 2)
    throw invalidArgument('histogram', 'bins needs 2 edges or more', edges.length);
  const fault = edges.findIndex(
    (edge, i) => typeof edge !== 'number' || !(i ? edge > edges[i - 1] : edge < Infinity),
  );
  if (fault >= 0) throw invalidArgument('histogram', 'the edges must rise', edges[fault]);
  return edges;
}

export function edgesFor(
  data: Weighted,
  options: { bins?: number | Numbers; min?: number; max?: number },
): number[] {
  if (typeof options.bins === 'object') return givenEdges(options.bins);
  if (options.min === undefined || options.max === undefined)
    checkEnough('histogram', data.values.length, 1);
  const { min = Math.min(data.min, options.max ?? Infinity), max = Math.max(data.max, min) } =
    options;
  checkRange('histogram', min, max);
  const { bins = min < max ? automaticCount(data, max - min) : 1 } = options;
  checkCells('histogram', { bins });
  const isFree = [options.bins, options.min, options.max].every((given) => given === undefined);
  const step =
    isFree &&
    min < max &&
    max - min < 1e300 &&
    gridStep(data, (max - min) / bins / STEPS_THAT_SHOW);
  const margin = min < max ? 0 : Math.max(0.5, Math.abs(min) * 1e-9);
  const edges = step
    ? edgesOnGrid(data, step, bins)
    : evenSteps(min - margin, max + margin, bins + 1);
  // Edges that round to the same double would make bins of no width.
  return [...new Set(asDecimals(edges))];
}
