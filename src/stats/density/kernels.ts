import { checkOneOf } from '../../core/checks/check.js';
import { exp } from '../../core/math/exp.js';
import { countUpTo } from '../search.js';

/** The shape that {@link kde} puts on each value. */
export type KernelName =
  'gaussian' | 'epanechnikov' | 'triangular' | 'uniform' | 'biweight' | 'triweight';

/** A kernel from −1 to 1, with area 1. */
export interface Kernel {
  /** How many standard deviations lie between 0 and 1. */
  readonly reach: number;
  pdf(u: number): number;
  cdf(u: number): number;
  quantile(p: number): number;
}

const arch = (u: number): number => 1 - u * u;

/** Each kernel's height, to any scale, and its reach squared. The Gaussian is cut at 6 deviations. */
const SHAPES: Readonly<Record<KernelName, readonly [(u: number) => number, number]>> = {
  gaussian: [(u) => exp(-18 * u * u), 36],
  epanechnikov: [arch, 5],
  triangular: [(u) => 1 - Math.abs(u), 6],
  uniform: [() => 1, 3],
  biweight: [(u) => arch(u) * arch(u), 7],
  triweight: [(u) => arch(u) * arch(u) * arch(u), 9],
};

/** The steps of a table between 0 and 1. */
const STEPS = 2048;

const tabulated: Partial<Record<KernelName, Kernel>> = {};

/** Tables give every kernel a cdf and its inverse, and cost far less than exp. */
function tabulate([shape, squaredReach]: (typeof SHAPES)[KernelName]): Kernel {
  const heights = Float64Array.from({ length: 2 * STEPS + 1 }, (_, i) => shape(i / STEPS - 1));
  let area = 0;
  const areas = heights.map((height, i) => (area += i && (height + heights[i - 1]) / 2 / STEPS));
  for (const table of [heights, areas]) table.forEach((value, i) => (table[i] = value / area));
  const read = (table: Float64Array, u: number): number => {
    const place = (u + 1) * STEPS;
    if (!(place > 0 && place < 2 * STEPS)) return table[place > 0 ? 2 * STEPS : 0];
    const i = place | 0;
    return table[i] + (place - i) * (table[i + 1] - table[i]);
  };
  return {
    reach: Math.sqrt(squaredReach),
    pdf: (u) => read(heights, u),
    cdf: (u) => read(areas, u),
    quantile(p) {
      const i = countUpTo(areas, p) - 1;
      return (i + (p - areas[i]) / (areas[i + 1] - areas[i])) / STEPS - 1;
    },
  };
}

export function kernelNamed(kernel: KernelName): Kernel {
  checkOneOf('kde', { kernel }, Object.keys(SHAPES));
  return (tabulated[kernel] ??= tabulate(SHAPES[kernel]));
}
