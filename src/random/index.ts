export { createRng } from '../core/rng/create.js';
export { setSeed } from '../core/rng/default.js';
export { restoreRng } from '../core/rng/restore.js';
export type { Rng, RngOptions, RngState, Seed } from '../core/rng/types.js';
export { binomial, poisson } from './distributions/counts.js';
export type { BinomialOptions, PoissonOptions } from './distributions/counts.js';
export { exponential, pareto, weibull } from './distributions/exponential.js';
export type { ExponentialOptions, WeibullOptions } from './distributions/exponential.js';
export { beta, gamma, type BetaOptions } from './distributions/gamma.js';
export { cauchy, logistic } from './distributions/location-scale.js';
export { logNormal, normal } from './distributions/normal.js';
export type { LogNormalOptions, NormalOptions } from './distributions/normal.js';
export { chiSquared, f, studentT } from './distributions/sampling-laws.js';
export type { DegreesOfFreedomOptions, FOptions } from './distributions/sampling-laws.js';
export { bernoulli, geometric } from './distributions/trials.js';
export { truncatedNormal, type TruncatedNormalOptions } from './distributions/truncated-normal.js';
export type * from './distributions/types.js';
export { bates, irwinHall, type UniformSumOptions } from './distributions/uniform-sum.js';
export { triangular, uniform, uniformInt } from './distributions/uniform.js';
export type {
  TriangularOptions,
  UniformIntOptions,
  UniformOptions,
} from './distributions/uniform.js';
export { dirichlet, multinomial, multivariateNormal } from './distributions/vectors.js';
export type {
  DirichletOptions,
  MultinomialOptions,
  MultivariateNormalOptions,
  VectorSampler,
} from './distributions/vectors.js';
export { zipf, type ZipfOptions } from './distributions/zipf.js';
export type { Items } from './items.js';
export * from './keyed/keyed-random.js';
export * from './keyed/util.js';
export * from './pick-weighted.js';
export * from './pick.js';
export * from './reservoir.js';
export * from './sample.js';
export { shuffle } from './shuffle.js';
export * from './test-data.js';
export type { WeightKey, Weights } from './weights.js';
