import type { RngOptions, TypedArray } from '../../core/rng/types.js';

/** Draws one value each time it is called. */
export type Sampler = () => number;

/** The arrays that {@link NumberSampler.fill} accepts. */
export type NumberArray = Exclude<TypedArray, BigInt64Array | BigUint64Array> | number[];

/** A {@link Sampler} that can also draw many values at once. */
export interface NumberSampler extends Sampler {
  /** Fills an array with the values of as many calls. It refuses a value that the array cannot hold. */
  fill<T extends NumberArray>(array: T): T;
}

/** Options for a distribution that is shifted and stretched. */
export interface LocationScaleOptions extends RngOptions {
  /** What is added to each value. @defaultValue 0 */
  readonly location?: number;
  /** What each value is first multiplied by. @defaultValue 1 */
  readonly scale?: number;
}

/** Options for a distribution with a shape and a scale. */
export interface ShapeScaleOptions extends RngOptions {
  /** The shape, above 0. */
  readonly shape: number;
  /** What each value is multiplied by. @defaultValue 1 */
  readonly scale?: number;
}

/** Options for a distribution of trials. */
export interface ProbabilityOptions extends RngOptions {
  /** The chance that a trial succeeds. */
  readonly probability: number;
}
