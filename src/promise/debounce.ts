import type { AbortOptions } from '../core/async/lifecycle.js';
import { checkDuration, checkFunction, invalidArgument } from '../core/checks/check.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { onAbort } from './abort.js';
import { deferred, type Deferred } from './deferred.js';
import { markHandled, noop } from './thenable.js';
import { startTimer } from './timer.js';

/** Options for {@link throttle}. An abort cancels the waiting call and refuses later ones. */
export interface ThrottleOptions extends AbortOptions {
  /** Runs the first call of a burst at once. By default `throttle` does, and `debounce` does not. */
  readonly leading?: boolean;
  /** Runs the last call of a burst when the wait is over. @defaultValue true */
  readonly trailing?: boolean;
}

/** Options for {@link debounce}. */
export interface DebounceOptions extends ThrottleOptions {
  /** The most milliseconds that steady calls can put a run off. @defaultValue Infinity */
  readonly maxWait?: number;
}

/** A function whose calls are merged, as {@link debounce} and {@link throttle} return it. */
export interface Debounced<Args extends unknown[], Result> {
  /** Resolves with the result of the run that stands for this call. */
  (...args: Args): Promise<Result>;
  /** Whether a call waits to run. */
  readonly isPending: boolean;
  /** Runs the waiting call now, and returns its promise. */
  flush(): Promise<Result> | undefined;
  /** Drops the waiting call. Its promise rejects with `ERR_CANCELLED`, and needs no handler. */
  cancel(): void;
}

/**
 * Runs a function, with the latest arguments, once its calls have stopped for `ms`.
 *
 * @example
 * ```ts
 * const search = debounce((text: string) => lookUp(text), 200);
 * const hits = await search('sun');
 * ```
 */
export function debounce<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  ms: number,
  options: DebounceOptions = {},
): Debounced<Args, Awaited<Result>> {
  const { leading = false, trailing, maxWait = Infinity, signal } = options;
  checkDuration('debounce', { ms, maxWait });
  return mergeCalls('debounce', fn, { leading, trailing, signal, maxWait, quietTime: ms });
}

/** Runs a function at most once in `ms`: at once, and then with the latest arguments. */
export function throttle<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  ms: number,
  options: ThrottleOptions = {},
): Debounced<Args, Awaited<Result>> {
  const { leading = true, trailing, signal } = options;
  checkDuration('throttle', { ms });
  return mergeCalls('throttle', fn, {
    leading,
    trailing,
    signal,
    maxWait: ms,
    quietTime: Infinity,
  });
}

/** A burst of calls ends after `quietTime` without a call, or after `maxWait` with none waiting. */
function mergeCalls<Args extends unknown[], Result>(
  action: string,
  fn: (...args: Args) => Result,
  options: ThrottleOptions & { maxWait: number; quietTime: number },
): Debounced<Args, Awaited<Result>> {
  type Outcome = Promise<Awaited<Result>>;
  const { leading, trailing = true, maxWait, quietTime, signal } = options;
  checkFunction(action, { fn });
  if (!leading && !trailing) throw invalidArgument(action, 'leading or trailing must be on', false);
  let waiting: Deferred<Awaited<Result>> | undefined;
  let latestCall: (() => Outcome) | undefined;
  let leadingOutcome: Outcome;
  let isInBurst = false;
  let cancelQuiet = noop;
  let cancelMax = noop;
  let unlisten = noop;

  function endBurst(): void {
    isInBurst = false;
    cancelQuiet();
    cancelMax();
    unlisten();
  }

  function runWaiting(): Outcome | undefined {
    const [run, call] = [waiting, latestCall];
    waiting = latestCall = undefined;
    run?.resolve(call!());
    return run?.promise;
  }

  function flush(): Outcome | undefined {
    endBurst();
    return runWaiting();
  }

  function onMaxWait(): void {
    if (!waiting) return endBurst();
    cancelMax = startTimer(maxWait, onMaxWait);
    void runWaiting();
  }

  function drop(reason: unknown): void {
    endBurst();
    waiting?.promise.catch(noop);
    waiting?.reject(reason);
    waiting = latestCall = undefined;
  }

  function merged(this: unknown, ...args: Args): Outcome {
    if (signal?.aborted) return markHandled(Promise.reject(signal.reason));
    const call = async (): Outcome => await fn.apply(this, args);
    cancelQuiet();
    cancelQuiet = startTimer(quietTime, () => void flush());
    if (!isInBurst) {
      isInBurst = true;
      cancelMax = startTimer(maxWait, onMaxWait);
      unlisten = onAbort(signal, () => drop(signal!.reason));
      if (leading) return (leadingOutcome = call());
    }
    if (!trailing) return leadingOutcome;
    latestCall = call;
    return (waiting ??= deferred()).promise;
  }

  const cancel = (): void =>
    drop(new SundryError('ERR_CANCELLED', `${action}: cancelled`, { status: 'CANCELLED' }));

  return Object.defineProperty(Object.assign(merged, { flush, cancel }), 'isPending', {
    get: () => waiting !== undefined,
  }) as Debounced<Args, Awaited<Result>>;
}
