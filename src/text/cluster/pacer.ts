import type { ProgressOptions } from '../../core/async/lifecycle.js';
import { checkDuration } from '../../core/checks/check.js';
import { nextTurn } from '../../promise/timer.js';

/** The options that every clustering takes. */
export interface ClusterOptions extends ProgressOptions {
  /** How many milliseconds to work before the event loop gets a turn. @defaultValue 8 */
  readonly tickMs?: number;
}

/** A job that yields the share of it that is done, from 0 to 1, wherever it may be paused. */
export type Work<Result> = Generator<number, Result, void>;

/** The share that is done when only the results remain to be put together. */
export const ALMOST_DONE = 0.99;

/** Runs a job so that it reports progress, notices an abort and shares the thread. */
export async function pace<Result>(
  action: string,
  work: Work<Result>,
  { total, tickMs = 8, signal, onProgress }: ClusterOptions & { total: number },
): Promise<Result> {
  checkDuration(action, { tickMs });
  let deadline = performance.now() + tickMs;
  for (;;) {
    signal?.throwIfAborted();
    const { done, value } = work.next();
    if (done) {
      signal?.throwIfAborted();
      onProgress?.({ done: total, total });
      return value;
    }
    if (performance.now() < deadline) continue;
    onProgress?.({ done: Math.floor(value * total), total });
    await nextTurn();
    deadline = performance.now() + tickMs;
  }
}

/** A job as the part of a larger one that lies between two shares. */
export function* within<Result>(from: number, to: number, work: Work<Result>): Work<Result> {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    yield from + value * (to - from);
  }
}
