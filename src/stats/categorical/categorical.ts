import {
  checkCount,
  checkFinite,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkProbability,
  invalidArgument,
} from '../../core/checks/check.js';
import type { Rng, RngOptions } from '../../core/rng/types.js';
import { lineWidth } from '../../core/terminal/width.js';
import { aliasTable } from '../../random/alias-table.js';
import { readRng } from '../../random/options.js';
import { splitWeights } from '../../random/weights.js';
import { entropyOf } from '../entropy.js';
import { isList, readCategories, tallyOf, type Category } from './read-categories.js';
import { Tally, type Entry } from './tally.js';

/**
 * Learns how probable each of a set of things is. Lists run from the most probable category, and
 * of equals the one that changed last comes first.
 *
 * @example
 * ```ts
 * new Categorical().learn(['red', 'blue', 'red', 'green']).prob('red'); // 0.5
 * ```
 */
export class Categorical<C extends Category = string> {
  readonly #rng: Rng;
  #tally = new Tally<C>();
  #drawRank?: (rng: Rng) => number;

  /** Makes an empty distribution. */
  constructor(options: RngOptions = {}) {
    this.#rng = readRng('Categorical', options);
  }

  /** The same as `new`. */
  static create<T>(
    this: new (options?: RngOptions) => T,
    options?: RngOptions,
  ): Categorical<Category> extends T ? Categorical : T {
    return new this(options) as never;
  }

  /** A function that is set on this becomes a method of every instance. */
  static get extension(): Categorical {
    return this.prototype as Categorical;
  }

  /** Adds `weight` to the category of each sample. */
  learn(samples: C | Iterable<C>, weight = 1): this {
    const categories = readCategories('learn', samples);
    checkNonNegative('learn', { weight });
    const total = this.#tally.roughTotal + weight * categories.length;
    if (total === Infinity) checkFinite('learn', { 'the total weight': total });
    for (const category of categories) this.#tally.add(category, weight);
    return this.#use(this.#tally);
  }

