import fc from 'fast-check';
import * as stats from 'sundrykit/stats';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { distributionErrors, expectRelative, readSample, refusal, tooLittle } from './support.js';

const { calls, laws, vectors, tails } = readSample('inference');

describe('distributions', () => {
  test('agree with mpmath far into their tails, for extreme parameters', () => {
    expect(tails.flatMap(distributionErrors).filter(({ error }) => !(error < 2e-11))).toEqual([]);
  });

  test.each(laws)('$name $params agrees with SciPy', ({ name, params, expected }) => {
    const { mean, variance, quantile, cdf, logPdf } = stats[`${name}Distribution`](params);
    const x = expected.quantile;
    expectRelative(
      { mean, variance, quantile: quantile(0.8), cdf: cdf(x), logPdf: logPdf(x) },
      expected,
    );
  });

  test.each(vectors)('the density of %s agrees with SciPy', (name, params, point, logPdf) => {
    expectRelative(stats[`${name}Distribution`](params).logPdf(point), logPdf);
  });

  const size = fc.double({ min: -6, max: 8, noNaN: true }).map((power) => 10 ** power);
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  test.each(
    Object.entries({
      gamma: fc.record({ shape: size }),
      beta: fc.record({ alpha: size, beta: size }),
      studentT: fc.record({ df: size }),
      f: fc.record({ df1: size, df2: size }),
      poisson: fc.record({ rate: size }),
      binomial: fc.record({ trials: size.map(Math.floor), probability: share }),
      zipf: fc.record({ count: size.map(Math.ceil), exponent: share.map((x) => 5 * x) }),
    }),
  )('for any %s, a quantile lies where the tail passes its chance', (name, parameters) => {
    const chance = fc.double({ min: -290, max: -0.01, noNaN: true }).map((power) => 10 ** power);
    fc.assert(
      fc.property(parameters, chance, fc.boolean(), (params, p, isUpper) => {
        const law = stats[`${name}Distribution`](params);
        const x = isUpper ? law.upperQuantile(p) : law.quantile(p);
        const finite = Math.max(Math.min(x, 1e308), -1e308);
        const gap = law.isDiscrete ? 1 : Math.abs(finite) * 1e-7 + 1e-300;
        const around = [finite - gap, finite + gap, x].map(isUpper ? law.survival : law.cdf);
        expect(Math.min(...around)).toBeLessThanOrEqual(p * (1 + 1e-9));
        expect(Math.max(...around)).toBeGreaterThanOrEqual(p * (1 - 1e-9));
      }),
      { numRuns: 300 },
    );
  });

  test('have their ends, and refuse what is no number', () => {
    const gamma = stats.gammaDistribution({ shape: 0.5 });
    expect([gamma.pdf(-1), gamma.pdf(0), gamma.cdf(Infinity), gamma.quantile(1)]).toEqual([
      0,
      Infinity,
      1,
      Infinity,
    ]);
    const coin = stats.binomialDistribution({ trials: 3, probability: 0.5 });
    expect([coin.pdf(1.5), coin.quantile(0.5), coin.upperQuantile(0.125)]).toEqual([0, 1, 2]);
    expect(stats.normalDistribution({ mean: 2.5, sd: 0 }).cdf(2.5)).toBe(1);
    expect(stats.cauchyDistribution().mean).toBeUndefined();
    expect(() => gamma.cdf(NaN)).toThrow(refusal('x must be a number'));
    expect(() => gamma.quantile(1.5)).toThrow(refusal('from 0 to 1'));
    expect(() => stats.normalDistribution({ mu: 100 })).toThrow(refusal('mean in place of mu'));
  });

  test('a sum with a fractional term has the areas of its trapezium', () => {
    const { cdf, pdf } = stats.irwinHallDistribution({ count: 1.5 });
    expectRelative([cdf(0.25), cdf(0.75), pdf(0.25), pdf(0.7)], [1 / 16, 0.5, 0.5, 1]);
  });
});

