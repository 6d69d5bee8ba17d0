import { ascendingOrder, type Weighted } from '../weighted.js';

/** Replaces each value by the middle of the weight that it and its equals take up. */
export function ranked(data: Weighted): Weighted {
  const { values, weights } = data;
  const order = ascendingOrder(values);
  const ranks = new Float64Array(order.length);
  let passed = 0;
  for (let start = 0, end = 0; start < order.length;) {
    const before = passed;
    for (; values[order[end]] === values[order[start]]; end++) passed += weights?.[order[end]] ?? 1;
    while (start < end) ranks[order[start++]] = (before + passed) / 2;
  }
  return { ...data, values: ranks, min: ranks[order[0]], max: ranks[order.at(-1)!] };
}

/** Ranks from 1, where equal values share their mean rank, and the sizes of those groups of ties. */
export function midRanks(values: ArrayLike<number>): { ranks: number[]; ties: number[] } {
  const order = ascendingOrder(values);
  const ranks = new Array<number>(order.length).fill(0);
  const ties = [];
  for (let start = 0, end = 0; start < order.length;) {
    while (values[order[end]] === values[order[start]]) end++;
    if (end - start > 1) ties.push(end - start);
    for (const rank = (start + 1 + end) / 2; start < end;) ranks[order[start++]] = rank;
  }
  return { ranks, ties };
}

/** The sum of a function of each tie's size. */
export const overTies = (ties: readonly number[], term: (size: number) => number): number =>
  ties.reduce((sum, size) => sum + term(size), 0);
