import type { Work } from './pacer.js';
import { placeOf, type Vector } from './vector.js';

/** The most neighbours that are kept for one vector, and the most list entries read to find them. */
const NEIGHBOURS = 16;
const READ_BUDGET = 2000;

/** For each feature, the vectors that have it and their weights for it, in one run of two arrays. */
function* invert(
  vectors: readonly Vector[],
): Work<{ starts: Int32Array; owners: Int32Array; weights: Float32Array }> {
  const featureCount = vectors.reduce(
    (most, { features }) => Math.max(most, features.at(-1)! + 1),
    0,
  );
  const starts = new Int32Array(featureCount + 1);
  for (const [index, { features }] of vectors.entries()) {
    for (const feature of features) starts[feature]++;
    if (index % 256 === 0) yield 0;
  }
  for (let feature = 1; feature <= featureCount; feature++) starts[feature] += starts[feature - 1];
  const owners = new Int32Array(starts[featureCount]);
  const weights = new Float32Array(owners.length);
  // Each run is filled from its end, which leaves `starts` at its start.
  for (let index = vectors.length - 1; index >= 0; index--) {
    vectors[index].features.forEach((feature, i) => {
      owners[--starts[feature]] = index;
      weights[starts[feature]] = vectors[index].weights[i];
    });
    if (index % 64 === 0) yield 0;
  }
  return { starts, owners, weights };
}

/**
 * Calls `found` with each vector and those most like it. Rare features are read first, and up to a
 * budget, so the work for one vector does not grow with their number.
 */
export function* findNeighbours(
  vectors: readonly Vector[],
  found: (index: number, other: number) => void,
): Work<void> {
  const { starts, owners, weights } = yield* invert(vectors);
  const scores = new Float64Array(vectors.length);
  for (const [index, vector] of vectors.entries()) {
    const { features } = vector;
    const lengthAt = (place: number): number =>
      starts[features[place] + 1] - starts[features[place]];
    const touched: number[] = [];
    let budget = READ_BUDGET;
    for (const place of [...features.keys()].sort((a, b) => lengthAt(a) - lengthAt(b))) {
      const weight = vector.weights[place];
      const [first, end] = [starts[features[place]], starts[features[place] + 1]];
      // Of a list that is too long, the part around this vector is read: its alphabetical neighbours.
      const length = Math.min(end - first, budget);
      const half = length >> 1;
      const start = placeOf(owners, index, first + half, end - length + half) - half;
      for (let i = start; i < start + length; i++) {
        if (scores[owners[i]] === 0) touched.push(owners[i]);
        scores[owners[i]] += weight * weights[i];
      }
      if ((budget -= length) === 0) break;
    }
    scores[index] = 0;
    for (const other of highest(touched, scores)) found(index, other);
    for (const other of touched) scores[other] = 0;
    yield index / vectors.length;
  }
}

function highest(items: readonly number[], scores: Float64Array): number[] {
  const best: number[] = [];
  let floor = 0;
  for (const item of items) {
    if (scores[item] <= floor) continue;
    let place = Math.min(best.length, NEIGHBOURS - 1);
    for (; place > 0 && scores[best[place - 1]] < scores[item]; place--)
      best[place] = best[place - 1];
    best[place] = item;
    if (best.length === NEIGHBOURS) floor = scores[best[NEIGHBOURS - 1]];
  }
  return best;
}
