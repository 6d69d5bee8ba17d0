// Rows, gaps, values on a grid, outliers and misplaced options.
import fc from 'fast-check';
import { createRng } from 'sundrykit/random';
import * as stats from 'sundrykit/stats';
import { describe, expect, test } from 'vitest';
import { expectNear, readSample, refusal, tooLittle } from './support.js';

const { histogram, RunningStats, QuantileSketch } = stats;
const counts = (bins) => bins.map(({ count }) => count);

describe('rows and gaps', () => {
  const rows = [3, null, 1, NaN, 4, undefined, 9, 2].map((price, i) => ({
    price,
    city: 'ab'[i >> 2],
  }));
  const options = { value: (row) => row.price, missing: 'skip' };
  const names =
    'sum mean variance standardDeviation skewness kurtosis median mode medianAbsoluteDeviation describe min max extent histogram triangularPdf geometricMean harmonicMean tTest shapiroWilkTest';

  test.each(names.split(' '))('%s reads them, and names the option when it refuses', (name) => {
    expect(stats[name](rows, options)).toEqual(stats[name]([3, 1, 4, 9, 2]));
    expect(() => stats[name](rows, { value: options.value })).toThrow(
      refusal(/index 1.*missing: 'skip'/),
    );
    expect(() => stats[name]([1, null, '3', 4, 5, 6], { missing: 'skip' })).toThrow(
      refusal('index 2'),
    );
  });

  test('so do the others', () => {
    expect(stats.quantile(rows, 0.25, options)).toBe(2);
    expect(stats.kde(rows, options).points).toEqual(stats.kde([3, 1, 4, 9, 2]).points);
    expect(new RunningStats().pushAll(rows, options).sum()).toBe(19);
    expect(new QuantileSketch().pushAll(rows, options).count).toBe(5);
    expect(stats.mean([1, null, 5, 7], { weights: [1, 9, 3, NaN], missing: 'skip' })).toBe(4);
    expect(stats.correlation([1, 2, null, 4], [2, NaN, 0, 8], { missing: 'skip' })).toBe(1);
  });

  test('a series keeps the place of a gap', () => {
    const gappy = [5, null, null, 1, 5];
    expect(stats.ranks(gappy, { missing: 'skip' })).toEqual([2.5, undefined, undefined, 1, 2.5]);
    expect(stats.rolling(gappy, 2, { missing: 'skip' })).toEqual([5, undefined, 1, 3]);
    expect(stats.rolling(gappy, 4, { missing: 'skip', statistic: stats.min })).toEqual([1, 1]);
    expect(stats.rolling([1e20, 1, 2, 3, 4], 3).slice(1)).toEqual([2, 3]);
  });

  test('groups are summarised in the order of their first rows', () => {
    const byCity = stats.summarizeBy(rows, (row) => row.city, { ...options, summary: stats.sum });
    expect([...byCity]).toEqual([
      ['a', 4],
      ['b', 15],
    ]);
    expect(stats.anova(stats.groupValues(rows, (row) => row.city, options)).df).toEqual([1, 3]);
  });
});

test.each([
  [() => stats.correlation([1, 2, 3, 4], [1, 4, 9, 100], 'spearman'), '{ method }'],
  [() => stats.sum([1, 2, 3], (x) => x * x), '{ value }'],
  [() => stats.mean([1, 2, 3], [0, 0, 1]), '{ weights }'],
  [() => histogram([1, 2, 3], 10), '{ bins }'],
  [() => stats.variance([1, 2, 3], { ddof: 0 }), 'population in place of ddof'],
])('%s is refused', (call, hint) => {
  expect(call).toThrow(refusal(hint));
});

test('a summary can still be given to map', () => {
  const groups = [
    [1, 3],
    [5, 9],
  ];
  expect([
    groups.map(stats.mean),
    Array.from(groups, stats.max),
    groups.map(histogram).length,
  ]).toEqual([[2, 7], [3, 9], 2]);
});

describe('histogram', () => {
  test('counts hundredths evenly', () => {
    const bins = histogram(
      Array.from({ length: 100 }, (_, i) => i / 100),
      { min: 0, max: 1, bins: 10 },
    );
    expect([counts(bins), bins[3].from]).toEqual([Array(10).fill(10), 0.3]);
  });

  test('invents no spike in values on a grid', () => {
    const grids = fc.tuple(
      fc.integer({ min: 2, max: 120 }),
      fc.constantFrom(1, 10, 4, 0.2),
      fc.integer({ min: -50, max: 50 }),
    );
    fc.assert(
      fc.property(grids, ([places, perUnit, first]) => {
        const values = Array.from(
          { length: places * 100 },
          (_, i) => (first + (i % places)) / perUnit,
        );
        const found = counts(histogram(values));
        expect([
          new Set(found.slice(0, -1)).size,
          found.at(-1) <= found[0],
          stats.sum(found),
        ]).toEqual([1, true, values.length]);
      }),
      { examples: [[[20, 1, 1]]] },
    );
    expect(
      new Set(counts(histogram(Array.from({ length: 2000 }, (_, i) => 1 + (i % 20))))).size,
    ).toBe(1);
  });

  test('takes no values, and infinite edges', () => {
    expect(counts(histogram([], { bins: [0, 1, 2] }))).toEqual([0, 0]);
    expect(counts(histogram([-5, 1, 7, 9], { bins: [-Infinity, 0, 2, Infinity] }))).toEqual([
      1, 1, 2,
    ]);
  });
});

