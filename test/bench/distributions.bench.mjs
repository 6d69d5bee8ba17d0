import { deepStrictEqual, ok } from 'node:assert';
import jStat from 'jstat';
import { createRng, normal } from '../../dist/esm/random/index.js';
import * as stats from '../../dist/esm/stats/index.js';
import { compare } from './compare.mjs';

const chances = createRng(1).fill(new Float64Array(20_000));

// Each side gets a loop of its own, as a program would have, so that the engine can inline the call.
const summed = (fn, inputs) =>
  new Function(
    'fn',
    'inputs',
    `return () => { let sum = 0; for (let i = 0; i < inputs.length; i++) sum += fn(inputs[i]); return sum; } // ${Math.random()}`,
  )(fn, inputs);

const CASES = [
  ['normal', stats.normalDistribution({ mean: 3, sd: 2 }), jStat.normal, [3, 2], [3, 2]],
  ['t', stats.studentTDistribution({ df: 9.5 }), jStat.studentt, [9.5], [9.5]],
  ['gamma', stats.gammaDistribution({ shape: 3.5, scale: 2 }), jStat.gamma, [3.5, 2], [3.5, 0.5]],
  ['beta', stats.betaDistribution({ alpha: 2.5, beta: 6 }), jStat.beta, [2.5, 6], [2.5, 6]],
];

for (const [name, ours, jStatLaw, [a, b], stdlibParameters] of CASES) {
  const inputs = { cdf: chances.map(ours.quantile), quantile: chances };
  for (const [method, jStatMethod] of [
    ['cdf', jStatLaw.cdf],
    ['quantile', jStatLaw.inv],
  ]) {
    const { default: stdlib } = await import(`@stdlib/stats-base-dists-${name}-${method}`);
    await compare(`${name} ${method}`, {
      target: 1,
      runs: 9,
      agree: (mine, theirs) => ok(Math.abs(mine - theirs) < 1e-2, `${mine} is not ${theirs}`),
      ours: summed(ours[method], inputs[method]),
      peers: {
        jStat: summed((x) => jStatMethod(x, a, b), inputs[method]),
        '@stdlib': summed(stdlib.factory(...stdlibParameters), inputs[method]),
      },
    });
  }
}

const [filled, looped] = [new Float64Array(1e6), new Float64Array(1e6)];
await compare('normal fill of 1e6 values', {
  target: 2,
  agree: deepStrictEqual,
  ours: () => normal({ rng: createRng(1) }).fill(filled),
  peers: {
    'a loop of calls'() {
      const draw = normal({ rng: createRng(1) });
      for (let i = 0; i < looped.length; i++) looped[i] = draw();
      return looped;
    },
  },
});
