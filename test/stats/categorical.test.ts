import fc from 'fast-check';
import { createRng } from 'sundrykit/random';
import { Categorical } from 'sundrykit/stats';
import { expect, test, vi } from 'vitest';
import { expectChances } from '../random/fit.js';
import { describeShared, sharedJson } from '../support/shared.js';
import { expectNear, readSample, refusal } from './support.js';

const marbles = () =>
  Categorical.create({ rng: createRng(1) }).learn(['red', 'blue', 'red', 'green']);

describeShared('the vectors of categorical-distribution', () => {
  test('hold', () => {
    const { cases } = sharedJson('vectors/categorical-distribution.json');
    const results = cases.map(({ ops, query, subset, tolerance, precision }) => {
      const d = ops.reduce((chain, [name, ...args]) => chain[name](...args), Categorical.create());
      return {
        dump: d.dump(),
        mode: d.mode(),
        probAll: d.prob(),
        prob: d.prob(query),
        rank: d.rank(query).map((rank) => (rank === Infinity ? 'Infinity' : rank)),
        peak: d.peak(tolerance),
        entropy: d.entropy(),
        numCategories: d.numCategories(),
        subsetDump: d.subset(subset).dump(),
        print: d.print(precision),
      };
    });
    expectNear(
      results,
      cases.map(({ out }) => out),
    );
  });
});

test('it answers questions about what it has learnt', () => {
  const d = marbles();
  expect([d.prob('red'), d.prob('yellow'), d.rank('blue'), d.rank('yellow')]).toEqual([
    0.5,
    0,
    2,
    Infinity,
  ]);
  expect([d.head(1), d.mode(0), d.mode(1000)]).toEqual([['red'], [], ['red', 'green', 'blue']]);
  expect([d.peak(0.4), d.peak(0.5).length, d.entropy()]).toEqual([['red'], 3, 1.5]);
  expect(d.dist()).toEqual({ red: 0.5, green: 0.25, blue: 0.25 });
  expect(d.print(1)).toBe('red   0.5\ngreen 0.3\nblue  0.3\n');
  const rows = [];
  expect(
    d.each(function (...row) {
      this.push(row);
    }, rows),
  ).toBe(d);
  expect(rows).toEqual([
    ['red', 0.5, 0],
    ['green', 0.25, 1],
    ['blue', 0.25, 2],
  ]);
});

test('of equals, the one that changed last always comes first', () => {
  expect(
    new Categorical()
      .learn([...'aacb'])
      .learn('b')
      .mode(),
  ).toEqual([...'bac']);
  expect(
    new Categorical()
      .learn([...'aabc'])
      .learn('b')
      .mode(),
  ).toEqual([...'bac']);
  expect(
    new Categorical()
      .learn([...'aab'])
      .unlearn('a')
      .mode(),
  ).toEqual([...'ab']);
});

test('after any history, a dump and a copy have the same order and probabilities', () => {
  const step = fc.tuple(
    fc.constantFrom('learn', 'unlearn'),
    fc.constantFrom(...'abcd'),
    fc.constantFrom(0, 0.1, 1, 1, 1e20, 1e150),
  );
  fc.assert(
    fc.property(fc.array(step, { size: 'medium' }), (steps) => {
      const d = steps.reduce((chain, [name, ...args]) => chain[name](...args), new Categorical());
      for (const other of [
        d.copy(),
        new Categorical().load(JSON.parse(JSON.stringify(d.dump()))),
      ]) {
        expect(other.dump()).toEqual(d.dump());
        expectNear(other.prob(), d.prob());
      }
    }),
  );
});

test('learning and asking for a probability sort nothing', () => {
  const d = new Categorical();
  const sort = vi.spyOn(Array.prototype, 'sort');
  for (let i = 0; i < 1000; i++) d.learn(`c${i}`).prob('c0');
  const sorts = sort.mock.calls.length;
  sort.mockRestore();
  expect([sorts, d.prob('c0')]).toEqual([0, 0.001]);
});

test('samples follow the weights, also after more learning', () => {
  const d = marbles();
  expectChances(d.sample(20_000), Object.entries({ red: 0.5, green: 0.25, blue: 0.25 }));
  d.unlearn('red', 5).learn('blue', 2);
  expectChances(d.sample(20_000), Object.entries({ green: 0.25, blue: 0.75 }));
  expect(d.sample(50, true).join(' ')).toMatch(/^(blue )+(green ?)+$/);
  expect([d.sample().length, d.sample(0), new Categorical().learn('a', 0).sample(3)]).toEqual([
    1,
    [],
    [],
  ]);
});

test("it has none of the original's faults", () => {
  expect(marbles().unlearn('yellow').numCategories()).toBe(3);
  expect(marbles().subset(['red', 'red']).prob()).toEqual([1]);
  expect(new Categorical().learn(5).learn('5').dump()).toEqual([5, 2]);
  const odd = new Categorical().learn(['hasOwnProperty', '__proto__']);
  expect(JSON.stringify(odd.dist(odd.dist()).dist())).toBe(
    '{"__proto__":0.5,"hasOwnProperty":0.5}',
  );
});

test.each([
  ['learn', ['red', NaN], 'weight'],
  ['learn', [['red', null]], 'a category'],
  ['learn', [['a', 'b'], 1e308], 'total weight'],
  ['unlearn', ['red', -1], 'weight'],
  ['dist', [{ a: 1, b: '2' }], 'the weight of "b"'],
  ['load', [['a', 1, 'b']], 'in turn'],
  ['load', [['a', 1e308, 'b', 1e308]], 'total weight'],
  ['peak', [2], 'tolerance'],
])('%s refuses %j, and changes nothing', (name, args, words) => {
  const d = marbles();
  expect(() => d[name](...args)).toThrow(refusal(words));
  expect(d.dump()).toEqual(['red', 2, 'green', 1, 'blue', 1]);
});

test('a stored dump of version 1 opens', () => {
  const dump = readSample('categorical-v1');
  const d = new Categorical().load(dump);
  expect([d.dump(), d.prob('__proto__')]).toEqual([dump, 0.2]);
});

test('it is extended by a subclass, or for every instance', () => {
  class Votes extends Categorical {}
  const votes = Votes.create().learn('a');
  expect(votes.copy().learn('b')).toBeInstanceOf(Votes);
  Categorical.extension.winner = function () {
    return this.mode(1)[0];
  };
  expect([votes.winner(), marbles().winner()]).toEqual(['a', 'red']);
  delete Categorical.extension.winner;
});

test('print lines up wide characters', () => {
  expect(new Categorical().learn(['猫', '猫', 'cat']).print()).toMatch(/^猫 {2}0.*\ncat 0/);
});
