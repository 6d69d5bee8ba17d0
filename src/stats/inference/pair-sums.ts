/**
 * The k-th least, from 1, of the sums of a value from each of two rising lists. With `isTriangle`,
 * the lists are the same and each pair counts once. It never lists the sums, which may be billions.
 */
export function kthPairSum(
  [as, bs]: readonly Float64Array[],
  k: number,
  isTriangle: boolean,
): number {
  let low = as[0] + bs[0];
  let high = as[as.length - 1] + bs[bs.length - 1];
  while (low < high) {
    const middle = low / 2 + high / 2;
    const limit = middle < high ? middle : low;
    // The ends move to sums that exist, so that they meet.
    let [count, below, above] = [0, low, high];
    for (let i = 0, end = bs.length; i < as.length; i++) {
      while (end > 0 && as[i] + bs[end - 1] > limit) end--;
      count += isTriangle ? Math.max(end - i, 0) : end;
      if (end > 0) below = Math.max(below, as[i] + bs[end - 1]);
      if (end < bs.length) above = Math.min(above, as[i] + bs[end]);
    }
    if (count >= k) high = below;
    else low = above;
  }
  return low;
}
