import { onAbort, raceSignal } from './abort.js';
import type { Awaitable } from './thenable.js';
import { startTimer } from './timer.js';

/** Runs work with a signal that aborts when the time is up, for callers that have checked `ms`. */
export async function withDeadline<T>(
  work: (signal: AbortSignal) => Awaitable<T>,
  { ms, signal, error }: { ms: number; signal: AbortSignal | undefined; error(ms: number): Error },
): Promise<T> {
  const controller = new AbortController();
  const unlisten = onAbort(signal, () => controller.abort(signal!.reason));
  const cancel = startTimer(ms, () => controller.abort(error(ms)));
  try {
    return await raceSignal(work(controller.signal), controller.signal);
  } finally {
    cancel();
    unlisten();
  }
}
