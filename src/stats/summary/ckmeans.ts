import { checkLimit } from '../../core/checks/check.js';
import { readSample } from '../columns.js';
import { readOptions, type DataOptions } from '../gaps.js';
import { notEnoughData } from '../numbers.js';
import { unitFor } from '../weighted.js';

/** The sum of squares within any run of sorted values, from running sums around their median. */
function runCosts(sorted: Float64Array): (from: number, to: number) => number {
  const middle = sorted.length >> 1;
  const unit = unitFor(Math.max(-sorted[0], sorted[sorted.length - 1]));
  const offsetAt = (i: number): number => sorted[i] / unit - sorted[middle] / unit;
  const [sums, squares] = [0, 1].map(() => new Float64Array(sorted.length + 1));
  // Outwards from the middle, so that an outlier costs the runs without it no digits.
  for (let i = middle; i < sorted.length; i++) {
    sums[i + 1] = sums[i] + offsetAt(i);
    squares[i + 1] = squares[i] + offsetAt(i) * offsetAt(i);
  }
  for (let i = middle - 1; i >= 0; i--) {
    sums[i] = sums[i + 1] - offsetAt(i);
    squares[i] = squares[i + 1] - offsetAt(i) * offsetAt(i);
  }
  return (from, to) => {
    const sum = sums[to] - sums[from];
    return squares[to] - squares[from] - (sum * sum) / (to - from);
  };
}

/**
 * Splits values into k groups with the least possible sum of squares within them, as for the classes
 * of a map. The groups and their values are in rising order, and equal values stay together.
 *
 * @example
 * ```ts
 * ckmeans([1, 12, 2, 11, 40], 3); // [[1, 2], [11, 12], [40]]
 * ```
 */
export function ckmeans<Row = number>(
  data: Iterable<Row>,
  k: number,
  ...rest: DataOptions<Row>
): number[][] {
  checkLimit('ckmeans', { k });
  const sorted = Float64Array.from(
    readSample('ckmeans', data, readOptions('ckmeans', rest)).values,
  ).sort();
  const cuts = [...sorted.keys(), sorted.length].filter((i) => sorted[i] !== sorted[i - 1]);
  const last = cuts.length - 1;
  if (k > last) throw notEnoughData('ckmeans', `${k} different values, got ${last}`);
  const cost = runCosts(sorted);

  // By the cut at which they end: the least cost of the groups so far, and where the last one starts.
  let best = Float64Array.from(cuts, (cut) => cut && cost(0, cut));
  const starts = [new Int32Array(cuts.length)];
  for (let groups = 2; groups <= k; groups++) {
    const [before, start] = [best, new Int32Array(cuts.length)];
    best = new Float64Array(cuts.length).fill(Infinity);
    // The best start never moves back as the end moves on, so each half has fewer to try.
    const solve = (low: number, high: number, earliest: number, latest: number): void => {
      if (low > high) return;
      const end = (low + high) >> 1;
      for (let from = earliest; from <= Math.min(latest, end - 1); from++) {
        const total = before[from] + cost(cuts[from], cuts[end]);
        if (total < best[end]) [best[end], start[end]] = [total, from];
      }
      solve(low, end - 1, earliest, start[end]);
      solve(end + 1, high, start[end], latest);
    };
    solve(groups, last, groups - 1, last - 1);
    starts.push(start);
  }

  let end = last;
  const fromTop = starts.reverse().map((start) => {
    const values = [...sorted.subarray(cuts[start[end]], cuts[end])];
    end = start[end];
    return values;
  });
  return fromTop.reverse();
}