test("one outlier does not empty a density's points", () => {
  const { points } = stats.kde([...Array.from({ length: 200 }, (_, i) => 100 + (i % 20)), 60_000]);
  const areas = points.slice(1).map(({ x, y }, i) => ((x - points[i].x) * (y + points[i].y)) / 2);
  expectNear([stats.sum(areas), stats.sum(areas.slice(0, 3))], [1, 200 / 201], 1e-4);
});

test('bootstrap says when a resample is at fault', () => {
  expect(() => stats.bootstrap([1, 2, 3, 9], stats.skewness, { rng: createRng(1) })).toThrow(
    tooLittle('resample'),
  );
});

describe('RunningStats agrees with the array functions', () => {
  const throughJson = (running) =>
    new RunningStats().merge(JSON.parse(JSON.stringify(running.dump())));

  test('on sums of whole numbers', () => {
    fc.assert(
      fc.property(fc.array(fc.integer()), (values) => {
        expect(throughJson(new RunningStats().pushAll(values)).sum()).toBe(
          values.reduce((a, b) => a + b, 0),
        );
      }),
      { examples: [[[15, 2, 14]]] },
    );
  });

  test('on weights that are not whole', () => {
    expectNear(throughJson(new RunningStats().push(0, 0.5).push(1, 0.51)).variance(), 0.5);
  });

  test.each([1e80, 1e-200, 1e300])('at a scale of %d', (scale) => {
    const [first, second] = [
      [1, 2],
      [5, 3],
    ].map((part) => new RunningStats().pushAll(part.map((x) => x * scale)));
    expectNear(throughJson(first).merge(second).kurtosis(), 12 / 35);
  });
});

test('ckmeans finds the split that trying them all does', () => {
  const cost = (groups) =>
    stats.sum(groups.map((g) => stats.variance(g, { population: true }) * g.length));
  const least = (sorted, k) =>
    k === 1
      ? cost([sorted])
      : Math.min(
          ...sorted
            .slice(k - 1)
            .map((_, i) => cost([sorted.slice(0, i + 1)]) + least(sorted.slice(i + 1), k - 1)),
        );
  fc.assert(
    fc.property(
      fc.array(fc.nat(30), { minLength: 1, maxLength: 9 }),
      fc.integer({ min: 1, max: 4 }),
      (values, k) => {
        fc.pre(new Set(values).size >= k);
        const [groups, sorted] = [stats.ckmeans(values, k), values.toSorted((a, b) => a - b)];
        expect([groups.length, groups.flat()]).toEqual([k, sorted]);
        expectNear(cost(groups), least(sorted, k));
      },
    ),
  );
  expect(() => stats.ckmeans([1, 1], 2)).toThrow(tooLittle('2 different values'));
});

describe('QuantileSketch', () => {
  const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), {
    minLength: 1,
    size: 'medium',
  });

  test('keeps its error for any doubles, and merges alike in any order', () => {
    fc.assert(
      fc.property(
        values,
        values,
        fc.double({ min: 0, max: 1, noNaN: true }),
        fc.constantFrom(0.3, 0.01, 0.002),
        (a, b, p, relativeError) => {
          const sketchOf = (list) => new QuantileSketch({ relativeError }).pushAll(list);
          const whole = sketchOf([...a, ...b]);
          const right = [...a, ...b].sort((x, y) => x - y)[Math.floor(p * (whole.count - 1))];
          expect(Math.abs(whole.quantile(p) - right)).toBeLessThanOrEqual(
            relativeError * Math.abs(right) + 5e-324,
          );
          expect(
            sketchOf(b)
              .merge(JSON.parse(JSON.stringify(sketchOf(a).dump())))
              .dump(),
          ).toEqual(whole.dump());
        },
      ),
    );
  });

  test('opens a dump of version 1', () => {
    const sketch = new QuantileSketch().merge(readSample('quantile-sketch-v1'));
    expectNear(sketch.quantile([0, 0.25, 0.5, 0.75, 1]), [-40, 0, 1.5, 300, 1e6], 0.01);
  });

  test('refuses another precision, and a damaged dump', () => {
    const dump = readSample('quantile-sketch-v1');
    expect(() => new QuantileSketch({ relativeError: 0.1 }).merge(dump)).toThrow(
      refusal('relativeError'),
    );
    expect(() => new QuantileSketch().merge({ ...dump, positive: [[1e9, 1]] })).toThrow(
      refusal('dump'),
    );
  });
});
