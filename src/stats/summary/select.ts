import type { Data } from '../numbers.js';
import { countUpTo } from '../search.js';

/** The depth at which input that defeats the pivots is sorted instead. */
const MAX_DEPTH = 32;

/**
 * Moves the values below `pivot`, and with `orEqual` those equal to it, to the front of a range.
 * It gives the index after them. No branch depends on a value, so none is mispredicted.
 */
function partition(range: Float64Array, pivot: number, orEqual: boolean): number {
  let split = 0;
  for (let i = 0, { length } = range; i < length; i++) {
    const value = range[i];
    range[i] = range[split];
    range[split] = value;
    split += orEqual ? +(value <= pivot) : +(value < pivot);
  }
  return split;
}

/** A value near that of a rank, from an evenly spread sample (Floyd and Rivest). */
function pivotFor(range: Float64Array, rank: number): number {
  const { length } = range;
  const size = Math.ceil(Math.sqrt(length));
  const sample = new Float64Array(size).map((_, i) => range[Math.floor((i * length) / size)]);
  // It aims a little towards the middle, so that the rank falls on its shorter side.
  const aim = (rank / length) * size + Math.sign(length / 2 - rank) * Math.sqrt(size);
  return sample.sort()[Math.floor(aim)];
}

/** Moves the value of each of the rising ranks to its sorted place. */
function select(range: Float64Array, ranks: number[], depth: number): void {
  if (ranks.length === 0) return;
  if (range.length < 100 || depth > MAX_DEPTH) return void range.sort();
  const pivot = pivotFor(range, ranks[ranks.length >> 1]);
  const below = partition(range, pivot, false);
  // A pivot that is the least value splits nothing off, so its equals are set aside.
  const split = below || partition(range, pivot, true);
  const front = ranks.filter((rank) => rank < below);
  const back = ranks.filter((rank) => rank >= split).map((rank) => rank - split);
  select(range.subarray(0, below), front, depth + 1);
  select(range.subarray(split), back, depth + 1);
}

/** Sorts values into even buckets. A range that is 0 or overflows puts all in the first. */
interface Buckets {
  readonly min: number;
  readonly perUnit: number;
}

function countBuckets(
  values: ArrayLike<number>,
  { min, perUnit }: Buckets,
  counts: Uint32Array,
): void {
  for (let i = 0, { length } = values; i < length; i++) counts[((values[i] - min) * perUnit) | 0]++;
}

function collect(
  values: ArrayLike<number>,
  { min, perUnit }: Buckets,
  wanted: Uint8Array,
  into: Float64Array,
): void {
  for (let i = 0, next = 0, { length } = values; i < length; i++) {
    if (wanted[((values[i] - min) * perUnit) | 0]) into[next++] = values[i];
  }
}

/** The values that sorting would put at the ranks. Only the buckets that hold one are copied. */
export function valuesAtRanks({ values, min, max }: Data, ranks: number[]): number[] {
  const size = Math.ceil(Math.sqrt(values.length));
  const buckets = { min, perUnit: size / (max - min) };
  const counts = new Uint32Array(size + 1);
  countBuckets(values, buckets, counts);
  let seen = 0;
  const ends = counts.map((count) => (seen += count));
  const homes = ranks.map((rank) => countUpTo(ends, rank));
  const wanted = new Uint8Array(size + 1);
  for (const home of homes) wanted[home] = 1;
  let skipped = 0;
  const skippedUpTo = counts.map((count, i) => (skipped += wanted[i] ? 0 : count));

  const copy = new Float64Array(values.length - skipped);
  collect(values, buckets, wanted, copy);
  const places = ranks.map((rank, i) => rank - skippedUpTo[homes[i]]);
  const rising = [...places].sort((a, b) => a - b);
  select(copy, rising, 0);
  return places.map((place) => copy[place]);
}

export const FEW = 48;
const fewValues = /* @__PURE__ */ new Float64Array(FEW);

/** Sorts up to {@link FEW} values by insertion, into a list that the next call reuses. */
export function sortFew(values: ArrayLike<number>): Float64Array {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    let place = i;
    for (; place > 0 && fewValues[place - 1] > value; place--)
      fewValues[place] = fewValues[place - 1];
    fewValues[place] = value;
  }
  return fewValues;
}
