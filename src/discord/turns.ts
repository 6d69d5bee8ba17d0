import { Semaphore } from '../promise/semaphore.js';

/** Ends a turn. Calling it again is harmless. */
export type EndTurn = () => void;

/**
 * At most `limit` turns in any `interval`, as the server sees them. A turn is free again one
 * interval after its answer came, not after it began, so that a late arrival cannot crowd the next.
 * One that is never ended, as when its cluster freezes, ends by itself after `patience`.
 */
export class Turns {
  readonly #semaphore: Semaphore;
  readonly #interval: number;
  readonly #patience: number;

  constructor(limit: number, { interval, patience }: { interval: number; patience: number }) {
    this.#patience = patience;
    this.#semaphore = new Semaphore(limit);
    this.#interval = interval;
  }

  async take(signal?: AbortSignal, onEnd?: () => void): Promise<EndTurn> {
    const permit = await this.#semaphore.acquire({ signal });
    let hasEnded = false;
    const end = (): void => {
      if (hasEnded) return;
      hasEnded = true;
      clearTimeout(timer);
      onEnd?.();
      // Timers may fire a millisecond early.
      setTimeout(() => permit.release(), this.#interval + 2).unref();
    };
    const timer = setTimeout(end, this.#patience).unref();
    return end;
  }
}
