import { checkFinite, checkNonNegative, invalidArgument } from '../../core/checks/check.js';
import { sumError } from '../../core/math/float.js';
import { checkEnough, checkIterable, type Numbers } from '../numbers.js';
import { degreesOfFreedom, kurtosisOf, skewnessOf } from './moment-formulas.js';
import type { Moments, PopulationOptions } from './moment-formulas.js';

/** The state of a {@link RunningStats}, as plain JSON. */
export interface RunningStatsDump {
  /** The version of this format. */
  readonly version: 1;
  /** The number of values. */
  readonly count: number;
  /** The least value, or 0 if there is none. */
  readonly min: number;
  /** The greatest value, or 0 if there is none. */
  readonly max: number;
  /** The mean, as two numbers whose sum it is. */
  readonly mean: readonly [number, number];
  /** The sums of the deviations' second, third and fourth powers. */
  readonly sums: readonly [number, number, number];
}

/**
 * Summarises a stream in constant memory. Two of them merge into the summary of both streams.
 *
 * @example
 * ```ts
 * new RunningStats().pushAll([1, 2]).push(6).mean(); // 3
 * ```
 */
export class RunningStats {
  #count = 0;
  #min = 0;
  #max = 0;
  // The mean is held in two parts, so that a large offset costs the deviations no digits.
  #mean = 0;
  #meanRest = 0;
  #sum2 = 0;
  #sum3 = 0;
  #sum4 = 0;

  /** The number of values so far, or the sum of their weights. */
  get count(): number {
    return this.#count;
  }

  /** Adds a value, as if it was seen `weight` times. */
  push(value: number, weight = 1): this {
    if (!(Number.isFinite(value) && Number.isFinite(weight) && weight >= 0)) {
      checkFinite('RunningStats', { value });
      checkNonNegative('RunningStats', { weight });
    }
    return this.#add({ count: weight, min: value, max: value, mean: [value, 0], sums: [0, 0, 0] });
  }

  /** Adds every value of an iterable. */
  pushAll(data: Numbers): this {
    checkIterable('RunningStats', data);
    for (const value of data) this.push(value);
    return this;
  }

  /** Adds all that another has seen, and leaves that one as it is. It also restores a dump. */
  merge(other: RunningStats | RunningStatsDump): this {
    const dump = (other as RunningStats)?.dump?.() ?? other;
    const { version, count, min, max, mean, sums } = dump ?? {};
    const numbers = [count, min, max, mean, sums].flat();
    if (version !== 1 || numbers.length !== 8 || !numbers.every(Number.isFinite) || count < 0) {
      throw invalidArgument('RunningStats', 'merge needs a RunningStats or its dump', other);
    }
    return this.#add(dump);
  }

  /** Pébay's formulas for the moments of two sets. */
  #add({ count: added, min, max, mean, sums }: Omit<RunningStatsDump, 'version'>): this {
    if (added === 0) return this;
    const before = this.#count;
    if (before === 0) [this.#min, this.#max, this.#mean, this.#meanRest] = [min, max, ...mean];
    this.#count += added;
    const a = before / this.#count;
    const b = added / this.#count;
    const delta = mean[0] - this.#mean + (mean[1] - this.#meanRest);
    const cross = delta * delta * before * b;
    this.#sum4 +=
      sums[2] +
      delta *
        delta *
        (cross * (a * a - a * b + b * b) + 6 * (a * a * sums[0] + b * b * this.#sum2)) +
      4 * delta * (a * sums[1] - b * this.#sum3);
    this.#sum3 += sums[1] + delta * (cross * (a - b) + 3 * (a * sums[0] - b * this.#sum2));
    this.#sum2 += sums[0] + cross;
    const step = this.#meanRest + delta * b;
    const next = this.#mean + step;
    this.#meanRest = sumError(this.#mean, step, next);
    this.#mean = next;
    if (min < this.#min) this.#min = min;
    if (max > this.#max) this.#max = max;
    return this;
  }

  /** The state, for {@link RunningStats.merge} in another thread or process. */
  dump(): RunningStatsDump {
    return {
      version: 1,
      count: this.#count,
      min: this.#min,
      max: this.#max,
      mean: [this.#mean, this.#meanRest],
      sums: [this.#sum2, this.#sum3, this.#sum4],
    };
  }

  /** The sum. */
  sum(): number {
    return this.#mean * this.#count + this.#meanRest * this.#count;
  }

  /** The arithmetic mean. */
  mean(): number {
    return this.#unlessEmpty('mean', this.#mean);
  }

  /** The least value. */
  min(): number {
    return this.#unlessEmpty('min', this.#min);
  }

  /** The greatest value. */
  max(): number {
    return this.#unlessEmpty('max', this.#max);
  }

  /** As {@link variance}. */
  variance(options: PopulationOptions = {}): number {
    return this.#sum2 / degreesOfFreedom('variance', this.#count, options);
  }

  /** As {@link standardDeviation}. */
  standardDeviation(options?: PopulationOptions): number {
    return Math.sqrt(this.variance(options));
  }

  /** As {@link skewness}. */
  skewness(options: PopulationOptions = {}): number {
    return skewnessOf(this.#moments(), options);
  }

  /** As {@link kurtosis}. */
  kurtosis(options: PopulationOptions = {}): number {
    return kurtosisOf(this.#moments(), options);
  }

  #unlessEmpty(action: string, value: number): number {
    checkEnough(action, Math.ceil(this.#count), 1);
    return value;
  }

  #moments(): Moments {
    const count = this.#count;
    return { count, m2: this.#sum2 / count, m3: this.#sum3 / count, m4: this.#sum4 / count };
  }
}
