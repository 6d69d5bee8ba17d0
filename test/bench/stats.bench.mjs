import { equal, ok } from 'node:assert';
import { DDSketch } from '@datadog/sketches-js';
import * as d3 from 'd3-array';
import { density1d } from 'fast-kde';
import pdfast from 'pdfast';
import * as simple from 'simple-statistics';
import { createRng, normal } from '../../dist/esm/random/index.js';
import * as stats from '../../dist/esm/stats/index.js';
import { compare, medianTimes } from './compare.mjs';

const { Categorical, kde, mean, median, quantile, QuantileSketch, triangularPdf, variance } = stats;
const rng = createRng(1);
const draw = normal({ mean: 50, sd: 10, rng });
const values = [];
while (values.length < 1e6) values.push(draw());

const near = (a, b, tolerance) => ok(Math.abs(a - b) <= tolerance, `${a} is not near ${b}`);

await compare('triangularPdf, 1e6 values, size 512', {
  target: 5,
  runs: 11,
  ours: () => triangularPdf(values, { size: 512 }),
  peers: { pdfast: () => pdfast.create(values, { size: 512 }) },
  agree(ours, theirs) {
    equal(ours.length, theirs.length);
    ours.forEach(({ y }, i) => near(y, theirs[i].y, 1e-9));
  },
});

// The grids differ, so our density is read at the peer's points. Its peak is 0.04.
const sameDensity = (ours, theirs) => theirs.forEach(({ x, y }) => near(ours.pdf(x), y, 2e-4));

await compare('kde, 1e6 values, a given bandwidth', {
  target: 1.3,
  agree: sameDensity,
  ours: () => kde(values, { bandwidth: 1 }),
  peers: { 'fast-kde': () => [...density1d(values, { bandwidth: 1 })] },
});

await compare('kde, 1e6 values, an automatic bandwidth', {
  target: 10,
  runs: 5,
  warmups: 1,
  agree: sameDensity,
  ours: () => kde(values, { bandwidth: 'scott' }),
  peers: { 'fast-kde': () => [...density1d(values)] },
});

const quartiles = [0.25, 0.5, 0.75];
await compare('three quantiles of 1e6 values', {
  target: 1,
  runs: 11,
  agree: (ours, theirs) => ours.forEach((value, i) => near(value, theirs[i], 1e-4)),
  ours: () => quantile(values, quartiles),
  peers: { 'simple-statistics': () => simple.quantile(values, quartiles) },
});

const groups = Array.from({ length: 20_000 }, (_, i) => values.slice(20 * i, 20 * i + 20));
const nearly = (ours, theirs) => near(ours, theirs, Math.abs(theirs) * 1e-12);
const overGroups = (summary) => () => groups.reduce((sum, group) => sum + summary(group), 0);

for (const [name, ours, target] of [
  ['mean', mean, 0.8],
  ['median', median, 1],
]) {
  await compare(`${name} of 20 values`, {
    target,
    agree: nearly,
    ours: overGroups(ours),
    peers: { 'd3-array': overGroups(d3[name]) },
  });
}

await compare('variance of 1e6 values', {
  target: 1,
  agree: nearly,
  ours: () => variance(values),
  peers: { 'd3-array': () => d3.variance(values) },
});

await compare('a sketch of 1e6 values, and its 99th percentile', {
  target: 1,
  runs: 11,
  agree: (ours, theirs) => near(ours, theirs, theirs * 0.02),
  ours() {
    const sketch = new QuantileSketch({ relativeError: 0.01 });
    for (const value of values) sketch.push(value);
    return sketch.quantile(0.99);
  },
  peers: {
    '@datadog/sketches-js'() {
      const sketch = new DDSketch({ relativeAccuracy: 0.01 });
      for (const value of values) sketch.accept(value);
      return sketch.getValueAtQuantile(0.99);
    },
  },
});

for (const categories of [10, 1000, 100_000]) {
  const samples = Array.from({ length: 3e5 }, () => `c${rng.int(1, categories)}`);
  const learn = () => samples.reduce((d, sample) => d.learn(sample), new Categorical());
  const [time] = await medianTimes([learn], { runs: 5, warmups: 1 });
  const each = ((time * 1e6) / samples.length).toFixed(0);
  console.log(`  Categorical.learn, ${categories} categories: ${each} ns a sample`);
}
