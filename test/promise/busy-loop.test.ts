// A busy event loop: the clock moves on, and no timer gets to fire.
import { debounce, limit, RateLimiter, TaskQueue, throttle, timeout } from 'sundrykit/promise';
import { beforeEach, expect, test, vi } from 'vitest';
import { outcome, useFakeClock } from './clock.js';

useFakeClock();

let computed;
const compute = (ms) => vi.setSystemTime(Date.now() + ms, (computed += ms));
beforeEach(() => {
  computed = 0;
  const { now } = performance;
  vi.spyOn(performance, 'now').mockImplementation(() => now.call(performance) + computed);
});

const STARTERS = {
  'RateLimiter.run'(rate) {
    const limiter = new RateLimiter(rate);
    return (task) => limiter.run(task);
  },
  'RateLimiter.acquire'(rate) {
    const limiter = new RateLimiter(rate);
    return async (task) => (await limiter.acquire(), task());
  },
  TaskQueue(rate) {
    const queue = new TaskQueue({ rate });
    return (task) => queue.add(task);
  },
};

async function crowdedStarts(runs, { limit, interval }) {
  const starts = (await outcome(Promise.all(runs))).value;
  return starts.filter((time, index) => time - starts[index - limit] < interval);
}

test.each(Object.entries(STARTERS))('%s keeps its rate', async (_, starter) => {
  const one = { limit: 1, interval: 20 };
  const start = starter(one);
  const runs = Array.from({ length: 6 }, () => [start(Date.now), compute(25)][0]);
  expect(await crowdedStarts(runs, one)).toEqual([]);

  const five = { limit: 5, interval: 200 };
  const slowFirst = [() => [Date.now(), compute(100)][0], ...Array(14).fill(Date.now)];
  expect(await crowdedStarts(slowFirst.map(starter(five)), five)).toEqual([]);
});

test.each([
  [(fn) => throttle(fn, 32), [0, 33, 66, 99]],
  [(fn) => throttle(fn, 32, { trailing: false }), [0, 33, 66, 99]],
  [(fn) => debounce(fn, 32, { maxWait: 40 }), [41, 82]],
  [(fn) => debounce(fn, 32), []],
])('%s runs by the clock', (wrap, expected) => {
  const runs = [];
  const merged = wrap((time) => runs.push(time));
  for (let time = 0; time < 100; time++) compute(1, merged(time));
  merged.cancel();
  expect(runs).toEqual(expected);
});

test('a limiter can be given to map', async () => {
  expect(await Promise.all([() => 1, () => 2].map(limit(1)))).toEqual([1, 2]);
});

test("an error that passes through timeout has the caller's frame", async () => {
  async function failLater() {
    await new Promise(setImmediate);
    throw new Error('boom');
  }
  async function awaitingCaller() {
    await timeout(failLater(), 1000);
  }
  expect((await awaitingCaller().catch((error) => error)).stack).toContain('awaitingCaller');
});
