import type { AbortOptions } from '../core/async/lifecycle.js';
import { checkDuration, checkOptionsObject } from '../core/checks/check.js';
import { onAbort, raceSignal } from './abort.js';
import { sleep } from './sleep.js';
import type { Task } from './task.js';
import { markHandled } from './thenable.js';
import { TimeoutError } from './timeout-error.js';
import { startTimer } from './timer.js';

/** Options for {@link timeout}. */
export interface TimeoutOptions extends AbortOptions {
  /** The message of the {@link TimeoutError}. By default it names the time allowed. */
  readonly message?: string;
}

/** Options for {@link timed}. */
export interface TimedOptions extends AbortOptions {
  /** The least milliseconds before a result. A failure comes at once. @defaultValue 0 */
  readonly min?: number;
  /** The most milliseconds that the work may take. @defaultValue Infinity */
  readonly max?: number;
  /** The message of the {@link TimeoutError}. @defaultValue 'operation timed out' */
  readonly timeoutMessage?: string;
}

function toTask<T>(work: PromiseLike<T> | Task<T>): Task<T> {
  if (typeof work === 'function') return work;
  const promise = markHandled(work);
  return () => promise;
}

/**
 * Rejects with a {@link TimeoutError} unless the work settles within `ms`. Work that is given as a
 * function gets a signal, which aborts when the time is up.
 *
 * @example
 * ```ts
 * const response = await timeout(({ signal }) => fetch(url, { signal }), 5000);
 * ```
 */
export async function timeout<T>(
  work: PromiseLike<T> | Task<T>,
  ms: number,
  options: TimeoutOptions = {},
): Promise<T> {
  const task = toTask(work);
  checkDuration('timeout', { ms });
  checkOptionsObject('timeout', options, 'message');
  const { message = `operation timed out after ${ms} ms`, signal } = options;
  signal?.throwIfAborted();
  const controller = new AbortController();
  const unlisten = onAbort(signal, () => controller.abort(signal!.reason));
  const cancel = startTimer(ms, () =>
    controller.abort(new TimeoutError(message, { details: { timeout: ms } })),
  );
  try {
    return await raceSignal(task({ signal: controller.signal }), controller.signal);
  } finally {
    cancel();
    unlisten();
  }
}

/**
 * Gives the work's result no sooner than `min` and no later than `max` milliseconds from now.
 *
 * @example
 * ```ts
 * const user = await timed(logIn(), { min: 300, max: 3000 }); // a spinner that never flickers
 * ```
 */
export async function timed<T>(
  work: PromiseLike<T> | Task<T>,
  options: TimedOptions = {},
): Promise<T> {
  const task = toTask(work);
  const { min = 0, max = Infinity, timeoutMessage = 'operation timed out', signal } = options;
  checkDuration('timed', { min, max });
  if (min > max) throw new TimeoutError("operation max time can't be less than min time");
  const ended = new AbortController();
  const earliest = min > 0 ? markHandled(sleep(min, ended.signal)) : undefined;
  try {
    const result = await timeout(task, max, { message: timeoutMessage, signal });
    await raceSignal(earliest, signal);
    return result;
  } finally {
    ended.abort(null);
  }
}
