import { CircuitBreaker, retry, timeout } from 'sundrykit/promise';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { abortAfter, advance, after, never, outcome, useFakeClock } from './clock.js';

useFakeClock();
const fail = () => Promise.reject('down');
const tried = (breaker, task, options = {}) =>
  breaker.run(task, options).catch((error) => error.code ?? error);

test('failures in a row open it, and one trial decides whether it closes', async () => {
  const changes = [];
  const onChange = (state) => changes.push(state);
  const breaker = new CircuitBreaker({ failures: 2, resetAfter: 100, onChange });
  for (const task of [fail, () => 1, fail, fail]) await tried(breaker, task);
  await advance(40);
  await expect(breaker.run(fail)).rejects.toEqual(sundryError('ERR_CIRCUIT_OPEN', 'in 60 ms'));
  await advance(60);
  expect(breaker.state).toBe('half-open');
  const together = (task) => Promise.all([tried(breaker, task), tried(breaker, task)]);
  expect(await together(fail)).toEqual(['down', 'ERR_CIRCUIT_OPEN']);
  await advance(100);
  expect(await together(() => 'up')).toEqual(['up', 'ERR_CIRCUIT_OPEN']);
  expect(changes).toEqual(['open', 'half-open', 'open', 'half-open', 'closed']);
});

test('a success from before it opened does not close it', async () => {
  const breaker = new CircuitBreaker({ failures: 1 });
  const slow = breaker.run(() => after(10));
  await tried(breaker, fail);
  await outcome(slow);
  expect(breaker.state).toBe('open');
});

test('an abort or an expected error is no failure, but a timeout is', async () => {
  const breaker = new CircuitBreaker({ failures: 1, isFailure: (error) => error !== 'down' });
  await tried(breaker, fail);
  await outcome(tried(breaker, never, { signal: abortAfter(5) }));
  expect(breaker.state).toBe('closed');
  await outcome(timeout((context) => breaker.run(never, context), 5));
  expect(breaker.state).toBe('open');
});

test('a trial that hangs is replaced, and retry waits for the next one', async () => {
  const breaker = new CircuitBreaker({ failures: 1, resetAfter: 5000 });
  await tried(breaker, fail);
  await advance(5000);
  breaker.run(never);
  expect(await outcome(retry(() => breaker.run(() => 'up')))).toEqual({ value: 'up', at: 5000 });
});
