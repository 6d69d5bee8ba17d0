// Values from SciPy and mpmath, for every distribution and every test.
import * as stats from 'sundrykit/stats';
import { expect, test } from 'vitest';
import { describeShared, sharedJson } from '../support/shared.js';
import { distributionErrors, expectRelative } from './support.js';

const ALTERNATIVES = ['two-sided', 'less', 'greater'];
const ends = ({ interval }) => [interval.low, interval.high];
const byAlternative = (run, key = 'pValue') =>
  Object.fromEntries(ALTERNATIVES.map((alternative) => [alternative, run({ alternative })[key]]));

function tTestCase(run, { statistic, df, p, ci95 }) {
  expectRelative([run({}), ends(run({})), byAlternative(run)], [{ statistic, df }, ci95, p]);
}

const CHECKS = {
  tTestOneSample: (c) => tTestCase((o) => stats.tTest(c.x, { ...o, mean: c.mean }), c),
  tTestPaired: (c) => tTestCase((o) => stats.pairedTTest(c.x, c.y, o), c),
  tTestWelch: (c) => tTestCase((o) => stats.twoSampleTTest(c.x, c.y, o), c),
  tTestPooled: (c) => tTestCase((o) => stats.twoSampleTTest(c.x, c.y, { ...o, pooled: true }), c),
  mannWhitney({ x, y, statistic, asymptotic, exact }) {
    const form = (given) => byAlternative((o) => stats.mannWhitneyTest(x, y, { ...o, ...given }));
    expectRelative(
      [stats.mannWhitneyTest(x, y), form({ exact: false }), form({})],
      [{ statistic }, asymptotic, exact ?? asymptotic],
    );
  },
  wilcoxon({ x, y, statistic, asymptotic, asymptoticWithContinuity, exact }) {
    const form = (given) => byAlternative((o) => stats.wilcoxonTest(x, y, { ...o, ...given }));
    expectRelative([stats.wilcoxonTest(x, y), form({})], [{ statistic }, exact ?? asymptotic]);
    expectRelative(form({ exact: false, continuity: true }), asymptoticWithContinuity);
  },
  chiSquaredFit({ observed, probabilities, statistic, df, p }) {
    const result = stats.chiSquaredFitTest(observed, { probabilities: probabilities ?? undefined });
    expectRelative(result, { statistic, df, pValue: p });
  },
  chiSquaredTable({ table, statistic, df, p, cramersV, yates = { statistic, p } }) {
    expectRelative(stats.chiSquaredTableTest(table, { yates: false }), {
      statistic,
      df,
      pValue: p,
      effectSize: cramersV,
    });
    expectRelative(stats.chiSquaredTableTest(table), {
      statistic: (yates ?? { statistic }).statistic,
      pValue: (yates ?? { p }).p,
    });
  },
  fisherExact({ table, oddsRatio, p }) {
    const run = (o) => stats.fisherExactTest(table, o);
    expectRelative([run({}).statistic, byAlternative(run)], [Number(oddsRatio), p]);
  },
  anova: ({ groups, statistic, df, p }) =>
    expectRelative(stats.anova(groups), { statistic, df, pValue: p }),
  kruskalWallis: ({ groups, statistic, df, p }) =>
    expectRelative(stats.kruskalWallisTest(groups), { statistic, df, pValue: p }),
  ksOneSample({ x, distribution, params, statistic, exact, asymptoticTwoSided }) {
    const run = (o) =>
      stats.kolmogorovSmirnovTest(x, stats[`${distribution}Distribution`](params), o);
    expectRelative(
      [byAlternative(run, 'statistic'), byAlternative(run), run({ exact: false }).pValue],
      [statistic, exact, asymptoticTwoSided],
    );
  },
  ksTwoSample({ x, y, statistic, exact }) {
    const run = (o) => stats.kolmogorovSmirnovTest(x, y, o);
    expectRelative([byAlternative(run, 'statistic'), byAlternative(run)], [statistic, exact]);
  },
  shapiroWilk({ x, statistic, p }) {
    expectRelative(stats.shapiroWilkTest(x), { statistic }, 1e-6);
    expectRelative(stats.shapiroWilkTest(x), { pValue: p }, 1e-4);
  },
  binomialTest({ successes, trials, probability, p, clopperPearson95, wilson95 }) {
    const run = (o) => stats.binomialTest(successes, trials, { ...o, probability });
    expectRelative([byAlternative(run), ends(run({ intervalMethod: 'wilson' }))], [p, wilson95]);
    ends(run({})).forEach((end, i) => expect(end).toBeCloseTo(clopperPearson95[i], 9));
  },
  correlationTests({ x, y, pearson, spearman, kendall }) {
    const run = (given) => (o) => stats.correlationTest(x, y, { ...o, ...given });
    expectRelative(
      [run({})({}).statistic, ends(run({})({})), byAlternative(run({}))],
      [pearson.r, pearson.ci95, pearson.p],
    );
    expectRelative(byAlternative(run({ method: 'spearman' })), spearman.p);
    expectRelative(stats.correlation(x, y, { method: 'kendall' }), kendall.tau);
    expectRelative(byAlternative(run({ method: 'kendall', exact: false })), kendall.asymptotic);
    expectRelative(byAlternative(run({ method: 'kendall' })), kendall.exact ?? kendall.asymptotic);
  },
  multipleRegression({ x, y, t, p, f, fP, conditionNumber, ...rest }) {
    const { coefficients, standardErrors, rSquared, adjustedRSquared, residualStandardError, df } =
      rest;
    const expected = {
      coefficients,
      standardErrors,
      rSquared,
      adjustedRSquared,
      residualStandardError,
      df,
    };
    const tolerance = Math.max(conditionNumber * 1e-15, 1e-9);
    expectRelative(
      stats.multipleRegression(x, y),
      { ...expected, tValues: t, pValues: p, statistic: f, pValue: fP },
      tolerance,
    );
  },
};

describeShared('the reference values', () => {
  test('of the distributions all hold to a relative 1e-12', () => {
    const errors = sharedJson('vectors/scipy.json').distributions.cases.flatMap(distributionErrors);
    expect(errors.length).toBeGreaterThan(3000);
    expect(errors.filter(({ error }) => !(error <= 1e-12))).toEqual([]);
  });

  test.each(Object.entries(CHECKS))('of %s hold', (name, check) => {
    const { cases } = sharedJson('vectors/scipy.json')[name];
    expect(cases).not.toEqual([]);
    cases.forEach(check);
  });
});
