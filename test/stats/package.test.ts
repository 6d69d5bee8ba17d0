import * as random from 'sundrykit/random';
import * as stats from 'sundrykit/stats';
import { expect, test } from 'vitest';
import results from '../package/portable/stats.mjs';
import { typeErrors } from '../support/types.js';
import { readSample } from './support.js';

test('seeds give the values that they always gave', () => {
  expect(results({ random, stats }).seeded).toEqual(readSample('seeded-values'));
});

test('categories and extensions are typed', () => {
  const code = `import { Categorical, histogram, kde, plotSvg, quantile, sparkline } from 'sundrykit/stats';
    declare module 'sundrykit/stats' {
      interface Categorical<C> { winner(): C }
    }
    Categorical.extension.winner = function () { return this.mode(1)[0]; };
    class Votes extends Categorical<'yes' | 'no'> { lead() { return this.prob('yes'); } }
    const votes = Votes.create().learn(['yes']).copy();
    // @ts-expect-error
    votes.learn('maybe');
    const plain = Categorical.create().learn('a');
    const all = [votes.lead(), votes.winner(), plain.mode(), plain.prob('a'), plain.prob(['a']), quantile([1], [0.5])] as const;
    true satisfies Same<typeof all, readonly [number, 'yes' | 'no', string[], number, number[], number[]]>;
    plotSvg([votes, { data: plain, label: 'a' }, { a: 1 }]);
    plotSvg([histogram([1]), kde([1])]);
    sparkline(votes);`;
  expect(typeErrors(code)).toEqual([]);
});

test('rows need their value, and numbers of any type need nothing', () => {
  const code = `import * as stats from 'sundrykit/stats';
    const rows = [{ price: 1 as number | null, city: 'Graz' }];
    // @ts-expect-error
    stats.mean(rows);
    // @ts-expect-error
    stats.mean(['1']);
    stats.mean([1, null], { missing: 'skip' });
    stats.mean(JSON.parse('[1]')) + stats.tTest(JSON.parse('[1]')).pValue;
    const generic = <T extends number>(values: T[]) => stats.median(values);
    const ranks = [stats.ranks([1]), stats.ranks(rows, { value: (row) => row.price, missing: 'skip' })] as const;
    true satisfies Same<typeof ranks, readonly [number[], (number | undefined)[]]>;`;
  expect(typeErrors(code)).toEqual([]);
});
