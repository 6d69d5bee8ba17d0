import fc from 'fast-check';
import { createRng } from 'sundrykit';
import { planTransfer, plotNoise, readNanoConfig, simulateNoise } from 'sundrykit/network/nano';
import { mean, median, standardDeviation } from 'sundrykit/stats';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { NANO } from './support.js';

const target = 10n * NANO;

function plans(inNano, options = {}) {
  const rng = createRng('plans');
  const balances = inNano.map((amount) => BigInt(amount) * NANO);
  return Array.from({ length: 10_000 }, () => planTransfer(balances, { target, rng, ...options }));
}

const shareOf = (list, test) => list.filter(test).length / list.length;

// Worked by hand from the formulas, for 5 funded accounts of 8.
test.each([
  [5, 0, (1.5 / 1.8) * (3 / 8)],
  [11, (0.6 / 1.5) * (2 / 5), (0.9 / 1.8) * (3 / 8)],
  [30, 2 / 5, 0],
])(
  'a main account of %d nano sends and receives as often as the formulas say',
  (main, sends, receives) => {
    const drawn = plans([main, 1, 0, 2, 0, 3, 0, 4]);
    const byDecoys = drawn.filter(({ from }) => from > 0);
    expect(Math.abs(shareOf(drawn, ({ from }) => from === 0) - sends)).toBeLessThan(0.015);
    expect(Math.abs(shareOf(byDecoys, ({ to }) => to === 0) - receives)).toBeLessThan(0.015);
    for (const index of [1, 3, 5, 7])
      expect(shareOf(byDecoys, ({ from }) => from === index)).toBeCloseTo(0.25, 1);
    expect(shareOf(byDecoys, ({ to }) => to === 2)).toBeCloseTo((1 - receives) / 6, 1);
  },
);

test('amounts and delays are log-normal', () => {
  const drawn = plans([100, 0, 0, 0, 0], { frequency: 'days' });
  const shares = drawn.map(({ amount }) => Math.log(Number(amount) / 1e32));
  const delays = drawn.map(({ delay }) => Math.log(((delay / 1000) * 4) / 2500));
  const moments = [
    mean(shares),
    standardDeviation(shares),
    mean(delays),
    standardDeviation(delays),
  ];
  expect(moments).toEqual([-2, 0.5, 4, 1].map((value) => expect.closeTo(value, 1)));
});

test('any plan is possible, whatever the balances and the configuration', () => {
  const balances = fc.array(fc.oneof(fc.bigInt(0n, 2n), fc.bigInt(0n, 10n ** 36n)), {
    minLength: 2,
    maxLength: 5,
  });
  const property = fc.property(
    balances,
    fc.integer({ min: -800, max: 800 }),
    fc.nat(),
    (start, txAmountMean, seed) => {
      const options = {
        target,
        config: { txAmountMean },
        frequency: 'seconds',
        transfers: 20,
        rng: createRng(seed),
      };
      const now = [...start];
      const { transfers, balances: end } = simulateNoise(start, options);
      for (const { from, to, amount, delay } of transfers) {
        expect([
          from !== to,
          to < now.length,
          amount > 0n,
          amount <= now[from],
          delay >= 10_000,
        ]).not.toContain(false);
        now[from] -= amount;
        now[to] += amount;
      }
      expect(end).toEqual(now);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('nothing moves while all is in a main account that is far below its target', () => {
  expect(planTransfer([NANO, 0n], { target })).toBeUndefined();
  expect(planTransfer([6n * NANO, 0n], { target })).toMatchObject({ from: 0, to: 1 });
});

test('a simulation holds the main account near its target, repeats by its seed, and is plotted', () => {
  const simulate = () =>
    simulateNoise([100n * NANO, ...Array(20).fill(0n)], {
      target,
      transfers: 3000,
      rng: createRng(1),
    });
  const simulation = simulate();
  const settled = median(
    simulation.mainBalances.slice(1000).map((raw) => Number(raw) / Number(target)),
  );
  expect([settled > 0.5, settled < 2]).toEqual([true, true]);
  expect(simulate()).toEqual(simulation);
  expect(plotNoise(simulation).match(/(?<=<title>).*?(?=<)/g)).toEqual([
    'The main account',
    'Delays',
    'Amounts',
  ]);
});

test("nanoise's config.json is read as people save it", () => {
  const text =
    '{\r\n "rpcUrl": "http://127.0.0.1:7076", "apiKey": "YOUR API KEY HERE", "mixDelayMean": "2.5"\r\n}';
  const config = readNanoConfig(Buffer.from(`\ufeff${text}`, 'utf16le'));
  expect(config).toMatchObject({
    rpcUrl: 'http://127.0.0.1:7076',
    apiKey: '',
    mixDelayMean: 2.5,
    senderUpBound: 2,
  });
  expect(Object.keys(config)).toHaveLength(14);
});

test('one error lists every fault of a configuration, and never shows its key', () => {
  const wrong = {
    rpcURL: 'x',
    senderLowBound: 3,
    txAmountStdDev: -1,
    workSendBlockDifficulty: 'ff',
  };
  const all = /is it rpcUrl\?.*txAmountStdDev must.*16 hex digits.*senderLowBound must be below/;
  expect(() => readNanoConfig(wrong)).toThrow(sundryError('ERR_INVALID_SETTINGS', all));
  expect(() => readNanoConfig('{\n"apiKey": "s3cret",,}')).toThrow(
    /^(?!.*s3cret).*not JSON, at line 2/,
  );
  expect(() => planTransfer([1, 2], { target })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', 'bigint'),
  );
});
