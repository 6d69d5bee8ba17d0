import { onAbort } from '../../promise/abort.js';
import { Queue } from '../../promise/queue.js';
import { TimeoutError } from '../../promise/timeout-error.js';
import { startTimer } from '../../promise/timer.js';

/**
 * Counts a pool's places, and hands them out in the order of asking. A `Semaphore` under a
 * `timeout` would do the same, at a cost that shows in every query.
 */
export class Places {
  taken = 0;
  readonly #size: number;
  readonly #queueTimeout: number;
  readonly #waiters = new Queue<() => void>();

  constructor(size: number, queueTimeout: number) {
    this.#size = size;
    this.#queueTimeout = queueTimeout;
  }

  get hasWaiters(): boolean {
    return this.#waiters.size > 0;
  }

  tryTake(): boolean {
    if (this.taken === this.#size) return false;
    this.taken++;
    return true;
  }

  /** For when `tryTake` has failed, and the signal has not aborted. */
  waitFor(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const stopWatching = (): void => (cancelTimer(), unlisten());
      const giveUp = (reason: unknown): void => {
        stopWatching();
        this.#waiters.remove(place);
        reject(reason);
      };
      const place = this.#waiters.push(() => (stopWatching(), resolve()));
      const cancelTimer = startTimer(this.#queueTimeout, () => giveUp(this.#timeoutError()));
      const unlisten = onAbort(signal, () => giveUp(signal!.reason));
    });
  }

  free(): void {
    const admit = this.#waiters.first;
    if (!admit) return void this.taken--;
    this.#waiters.remove();
    admit();
  }

  #timeoutError(): Error {
    const timeout = this.#queueTimeout;
    const message = `No connection came free within ${timeout} ms (the queueTimeout option); all ${this.#size} are held by queries, transactions or streams`;
    return new TimeoutError(message, { details: { timeout } });
  }
}
