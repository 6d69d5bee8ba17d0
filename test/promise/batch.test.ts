import { batch } from 'sundrykit/promise';
import { expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { abortAfter, after, never, outcome, useFakeClock } from './clock.js';

useFakeClock();

function doubling(options = {}) {
  const batches = [];
  return { batches, load: batch((keys) => (batches.push(keys), keys.map((n) => n * 2)), options) };
}

test('the keys of one turn go together, once each, even from behind awaits', async () => {
  const { load, batches } = doubling();
  const late = Promise.resolve()
    .then()
    .then()
    .then(() => load(3));
  expect(await Promise.all([...[1, 2, 1].map(load), late])).toEqual([2, 4, 2, 6]);
  await load(1);
  expect(batches).toEqual([[1, 2, 3], [1]]);
});

test('a batch goes when it is full, or when its wait is over', async () => {
  const { load, batches } = doubling({ maxSize: 2, wait: 10 });
  const calls = [0, 1, 2, 13].map((ms) => after(ms, ms).then(load));
  expect(await outcome(Promise.all(calls))).toEqual({ value: [0, 2, 4, 26], at: 23 });
  expect(batches).toEqual([[0, 1], [2], [13]]);
});

test('in a Map, an error fails its key alone, and a missing key is undefined', async () => {
  const load = batch(() => new Map(Object.entries({ a: 1, b: new Error('no b') })));
  const calls = ['a', 'b', 'c'].map((key) => load(key).catch(String));
  expect(await Promise.all(calls)).toEqual([1, 'Error: no b', undefined]);
});

test('values that cannot be matched to the keys fail them all', async () => {
  const short = batch(() => [1]);
  await expect(Promise.all([1, 2].map(short))).rejects.toEqual(
    sundryError('ERR_BATCH_MISMATCH', 'each of 2 keys, got 1 values'),
  );
  await expect(Promise.all([2, 1].map(batch((keys) => keys.sort())))).rejects.toThrow(TypeError);
});

test('an aborted key is not asked for, and the last abort signals the call', async () => {
  const fn = vi.fn(never);
  const load = batch(fn, { wait: 10 });
  const calls = [5, 20, 30].map((ms) => load(ms, { signal: abortAfter(ms) }).catch(String));
  expect(await outcome(Promise.all(calls))).toEqual({ value: ['stop', 'stop', 'stop'], at: 30 });
  const [[keys, { signal }]] = fn.mock.calls;
  expect([keys, signal.aborted]).toEqual([[20, 30], true]);
});
