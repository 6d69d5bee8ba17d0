import { createRng, setSeed } from 'sundrykit';
import { retry } from 'sundrykit/promise';
import { expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { abortAfter, listenerCount, never, outcome, useFakeClock } from './clock.js';

useFakeClock();
const failing = ({ attempt }) => Promise.reject(`failure ${attempt}`);

async function waitsOf(options, task = failing) {
  const waits = [];
  await outcome(retry(task, { ...options, onRetry: ({ delay }) => waits.push(delay) }));
  return waits;
}

test('gives the first success, or else the last error', async () => {
  const second = (context) => (context.attempt < 2 ? failing(context) : 'ok');
  expect(await outcome(retry(second, { jitter: 0 }))).toEqual({ value: 'ok', at: 100 });
  expect(await outcome(retry(failing, { jitter: 0 }))).toEqual({ reason: 'failure 3', at: 300 });
});

test('waits grow by the factor up to maxDelay', async () => {
  const options = { attempts: 6, baseDelay: 10, factor: 3, maxDelay: 200, jitter: 0 };
  expect(await waitsOf(options)).toEqual([10, 30, 90, 200, 200]);
});

test('each wait is one draw of the given generator, or of the default one', async () => {
  const twin = createRng(7);
  const draws = [twin.float(), twin.float()];
  const full = [100 * draws[0], 200 * draws[1]];
  expect(await waitsOf({ rng: createRng(7) })).toEqual(full);
  setSeed(7);
  expect(await waitsOf({})).toEqual(full);
  const [half] = await waitsOf({ rng: createRng(7), jitter: 0.5 });
  expect(half).toBeCloseTo(50 + 50 * draws[0], 9);
});

test('a predicate, which may be async, ends the attempts', async () => {
  const shouldRetry = vi.fn(async (error) => error !== 'failure 2');
  const result = await outcome(retry(failing, { attempts: Infinity, shouldRetry }));
  expect(result.reason).toBe('failure 2');
  expect(shouldRetry.mock.calls).toEqual([
    ['failure 1', 1],
    ['failure 2', 2],
  ]);
});

test('an error sets the next delay, and zero means now', async () => {
  const asked = [60_000, 0, -5, NaN, undefined];
  const task = ({ attempt }) => Promise.reject({ retryAfter: asked[attempt - 1] });
  expect(await waitsOf({ attempts: 6, jitter: 0 }, task)).toEqual([60_000, 0, 0, 800, 1600]);
  expect(await waitsOf({ retryAfter: (error) => error.length })).toEqual([9, 9]);
  expect(await waitsOf({ jitter: 0 }, () => Promise.reject(null))).toEqual([100, 200]);
});

test('an abort 100 ms into a 3 s backoff rejects at once and clears the timer', async () => {
  const signal = abortAfter(100);
  const result = await outcome(retry(failing, { baseDelay: 3000, jitter: 0, signal }));
  expect(result).toEqual({ reason: 'stop', at: 100 });
  expect([vi.getTimerCount(), listenerCount(signal)]).toEqual([0, 0]);
});

test('an abort does not wait for an attempt that hangs, and is not retried', async () => {
  const task = vi.fn(never);
  expect(await outcome(retry(task, { signal: abortAfter(5) }))).toEqual({ reason: 'stop', at: 5 });
  await expect(retry(task, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  expect(task).toHaveBeenCalledOnce();
});

test.each([
  ['attempts', 0],
  ['baseDelay', -1],
  ['maxDelay', NaN],
  ['factor', 0.5],
  ['jitter', 2],
  ['onRetry', 1],
])('refuses %s: %o before the first attempt', async (name, value) => {
  const error = sundryError('ERR_INVALID_ARGUMENT', `retry: ${name} must`);
  await expect(retry(() => 1, { [name]: value })).rejects.toEqual(error);
});

test('an attempt that takes too long is signalled, and another follows', async () => {
  const signals = [];
  const task = ({ attempt, signal }) => (signals.push(signal), attempt < 3 ? never() : 'ok');
  const result = await outcome(retry(task, { attemptTimeout: 50, baseDelay: 10, jitter: 0 }));
  expect(result).toEqual({ value: 'ok', at: 130 });
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, true, false]);
});

test('the limit for all ends an attempt or a wait', async () => {
  for (const task of [never, failing]) {
    const result = await outcome(retry(task, { attempts: Infinity, totalTimeout: 250 }));
    expect(result).toEqual({ reason: sundryError('ERR_TIMEOUT', '250 ms'), at: 250 });
  }
});

test('a signal of null is none, and the task still gets one', async () => {
  expect(await retry(({ signal }) => signal.aborted, { signal: null })).toBe(false);
});
