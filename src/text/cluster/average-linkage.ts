// For unit vectors, the mean cosine between two clusters is the dot product of their sums over the
// product of their sizes. So a sum for each cluster does the work of the n-by-n matrix.
import { DisjointSets } from './disjoint-sets.js';
import { findNeighbours } from './neighbours.js';
import { within, type Work } from './pacer.js';
import { add, dot, type Vector } from './vector.js';

/** Pairs wait in this many queues by similarity, which order them as finely as matters. */
const LEVELS = 200;
/** How many members stand for a cluster when its agreement with another is measured. */
const DELEGATES = 3;
const EMPTY: Vector = { features: [], weights: [] };

/**
 * Merges clusters, the most alike first, while their mean cosine, times the mean `agreement` of their
 * members, reaches `threshold`. It uses up the vectors.
 */
export function* averageLinkage(
  sums: Vector[],
  threshold: number,
  agreement: (a: number, b: number) => number,
): Work<DisjointSets> {
  const sets = new DisjointSets(sums.length);
  const sizes = sums.map(() => 1);
  const delegates = new Map<number, number[]>();
  const delegatesOf = (root: number): number[] => delegates.get(root) ?? [root];
  const queues = Array.from({ length: LEVELS + 1 }, (): number[] => []);
  const levelOf = (a: number, b: number): number => {
    // The margin keeps rounding from parting equal vectors.
    const cosine = dot(sums[a], sums[b]) / (sizes[a] * sizes[b]) + 1e-9;
    if (cosine < threshold) return -1;
    const [ours, theirs] = [delegatesOf(a), delegatesOf(b)];
    let agreed = 0;
    for (const one of ours) for (const other of theirs) agreed += agreement(one, other);
    const similarity = cosine * (agreed / (ours.length * theirs.length));
    return similarity < threshold ? -1 : Math.floor(similarity * LEVELS);
  };
  yield* within(
    0,
    0.8,
    findNeighbours(sums, (a, b) => queues[levelOf(a, b)]?.push(a, b)),
  );

  for (let level = LEVELS; level >= 0; level--) {
    const queue = queues[level];
    // Many pairs come to stand for the same two clusters. This holds their joint size when last measured.
    const measured = new Map<number, number>();
    for (let i = 0; i < queue.length; i += 2) {
      let [a, b] = [sets.rootOf(queue[i]), sets.rootOf(queue[i + 1])];
      if (sums[a].features.length < sums[b].features.length) [a, b] = [b, a];
      const [pair, size] = [a * sums.length + b, sizes[a] + sizes[b]];
      if (a === b || measured.get(pair) === size) continue;
      measured.set(pair, size);
      // Merges since the pair was queued may have lowered its similarity.
      const now = levelOf(a, b);
      if (now < level) queues[now]?.push(a, b);
      else {
        [sums[a], sums[b]] = [add(sums[a], sums[b]), EMPTY];
        const [larger, smaller] = sizes[a] < sizes[b] ? [b, a] : [a, b];
        delegates.set(a, [...delegatesOf(larger), ...delegatesOf(smaller)].slice(0, DELEGATES));
        delegates.delete(b);
        sizes[a] = size;
        sets.join(a, b);
      }
      yield 1 - (0.2 * level) / LEVELS;
    }
  }
  return sets;
}