describe('tests', () => {
  test.each(calls)('$call agrees with SciPy (%#)', ({ call, args, expected, tolerance }) => {
    const given = args.map((arg) => (arg === 'normal' ? stats.normalDistribution() : arg));
    expectRelative(stats[call](...given), expected, tolerance);
  });

  test('the interval of a rank test holds just the shifts that the test does not reject', () => {
    const [x, y] = calls.find(({ call }) => call === 'wilcoxonTest').args;
    for (const run of [stats.mannWhitneyTest, stats.wilcoxonTest]) {
      const { low, high } = run(x, y).interval;
      const shifts = [low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6];
      expect(shifts.map((shift) => run(x, y, { shift }).pValue <= 0.05)).toEqual([
        true,
        false,
        false,
        true,
      ]);
    }
  });

  test('p-values are adjusted by the definitions', () => {
    const adjusted = (method) => stats.adjustPValues([0.04, 0.01, 0.03, 0.5], { method });
    expectRelative(adjusted('bonferroni'), [0.16, 0.04, 0.12, 1]);
    expectRelative(adjusted(undefined), [0.09, 0.04, 0.09, 0.5]);
    expectRelative(adjusted('benjamini-hochberg'), [0.16 / 3, 0.04, 0.16 / 3, 0.5]);
  });

  test('a gap drops its pair, and the result counts what was used', () => {
    const result = stats.pairedTTest([1, null, 4, 6, 9], [0, 5, 1, NaN, 4], { missing: 'skip' });
    expect(result).toEqual(stats.pairedTTest([1, 4, 9], [0, 1, 4]));
    expect(result.count).toBe(3);
  });

  test.each([
    [() => stats.tTest([1, 2, 3], 5), refusal('expected options')],
    [() => stats.tTest([1, 2, 3], { mu: 5 }), refusal('mean in place of mu')],
    [() => stats.twoSampleTTest([1, 2], [3, 5], { paired: true }), refusal('pairedTTest')],
    [() => stats.tTest([2, 2, 2]), tooLittle('not all equal')],
    [() => stats.anova({ a: [1, 2], b: [3, null] }), refusal('group b')],
    [() => stats.chiSquaredFitTest([1, 2], { probabilities: [1, 2] }), refusal('add up to 1')],
    [
      () =>
        stats.chiSquaredTableTest([
          [0.2, 0.8],
          [0.5, 0.5],
        ]),
      refusal('whole number'),
    ],
    [
      () => stats.kolmogorovSmirnovTest([1], stats.poissonDistribution({ rate: 1 })),
      refusal('continuous'),
    ],
  ])('%s is refused', (call, error) => {
    expect(call).toThrow(error);
  });
});

describe('multipleRegression', () => {
  const flats = [
    [40, 1],
    [55, 2],
    [70, 2],
    [85, 4],
    [90, 3],
  ].map(([area, rooms]) => ({ city: 'Graz', area, rooms, feet: area * 10.7639 }));
  const rents = flats.map(({ area, rooms }) => 100 + 8 * area + 30 * rooms);

  test('reads named columns, and predicts', () => {
    const fit = stats.multipleRegression([...flats, { rooms: 1 }], [...rents, 5], {
      names: ['area', 'rooms'],
      missing: 'skip',
    });
    expectRelative(fit, {
      names: ['intercept', 'area', 'rooms'],
      coefficients: [100, 8, 30],
      count: 5,
    });
    expectRelative(fit.predict({ area: 50, rooms: 2 }), 560);
  });

  test('refuses a collinear column by name', () => {
    expect(() =>
      stats.multipleRegression(flats, rents, { names: ['area', 'rooms', 'feet'] }),
    ).toThrow(sundryError('ERR_COLLINEAR', 'the column feet follows from area,'));
    expect(() =>
      stats.multipleRegression(
        flats.map(({ area }) => [area, 7]),
        rents,
      ),
    ).toThrow('x2 is constant');
  });
});
