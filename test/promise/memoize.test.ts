import { delay, memoize } from 'sundrykit/promise';
import { expect, test, vi } from 'vitest';
import { abortAfter, advance, after, outcome, useFakeClock } from './clock.js';

useFakeClock();

function counting(options = {}) {
  let calls = 0;
  return memoize(() => ++calls, options);
}

test('arguments that mean the same share a result, and no others do', () => {
  const [count, instance] = [counting(), new Map()];
  const distinct = [
    [],
    [1],
    ['1'],
    [1n],
    [[1]],
    [1, 2],
    ['1,2'],
    [[1, 2]],
    [null],
    ['null'],
    [NaN],
  ];
  distinct.push([{ a: 1, b: 2 }], [new Date(1)], [new Date(2)], [instance], [new Map()]);
  expect(distinct.map((args) => count(...args))).toEqual(distinct.map((_, i) => i + 1));
  const { signal } = new AbortController();
  expect([count(1, undefined), count(1, { signal }), count(1, signal)]).toEqual([2, 2, 2]);
  expect([count({ b: 2, a: 1, signal }), count(new Date(1)), count(instance)]).toEqual([
    12, 13, 15,
  ]);
});

test('one call is in flight for a key, and its result expires from when it came', async () => {
  const fn = vi.fn(() => after(10, Date.now()));
  const load = memoize(fn, { ttl: 100 });
  expect((await outcome(Promise.all([load(), load()]))).value).toEqual([0, 0]);
  await advance(99);
  expect(await load()).toBe(0);
  await advance(1);
  expect([(await outcome(load())).value, fn.mock.calls.length]).toEqual([110, 2]);
});

test('the least recently used result goes first', () => {
  const count = counting({ maxSize: 2, key: (word) => word.toLowerCase() });
  expect([...'abAcab'].map((word) => count(word))).toEqual([1, 2, 1, 3, 1, 4]);
});

test('a failure is not kept', async () => {
  const load = memoize(vi.fn().mockRejectedValueOnce('no').mockResolvedValue('yes'));
  expect(await Promise.all([load().catch(String), load().catch(String)])).toEqual(['no', 'no']);
  expect(await load()).toBe('yes');
});

test('a result that is deleted on its way is not kept', async () => {
  const load = memoize(() => after(10, Date.now()));
  const stale = load();
  expect([load.delete(), load.delete()]).toEqual([true, false]);
  await outcome(stale);
  expect((await outcome(load())).value).toBe(10);
  load.clear();
  expect((await outcome(load())).value).toBe(20);
});

test("one caller's abort leaves the others their result, and the last one's stops the work", async () => {
  const load = memoize((value, { signal }) => delay(50, { value, signal }));
  const call = (key, ms) => load(key, { signal: ms && abortAfter(ms) }).catch(String);
  const { value } = await outcome(Promise.all([call('a', 10), call('a')]));
  expect(value).toEqual(['stop', 'a']);
  const stopped = await outcome(Promise.all([call('b', 10), call('b', 20)]));
  expect([stopped, vi.getTimerCount()]).toEqual([{ value: ['stop', 'stop'], at: 20 }, 0]);
  expect((await outcome(call('b'))).value).toBe('b');
});
