import type { AbortOptions } from '../core/async/lifecycle.js';
import { checkFunction, checkLimit, checkOptionsObject } from '../core/checks/check.js';
import { raceSignal } from './abort.js';
import { createBackoff, type BackoffOptions } from './backoff.js';
import { sleep } from './sleep.js';
import type { AttemptContext } from './task.js';
import type { Awaitable } from './thenable.js';

/** A failed attempt that is about to be followed by another. */
export interface RetryEvent {
  /** What the attempt threw. */
  readonly error: unknown;
  /** Which attempt failed, from 1. */
  readonly attempt: number;
  /** The milliseconds until the next. */
  readonly delay: number;
}

/** Options for {@link retry}. */
export interface RetryOptions extends BackoffOptions, AbortOptions {
  /** The most calls, the first included. It may be `Infinity`. @defaultValue 3 */
  readonly attempts?: number;
  /** Whether an error is worth another attempt. By default every error is. */
  readonly shouldRetry?: (error: unknown, attempt: number) => Awaitable<boolean>;
  /**
   * The milliseconds that an error asks for, in place of the backoff and not held to `maxDelay`.
   * By default they are the error's `retryAfter` property.
   */
  readonly retryAfter?: (error: unknown) => number | undefined;
  /** Called before each wait. A promise that it returns is awaited. */
  readonly onRetry?: (event: RetryEvent) => unknown;
}

/**
 * Calls a task until it succeeds, with ever longer waits between. It rejects with the last error.
 *
 * @example
 * ```ts
 * const rows = await retry(({ signal }) => load({ signal }), { attempts: 5, baseDelay: 200 });
 * ```
 */
export async function retry<T>(
  task: (context: AttemptContext) => Awaitable<T>,
  options: RetryOptions = {},
): Promise<T> {
  checkOptionsObject('retry', options, 'attempts');
  const {
    attempts = 3,
    shouldRetry = () => true,
    retryAfter = (error) => (error as { retryAfter?: number } | undefined)?.retryAfter,
    onRetry = () => {},
    signal = new AbortController().signal,
  } = options;
  checkFunction('retry', { task, shouldRetry, retryAfter, onRetry });
  checkLimit('retry', { attempts });
  const backoff = createBackoff('retry', options);

  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    try {
      return await raceSignal(task({ attempt, signal }), signal);
    } catch (error) {
      signal.throwIfAborted();
      if (attempt >= attempts || !(await raceSignal(shouldRetry(error, attempt), signal))) {
        throw error;
      }
      let delay = retryAfter(error) as number;
      delay = Number.isFinite(delay) ? Math.max(delay, 0) : backoff(attempt);
      await raceSignal(onRetry({ error, attempt, delay }), signal);
      await sleep(delay, signal);
    }
  }
}