  /** Takes `weight` from the category of each sample, down to 0. Unknown ones are passed over. */
  unlearn(samples: C | Iterable<C>, weight = 1): this {
    checkNonNegative('unlearn', { weight });
    for (const category of readCategories('unlearn', samples)) {
      if (this.#tally.find(category)) this.#tally.add(category, -weight);
    }
    return this.#use(this.#tally);
  }

  /** The probability of a category. It is 0 for an unknown one. */
  prob(category: C): number;
  /** The probabilities of some categories, or of all in their order. */
  prob(categories?: Iterable<C>): number[];
  prob(categories: C | Iterable<C> = this.mode()): number | number[] {
    const shares = readCategories('prob', categories).map((c) => this.#share(this.#tally.find(c)));
    return isList(categories) ? shares : shares[0];
  }

  /** A category's place in the order, from 0. It is `Infinity` for an unknown one. */
  rank(category: C): number;
  /** The places of several categories. */
  rank(categories: Iterable<C>): number[];
  rank(categories: C | Iterable<C>): number | number[] {
    const ranks = readCategories('rank', categories).map((c) => this.#tally.rank(c));
    return isList(categories) ? ranks : ranks[0];
  }

  /** The `count` most probable categories, or all. */
  mode(count = Infinity): C[] {
    if (count !== 0) checkLimit('mode', { count });
    return names(this.#tally.sorted().slice(0, count));
  }

  /** The same as {@link Categorical.mode}. */
  head(count?: number): C[] {
    return this.mode(count);
  }

  /** The categories whose probability falls short of the highest by at most that share of it. */
  peak(tolerance = 0): C[] {
    checkProbability('peak', { tolerance });
    const entries = this.#tally.sorted();
    const top = entries[0]?.weight;
    return names(entries.filter(({ weight }) => weight >= top - top * tolerance));
  }

  /** Calls a function for each category, in order. */
  each<This = undefined>(
    visit: (this: This, category: C, probability: number, rank: number) => void,
    context?: This,
  ): this {
    this.map(visit, context);
    return this;
  }

  /** The results of calling a function for each category, in order. */
  map<T, This = undefined>(
    visit: (this: This, category: C, probability: number, rank: number) => T,
    context?: This,
  ): T[] {
    checkFunction('map', { visit });
    // Read first, since the function may learn.
    const shares = this.prob();
    return this.mode().map((category, i) => visit.call(context as This, category, shares[i], i));
  }

  /** Draws categories, with replacement. Without any weight it gives none. */
  sample(count = 1, isOrdered = false): C[] {
    checkCount('sample', { count });
    const entries = this.#tally.sorted();
    if (!entries[0]?.weight) return [];
    const drawRank = (this.#drawRank ??= aliasTable(weightsOf(entries), entries[0].weight));
    const ranks = Uint32Array.from({ length: count }, () => drawRank(this.#rng));
    return Array.from(isOrdered ? ranks.sort() : ranks, (rank) => entries[rank].category);
  }

  /** The number of categories, with those whose weight has fallen to 0. */
  numCategories(): number {
    return this.#tally.size;
  }

  /** The entropy, in bits. */
  entropy(): number {
    return entropyOf(this.prob()) / Math.LN2;
  }

  /** A copy, of the same class, that draws from the same generator. */
  copy(): this {
    return this.subset(this.mode());
  }

  /** A copy that has only the given categories. */
  subset(categories: C | Iterable<C>): this {
    const wanted = new Set(readCategories('subset', categories).map((c) => this.#tally.find(c)));
    const entries = this.#tally.sorted().filter((entry) => wanted.has(entry));
    const copy = new (this.constructor as new (options: RngOptions) => this)({ rng: this.#rng });
    return copy.#use(tallyOf('subset', names(entries), weightsOf(entries)));
  }

  /** The whole state as a flat array, in order: a category, its weight, the next category… */
  dump(): (C | number)[] {
    return this.#tally.sorted().flatMap(({ category, weight }) => [category, weight]);
  }

  /** Replaces the state by a {@link Categorical.dump}. A faulty dump changes nothing. */
  load(dump: readonly (C | number)[]): this {
    if (!Array.isArray(dump) || dump.length % 2) {
      throw invalidArgument('load', 'expected an array of categories and weights in turn', dump);
    }
    const everyOther = (first: number): unknown[] => [...dump].filter((_, i) => i % 2 === first);
    return this.#use(tallyOf('load', everyOther(0) as C[], everyOther(1) as number[]));
  }

  /** The probabilities by category. */
  dist(): Record<C, number>;
  /** Replaces the state by weights, which need not sum to 1. */
  dist(weights: Readonly<Partial<Record<C, number>>> | ReadonlyMap<C, number>): this;
  dist(weights?: object): Record<C, number> | this {
    if (weights === undefined) {
      return Object.fromEntries(this.map((category, p) => [category, p])) as Record<C, number>;
    }
    return this.#use(tallyOf('dist', ...splitWeights('dist', weights as Map<C, number>)));
  }

  /** A table with a line for each category, and up to 10 decimals. */
  print(precision = 2): string {
    checkCount('print', { precision });
    const width = this.mode().reduce((most, c) => Math.max(most, lineWidth(String(c))), 0);
    const decimals = Math.min(precision, 10);
    const padded = (name: string): string => name + ' '.repeat(width - lineWidth(name));
    return this.map((c, p) => `${padded(String(c))} ${p.toFixed(decimals)}\n`).join('');
  }

  #share(entry?: Entry<C>): number {
    return entry?.weight ? entry.weight / this.#tally.total() : 0;
  }

  /** Every change ends here. */
  #use(tally: Tally<C>): this {
    this.#tally = tally;
    this.#drawRank = undefined;
    return this;
  }
}

const names = <C>(entries: readonly Entry<C>[]): C[] => entries.map(({ category }) => category);

const weightsOf = (entries: readonly Entry<unknown>[]): number[] =>
  entries.map(({ weight }) => weight);
