import { midRanks, overTies } from './ranks.js';

/** What Kendall's τ and its test are made from. */
export interface Concordance {
  /** τ-b, which allows for ties. */
  readonly tau: number;
  /** The pairs that are in the same order in both lists, less those in opposite orders. */
  readonly score: number;
  readonly xTies: number[];
  readonly yTies: number[];
}

export const pairsOf = (count: number): number => (count * (count - 1)) / 2;

/** Counts the pairs in time n log n, with a Fenwick tree over the ranks of y. */
export function concordance(xs: ArrayLike<number>, ys: ArrayLike<number>): Concordance {
  const [x, y] = [midRanks(xs), midRanks(ys)];
  const { length } = xs;
  const order = x.ranks.map((_, i) => i).sort((a, b) => x.ranks[a] - x.ranks[b]);
  const tree = new Float64Array(length + 1);

  function seenUpTo(rank: number): number {
    let count = 0;
    for (let i = rank; i > 0; i -= i & -i) count += tree[i];
    return count;
  }

  let score = 0;
  for (let start = 0, end = 0; start < length; start = end) {
    // Pairs that tie in x count for nothing, so all are scored before any is entered.
    for (; x.ranks[order[end]] === x.ranks[order[start]]; end++) {
      const rank = Math.floor(y.ranks[order[end]]);
      score += seenUpTo(rank - 1) - (start - seenUpTo(rank));
    }
    for (const index of order.slice(start, end)) {
      for (let i = Math.floor(y.ranks[index]); i <= length; i += i & -i) tree[i]++;
    }
  }
  const [xPairs, yPairs] = [x, y].map(({ ties }) => pairsOf(length) - overTies(ties, pairsOf));
  return { tau: score / Math.sqrt(xPairs * yPairs), score, xTies: x.ties, yTies: y.ties };
}
