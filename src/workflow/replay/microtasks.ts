import process from 'node:process';
import { setImmediate } from 'node:timers';
import { log } from '../log.js';

/**
 * Resolves when no promise callback is left to run, and before any timer or I/O. So a promise from
 * outside never settles within a step, however fast it is.
 */
export function drainMicrotasks(): Promise<void> {
  return new Promise((resolve) => void Promise.resolve().then(() => process.nextTick(resolve)));
}

let excused: Set<unknown> | undefined;

/**
 * Keeps an error that is handed to a workflow from ending the process, should it reach a branch
 * that nothing awaits yet. The listener lasts for one turn of the event loop, and then raises the
 * rejections that were not ours again.
 */
export function excuseRejection(error: unknown): void {
  if (excused) return void excused.add(error);
  const errors = (excused = new Set([error]));
  const others: unknown[] = [];
  const listener = (reason: unknown): void => {
    if (errors.has(reason))
      log('debug', 'A branch of a workflow failed unawaited', { err: reason });
    else if (process.listenerCount('unhandledRejection') === 1) others.push(reason);
  };
  process.on('unhandledRejection', listener);
  setImmediate(() => {
    excused = undefined;
    process.off('unhandledRejection', listener);
    for (const reason of others) void Promise.reject(reason);
  });
}
