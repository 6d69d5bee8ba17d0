import type { ProgressOptions } from '../../core/async/lifecycle.js';
import type { TaskContext } from '../task.js';
import type { Awaitable } from '../thenable.js';

/** The callback of an {@link AsyncArray} method. */
export type ArrayCallback<T, R = unknown> = (item: T, index: number, array: T[]) => Awaitable<R>;

/** The callback of a `…Concurrently` method. Its signal aborts when another callback fails. */
export type ConcurrentCallback<T, R = unknown> = (
  item: T,
  index: number,
  array: T[],
  context: TaskContext,
) => Awaitable<R>;

/** The callback of `reduce` and `reduceRight`. */
export type ArrayReducer<T, R> = (result: R, item: T, index: number, array: T[]) => Awaitable<R>;

/** How many callbacks may run at once, alone or with a signal and progress. The default is all. */
export type ConcurrencyLimit = number | (ProgressOptions & { readonly concurrency?: number });

/**
 * A native promise of an array, with the methods of an array. They await their callbacks, one item
 * at a time; the `…Concurrently` forms run them together and wait for all.
 */
export interface AsyncArray<T> extends Promise<T[]>, AsyncIterable<T> {
  /** The number of items. */
  readonly length: Promise<number>;
  /** The callback's results. */
  map<R>(callback: ArrayCallback<T, R>, thisArg?: unknown): AsyncArray<R>;
  /** As `map`, with the callbacks run together. */
  mapConcurrently<R>(callback: ConcurrentCallback<T, R>, limit?: ConcurrencyLimit): AsyncArray<R>;
  /** The callback's results, flattened by one level. */
  flatMap<R>(callback: ArrayCallback<T, R | readonly R[]>, thisArg?: unknown): AsyncArray<R>;
  /** As `flatMap`, with the callbacks run together. */
  flatMapConcurrently<R>(
    callback: ConcurrentCallback<T, R | readonly R[]>,
    limit?: ConcurrencyLimit,
  ): AsyncArray<R>;
  /** The items that a type guard accepts. */
  filter<S extends T>(
    guard: (item: T, index: number, array: T[]) => item is S,
    thisArg?: unknown,
  ): AsyncArray<S>;
  /** The items that the callback accepts. */
  filter(callback: ArrayCallback<T>, thisArg?: unknown): AsyncArray<T>;
  /** As `filter`, with the callbacks run together. */
  filterConcurrently(callback: ConcurrentCallback<T>, limit?: ConcurrencyLimit): AsyncArray<T>;
  /** Calls back for each item, and gives the same array. */
  forEach(callback: ArrayCallback<T>, thisArg?: unknown): AsyncArray<T>;
  /** As `forEach`, with the callbacks run together. */
  forEachConcurrently(callback: ConcurrentCallback<T>, limit?: ConcurrencyLimit): AsyncArray<T>;
  /** Whether the callback accepts every item. */
  every(callback: ArrayCallback<T>, thisArg?: unknown): Promise<boolean>;
  /** As `every`, with the callbacks run together. */
  everyConcurrently(callback: ConcurrentCallback<T>, limit?: ConcurrencyLimit): Promise<boolean>;
  /** Whether the callback accepts an item. */
  some(callback: ArrayCallback<T>, thisArg?: unknown): Promise<boolean>;
  /** As `some`, with the callbacks run together. */
  someConcurrently(callback: ConcurrentCallback<T>, limit?: ConcurrencyLimit): Promise<boolean>;
  /** The first item that a type guard accepts. */
  find<S extends T>(
    guard: (item: T, index: number, array: T[]) => item is S,
    thisArg?: unknown,
  ): Promise<S | undefined>;
  /** The first item that the callback accepts. */
  find(callback: ArrayCallback<T>, thisArg?: unknown): Promise<T | undefined>;
  /** As `find`, with the callbacks run together. */
  findConcurrently(
    callback: ConcurrentCallback<T>,
    limit?: ConcurrencyLimit,
  ): Promise<T | undefined>;
  /** The index of the first item that the callback accepts, or -1. */
  findIndex(callback: ArrayCallback<T>, thisArg?: unknown): Promise<number>;
  /** As `findIndex`, with the callbacks run together. */
  findIndexConcurrently(callback: ConcurrentCallback<T>, limit?: ConcurrencyLimit): Promise<number>;
  /** The last item that a type guard accepts. */
  findLast<S extends T>(
    guard: (item: T, index: number, array: T[]) => item is S,
    thisArg?: unknown,
  ): Promise<S | undefined>;
  /** The last item that the callback accepts. */
  findLast(callback: ArrayCallback<T>, thisArg?: unknown): Promise<T | undefined>;
  /** As `findLast`, with the callbacks run together. */
  findLastConcurrently(
    callback: ConcurrentCallback<T>,
    limit?: ConcurrencyLimit,
  ): Promise<T | undefined>;
  /** The index of the last item that the callback accepts, or -1. */
  findLastIndex(callback: ArrayCallback<T>, thisArg?: unknown): Promise<number>;
  /** As `findLastIndex`, with the callbacks run together. */
  findLastIndexConcurrently(
    callback: ConcurrentCallback<T>,
    limit?: ConcurrencyLimit,
  ): Promise<number>;
  /** Awaits the items themselves. */
  resolve(): AsyncArray<Awaited<T>>;
  /** As `resolve`, with the items awaited together. */
  resolveConcurrently(limit?: ConcurrencyLimit): AsyncArray<Awaited<T>>;
  /** Folds the items into the first one. */
  reduce(reducer: ArrayReducer<T, T>): Promise<T>;
  /** Folds the items, from the first, into an initial value. */
  reduce<R>(reducer: ArrayReducer<T, R>, initial: Awaitable<R>): Promise<R>;
  /** Folds the items into the last one. */
  reduceRight(reducer: ArrayReducer<T, T>): Promise<T>;
  /** Folds the items, from the last, into an initial value. */
  reduceRight<R>(reducer: ArrayReducer<T, R>, initial: Awaitable<R>): Promise<R>;
  /** Sorts in place. The sort is stable, and awaits each comparison. */
  sort(compare?: (a: T, b: T) => Awaitable<number>): AsyncArray<T>;
  /** As `sort`, on a copy. */
  toSorted(compare?: (a: T, b: T) => Awaitable<number>): AsyncArray<T>;
  /** The items, followed by more. A promise among the arguments is awaited. */
  concat(...items: Awaitable<T | readonly T[]>[]): AsyncArray<T>;
  /** Copies a range over another, in place. */
  copyWithin(target: number, start: number, end?: number): AsyncArray<T>;
  /** Sets a range to one value, in place. */
  fill(value: T, start?: number, end?: number): AsyncArray<T>;
  /** Flattens nested arrays. */
  flat<Depth extends number = 1>(depth?: Depth): AsyncArray<FlatArray<T[], Depth>>;
  /** Reverses in place. */
  reverse(): AsyncArray<T>;
  /** A copy of a range. */
  slice(start?: number, end?: number): AsyncArray<T>;
  /** Replaces a range in place, and gives the items removed. */
  splice(start: number, deleteCount?: number, ...items: T[]): AsyncArray<T>;
  /** A reversed copy. */
  toReversed(): AsyncArray<T>;
  /** A copy with a range replaced. */
  toSpliced(start: number, deleteCount?: number, ...items: T[]): AsyncArray<T>;
  /** A copy with one item replaced. */
  with(index: number, value: T): AsyncArray<T>;
  /** The item at an index, which counts from the end if negative. */
  at(index: number): Promise<T | undefined>;
  /** The pairs of index and item. */
  entries(): Promise<IterableIterator<[number, T]>>;
  /** Whether the array holds a value. */
  includes(value: T, fromIndex?: number): Promise<boolean>;
  /** The first index of a value, or -1. */
  indexOf(value: T, fromIndex?: number): Promise<number>;
  /** The items as text, with a separator between. */
  join(separator?: string): Promise<string>;
  /** The indexes. */
  keys(): Promise<IterableIterator<number>>;
  /** The last index of a value, or -1. */
  lastIndexOf(value: T, fromIndex?: number): Promise<number>;
  /** Removes the last item, and gives it. */
  pop(): Promise<T | undefined>;
  /** Adds items at the end, and gives the new length. */
  push(...items: T[]): Promise<number>;
  /** Removes the first item, and gives it. */
  shift(): Promise<T | undefined>;
  /** The items as text for a locale. */
  toLocaleString(locales?: string | string[], options?: object): Promise<string>;
  /** The items as text, with commas between. */
  toString(): Promise<string>;
  /** Adds items at the start, and gives the new length. */
  unshift(...items: T[]): Promise<number>;
  /** The items. */
  values(): Promise<IterableIterator<T>>;
}
