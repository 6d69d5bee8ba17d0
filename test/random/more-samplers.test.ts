import { readFileSync } from 'node:fs';
import * as random from 'sundrykit/random';
import { covariance, mean, truncatedNormalDistribution } from 'sundrykit/stats';
import { expect, test } from 'vitest';
import pinned from '../package/portable/more-samplers.mjs';
import { sundryError } from '../support/errors.js';
import { chancesOf, draws, expectCdf, expectChances, jStat } from './fit.js';

const { createRng } = random;
const seeded = (name, options = {}) => random[name]({ ...options, rng: createRng(name) });
const column = (rows, i) => rows.map((row) => row[i]);
const refusal = (words) => sundryError('ERR_INVALID_ARGUMENT', words);

test('seeds give the values that they always gave', () => {
  const sample = readFileSync(new URL('samples/more-samplers.json', import.meta.url), 'utf8');
  expect(pinned({ random })).toEqual(JSON.parse(sample));
});

test.each([
  ['studentT', { df: 0.7 }, (x) => jStat.studentt.cdf(x, 0.7)],
  ['studentT', { df: 12 }, (x) => jStat.studentt.cdf(x, 12)],
  ['chiSquared', { df: 3 }, (x) => jStat.chisquare.cdf(x, 3)],
  ['f', { df1: 1.5, df2: 9 }, (x) => jStat.centralF.cdf(x, 1.5, 9)],
])('%s %j fits', (name, options, cdf) => {
  expectCdf(draws(seeded(name, options)), cdf);
});

test.each([
  [-1, 1],
  [-3, 0.1],
  [0.2, 0.9],
  [2, Infinity],
  [-41, -40],
  [-Infinity, 0],
])('truncatedNormal fits from %d to %d', (min, max) => {
  expectCdf(
    draws(seeded('truncatedNormal', { min, max })),
    truncatedNormalDistribution({ min, max }).cdf,
  );
});

test('a Dirichlet share is a beta value, and a multinomial count a binomial one', () => {
  const shares = draws(seeded('dirichlet', { alpha: [0.4, 2, 3] }));
  expectCdf(column(shares, 0), (x) => jStat.beta.cdf(x, 0.4, 5));
  const counts = draws(seeded('multinomial', { trials: 30, probabilities: [0.1, 0.6, 0.3, 0] }));
  expectChances(
    column(counts, 1),
    chancesOf(0, 30, (k) => jStat.binomial.pdf(k, 30, 0.6)),
  );
  expect(counts.filter(([a, b, c, d]) => a + b + c !== 30 || d !== 0)).toEqual([]);
});

test('multivariateNormal has its covariance, even a singular one', () => {
  const options = {
    mean: [1, 2, 3],
    covariance: [
      [4, 1, 5],
      [1, 1, 2],
      [5, 2, 7],
    ],
  };
  const rows = draws(seeded('multivariateNormal', options));
  expectCdf(column(rows, 2), (x) => jStat.normal.cdf(x, 3, Math.sqrt(7)));
  expect(covariance(column(rows, 0), column(rows, 1))).toBeCloseTo(1, 1);
  expect(rows.filter(([a, b, c]) => Math.abs(a + b - c) > 1e-9)).toEqual([]);
  expect(() =>
    random.multivariateNormal({
      covariance: [
        [1, 2],
        [2, 1],
      ],
    }),
  ).toThrow(refusal('semidefinite'));
});

const PARAMETERS = {
  max: 9,
  shape: 2,
  alpha: 2,
  beta: 3,
  count: 4,
  probability: 0.7,
  trials: 50,
  rate: 3,
  df: 4,
  df1: 2,
  df2: 5,
};
const NAMES =
  'normal logNormal uniform uniformInt triangular irwinHall bates exponential pareto weibull beta cauchy logistic bernoulli geometric binomial poisson zipf studentT chiSquared f truncatedNormal gamma';

test.each(NAMES.split(' '))('%s fills with the values of as many calls', (name) => {
  const [filler, caller] = [0, 1].map(() =>
    seeded(name, {
      ...PARAMETERS,
      scale: name === 'gamma' || name === 'pareto' ? 2 : undefined,
      mean: name === 'normal' ? 5 : undefined,
    }),
  );
  expect([...filler.fill(new Float64Array(5000)), filler()]).toEqual(draws(caller, 5001));
});

test('fill refuses a value that the array cannot hold', () => {
  expect([...seeded('uniformInt', { min: 7, max: 7 }).fill(new Uint8Array(2))]).toEqual([7, 7]);
  expect(() => seeded('normal').fill(new Int32Array(2))).toThrow(refusal('Int32Array'));
});

test('UUIDs, strings and dates have their forms', () => {
  const rng = createRng(1);
  expect(random.randomUuid({ rng })).toMatch(
    /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/,
  );
  expectChances(
    [...random.randomString(3000, { alphabet: 'a😀ß', rng })],
    [...'a😀ß'].map((c) => [c, 1 / 3]),
  );
  const times = draws(() => +random.randomDate({ min: '1970-01-01', max: new Date(2), rng }), 3000);
  expectChances(
    times,
    chancesOf(0, 2, () => 1 / 3),
  );
  for (const min of ['2023-02-30', '5/6/2020', '2020-01-01T10:00']) {
    expect(() => random.randomDate({ min })).toThrow(refusal('min must be a Date'));
  }
});

test.each([
  [() => random.normal({ mu: 100, sigma: 15 }), 'mean in place of mu'],
  [() => random.gamma({ shape: 2, rate: 10 }), 'scale in place of rate'],
  [() => random.exponential({ scale: 50 }), 'rate in place of scale'],
  [() => random.shuffle([1, 2], { seed: 1 }), 'rng in place of seed'],
  [() => random.sample([1, 2], 1, { p: [1, 0] }), 'weights in place of p'],
])('%s is refused', (call, words) => {
  expect(call).toThrow(refusal(words));
});

test('pick obeys weights, and a Reservoir a plain function', () => {
  expect(mean(draws(() => random.pick([0, 1], { weights: [1, 0] }), 100))).toBe(0);
  const source = createRng(3);
  const kept = draws(
    () => new random.Reservoir({ random: () => source.float() }).pushAll([0, 1, 2]).end()[0],
    3000,
  );
  expectChances(
    kept,
    chancesOf(0, 2, () => 1 / 3),
  );
});
