export { Categorical } from './categorical/categorical.js';
export type { Category } from './categorical/read-categories.js';
export type { BandwidthRule } from './density/bandwidth.js';
export * from './density/kde.js';
export type { KernelName } from './density/kernels.js';
export * from './density/masses.js';
export * from './density/triangular-pdf.js';
export * from './distributions/beta.js';
export {
  bernoulliDistribution,
  binomialDistribution,
  geometricDistribution,
  poissonDistribution,
  uniformIntDistribution,
  zipfDistribution,
} from './distributions/counts.js';
export type { Distribution } from './distributions/distribution.js';
export * from './distributions/exponential.js';
export { chiSquaredDistribution, gammaDistribution } from './distributions/gamma.js';
export * from './distributions/normal.js';
export * from './distributions/uniform.js';
export * from './distributions/vectors.js';
export type { DataOptions, MaybeNumber, MissingOptions, ValueOptions } from './gaps.js';
export type { Point } from './grid.js';
export * from './inference/adjust.js';
export * from './inference/correlation-test.js';
export { chiSquaredFitTest, chiSquaredTableTest } from './inference/count-tests.js';
export type {
  ChiSquaredResult,
  FitTestOptions,
  TableTestOptions,
} from './inference/count-tests.js';
export * from './inference/group-tests.js';
export * from './inference/kolmogorov-smirnov.js';
export * from './inference/proportion-tests.js';
export * from './inference/rank-tests.js';
export type {
  Alternative,
  ExactTestOptions,
  Interval,
  TestOptions,
  TestResult,
  TestResultWith,
} from './inference/result.js';
export * from './inference/shapiro-wilk.js';
export { pairedTTest, tTest, twoSampleTTest } from './inference/t-tests.js';
export type { TTestOptions, TTestResult, TwoSampleTTestOptions } from './inference/t-tests.js';
export type { Groups } from './named-groups.js';
export type { Numbers } from './numbers.js';
export type { AnySeries, BoxSeries, PlotSeries, PointSeries, SeriesStyle } from './plot/chart.js';
export * from './plot/plot-svg.js';
export type { Plottable } from './plot/shape.js';
export * from './plot/sparkline.js';
export * from './summary/bootstrap.js';
export * from './summary/ckmeans.js';
export * from './summary/describe.js';
export * from './summary/extremes.js';
export * from './summary/groups.js';
export * from './summary/histogram.js';
export * from './summary/mode.js';
export type { PopulationOptions } from './summary/moment-formulas.js';
export { kurtosis, skewness, standardDeviation, variance } from './summary/moments.js';
export type { MomentOptions } from './summary/moments.js';
export * from './summary/multiple-regression.js';
export * from './summary/other-means.js';
export { correlation, covariance, linearRegression } from './summary/paired.js';
export type { CorrelationOptions, Regression } from './summary/paired.js';
export * from './summary/quantile-sketch.js';
export { median, medianAbsoluteDeviation, quantile } from './summary/quantile.js';
export type { QuantileMethod, QuantileOptions } from './summary/quantile.js';
export * from './summary/running-stats.js';
export * from './summary/series.js';
export { mean, sum } from './summary/sum.js';
export type { WeightOptions } from './weighted.js';
