/** Weights, by the numbers of their features in rising order. A `Map` takes five times the memory. */
export interface Vector {
  readonly features: readonly number[];
  readonly weights: readonly number[];
}

/** The first place, from `low` on, at which a sorted list has `value` or more. */
export function placeOf(
  sorted: ArrayLike<number>,
  value: number,
  low: number,
  high = sorted.length,
): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function dot(a: Vector, b: Vector): number {
  if (a.features.length > b.features.length) return dot(b, a);
  let sum = 0;
  for (let i = 0, j = 0; i < a.features.length; i++) {
    j = placeOf(b.features, a.features[i], j);
    if (j === b.features.length) break;
    if (b.features[j] === a.features[i]) sum += a.weights[i] * b.weights[j];
  }
  return sum;
}

export function add(a: Vector, b: Vector): Vector {
  const features: number[] = [];
  const weights: number[] = [];
  for (let i = 0, j = 0; i < a.features.length || j < b.features.length;) {
    const feature = Math.min(a.features[i] ?? Infinity, b.features[j] ?? Infinity);
    features.push(feature);
    weights.push(
      (a.features[i] === feature ? a.weights[i++] : 0) +
        (b.features[j] === feature ? b.weights[j++] : 0),
    );
  }
  return { features, weights };
}
