import { quantilesOf } from '../summary/quantile.js';
import type { Weighted } from '../weighted.js';
import type { Mark } from './marks.js';

/** Tukey's box: quartiles, whiskers to the last values within 1.5 boxes of them, and the rest as dots. */
export function boxMarks(data: Weighted, [from, to]: readonly number[]): Mark[] {
  const [q1, median, q3] = quantilesOf(data, [0.25, 0.5, 0.75]);
  const reach = 1.5 * (q3 - q1);
  const outliers = [];
  let [low, high] = [q1, q3];
  for (const value of Array.from(data.values)) {
    if (value < q1 - reach || value > q3 + reach) outliers.push(value);
    else [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  const middle = (from + to) / 2;
  const cap = (to - from) / 5;
  const whisker = (start: number, end: number): Mark => ({
    kind: 'box',
    xs: [middle, middle, middle - cap, middle + cap],
    ys: [start, end, end, end],
  });
  return [
    { kind: 'box', xs: [from, to, to, from, from], ys: [q1, q1, q3, q3, q1], opacity: 0.25 },
    { kind: 'line', xs: [from, to], ys: [median, median] },
    whisker(q1, low),
    whisker(q3, high),
    { kind: 'dots', xs: outliers.map(() => middle), ys: outliers },
  ];
}
