import {
  checkFinite,
  checkNonNegative,
  checkOneOf,
  invalidArgument,
} from '../../core/checks/check.js';
import { sumError } from '../../core/math/float.js';
import { forEachValue, readOptions, type DataOptions } from '../gaps.js';
import { checkEnough, type Numbers } from '../numbers.js';
import { unitFor, type WeightOptions } from '../weighted.js';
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
  /** The sum of the values, as two numbers whose sum it is. Without it, the mean gives the sum. */
  readonly total?: readonly [number, number];
  /** The sum of the squares of the weights, where that is not `count`. */
  readonly squaredWeights?: number;
  /** Present if some weight was not whole. */
  readonly fractional?: true;
  /** Where a double cannot hold `sums`: a unit, and the sums for deviations in that unit. */
  readonly scaled?: readonly [unit: number, sum2: number, sum3: number, sum4: number];
}

/** Options for the moments of a {@link RunningStats}. */
export interface RunningMomentOptions extends PopulationOptions, Pick<WeightOptions, 'weighting'> {}

const NO_SPREAD = [1, 0, 0, 0];
const NO_SUMS = [0, 0, 0];

/** Sums of second, third and fourth powers in another unit. */
function inUnit([from, sum2, sum3, sum4]: readonly number[], to: number): [number, number, number] {
  const ratio = from / to;
  return [
    sum2 && sum2 * ratio * ratio,
    sum3 && sum3 * ratio * ratio * ratio,
    sum4 && sum4 * ratio * ratio * ratio * ratio,
  ];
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
  /** The unit of the deviations in those sums. It stays 1 unless their fourth powers need another. */
  #unit = 1;
  #total = 0;
  #totalRest = 0;
  #squaredWeights = 0;
  #isFractional = false;

  /** The number of values so far, or the sum of their weights. */
  get count(): number {
    return this.#count;
  }

  /** Adds a value, as if it was seen `weight` times. Weights that are not whole count as they do for {@link variance}. */
  push(value: number, weight = 1): this {
    if (!(Number.isFinite(value) && Number.isFinite(weight) && weight >= 0)) {
      checkFinite('RunningStats', { value });
      checkNonNegative('RunningStats', { weight });
    }
    this.#addTotal(value * weight, 0);
    this.#squaredWeights += weight * weight;
    this.#isFractional ||= !Number.isInteger(weight);
    return this.#add({ count: weight, min: value, max: value, mean: [value, 0] }, NO_SPREAD);
  }

  /** Adds every value of an iterable. */
  pushAll<Row>(data: Iterable<Row>, ...rest: DataOptions<Row>): this;
  /** The same for plain numbers. */
  pushAll(data: Numbers): this;
  pushAll<Row>(data: Iterable<Row>, ...rest: DataOptions<Row>): this {
    forEachValue('RunningStats', data, readOptions('RunningStats', rest), (value) =>
      this.push(value),
    );
    return this;
  }

  /** Adds all that another has seen, and leaves that one as it is. It also restores a dump. */
  merge(other: RunningStats | RunningStatsDump): this {
    const dump = (other as RunningStats)?.dump?.() ?? other;
    const { version, count, min, max, mean, sums } = dump ?? {};
    const { scaled = [1, sums].flat(), squaredWeights = count, total = [0, 0] } = dump ?? {};
    const numbers = [count, min, max, mean, scaled, squaredWeights, total].flat();
    if (version !== 1 || numbers.length !== 12 || !numbers.every(Number.isFinite) || count < 0) {
      throw invalidArgument('RunningStats', 'merge needs a RunningStats or its dump', other);
    }
    const [sum, sumRest] = dump.total ?? [mean[0] * count, mean[1] * count];
    this.#addTotal(sum, sumRest);
    this.#squaredWeights += squaredWeights;
    this.#isFractional ||= dump.fractional ?? !Number.isInteger(count);
    return this.#add(dump, scaled);
  }

  #addTotal(term: number, rest: number): void {
    const next = this.#total + term;
    this.#totalRest += sumError(this.#total, term, next) + rest;
    this.#total = next;
  }

  /** Chooses the unit for the range so far, and puts the sums in it. */
  #fitUnit(): void {
    const halfRange = this.#max / 2 - this.#min / 2;
    const unit = halfRange > 1e-50 && halfRange < 1e50 ? 1 : unitFor(halfRange);
    if (unit === this.#unit) return;
    [this.#sum2, this.#sum3, this.#sum4] = inUnit(
      [this.#unit, this.#sum2, this.#sum3, this.#sum4],
      unit,
    );
    this.#unit = unit;
  }

  /** Pébay's formulas for the moments of two sets. */
  #add(
    { count: added, min, max, mean }: Pick<RunningStatsDump, 'count' | 'min' | 'max' | 'mean'>,
    scaled: readonly number[],
  ): this {
    if (added === 0) return this;
    const before = this.#count;
    if (before === 0) [this.#min, this.#max, this.#mean, this.#meanRest] = [min, max, ...mean];
    this.#count += added;
    if (min < this.#min || max > this.#max || before === 0) {
      this.#min = Math.min(this.#min, min);
      this.#max = Math.max(this.#max, max);
      this.#fitUnit();
    }
    const unit = this.#unit;
    const sums = scaled === NO_SPREAD ? NO_SUMS : inUnit(scaled, unit);
    const a = before / this.#count;
    const b = added / this.#count;
    const delta = mean[0] / unit - this.#mean / unit + (mean[1] - this.#meanRest) / unit;
    const cross = delta * delta * before * b;
    this.#sum4 +=
      sums[2] +
      delta *
        delta *
        (cross * (a * a - a * b + b * b) + 6 * (a * a * sums[0] + b * b * this.#sum2)) +
      4 * delta * (a * sums[1] - b * this.#sum3);
    this.#sum3 += sums[1] + delta * (cross * (a - b) + 3 * (a * sums[0] - b * this.#sum2));
    this.#sum2 += sums[0] + cross;
    const step = this.#meanRest + delta * b * unit;
    const next = this.#mean + step;
    this.#meanRest = sumError(this.#mean, step, next);
    this.#mean = next;
    return this;
  }

  /** The state, for {@link RunningStats.merge} in another thread or process. */
  dump(): RunningStatsDump {
    const scaled = [this.#unit, this.#sum2, this.#sum3, this.#sum4] as const;
    return {
      version: 1,
      count: this.#count,
      min: this.#min,
      max: this.#max,
      mean: [this.#mean, this.#meanRest],
      sums: inUnit(scaled, 1),
      ...(Number.isFinite(this.#totalRest) && { total: [this.#total, this.#totalRest] }),
      ...(this.#squaredWeights !== this.#count && { squaredWeights: this.#squaredWeights }),
      ...(this.#isFractional && { fractional: true }),
      ...(this.#unit !== 1 && { scaled }),
    };
  }

  /** The sum. */
  sum(): number {
    const sum = this.#total + this.#totalRest;
    // A partial sum may have overflowed where the whole does not.
    return Number.isFinite(sum) ? sum : this.#mean * this.#count;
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
  variance(options: RunningMomentOptions = {}): number {
    return this.#scaledVariance(options) * this.#unit * this.#unit;
  }

  /** As {@link standardDeviation}. */
  standardDeviation(options: RunningMomentOptions = {}): number {
    return Math.sqrt(this.#scaledVariance(options)) * this.#unit;
  }

  /** As {@link skewness}. */
  skewness(options: RunningMomentOptions = {}): number {
    return skewnessOf(this.#moments(options), options);
  }

  /** As {@link kurtosis}. */
  kurtosis(options: RunningMomentOptions = {}): number {
    return kurtosisOf(this.#moments(options), options);
  }

  #unlessEmpty(action: string, value: number): number {
    checkEnough(action, Math.ceil(this.#count), 1);
    return value;
  }

  /** The number of observations. For relative weights, Kish's effective number. */
  #observations({
    weighting = this.#isFractional ? 'relative' : 'counts',
  }: RunningMomentOptions): number {
    checkOneOf('RunningStats', { weighting }, ['counts', 'relative']);
    return weighting === 'counts'
      ? this.#count
      : (this.#count * this.#count) / this.#squaredWeights || 0;
  }

  #scaledVariance(options: RunningMomentOptions): number {
    const count = this.#observations(options);
    return this.#sum2 / (degreesOfFreedom('variance', count, options) * (this.#count / count));
  }

  #moments(options: RunningMomentOptions): Moments {
    const [m2, m3, m4] = [this.#sum2, this.#sum3, this.#sum4].map((sum) => sum / this.#count);
    return { count: this.#observations(options), m2, m3, m4 };
  }
}
