import { onAbort } from './abort.js';
import { Queue } from './queue.js';
import type { Awaitable } from './thenable.js';

/** A caller that waits, with what it brought. */
export interface Waiting<Item, Result> {
  readonly item: Item;
  resolve(result: Awaitable<Result>): void;
  reject(reason: unknown): void;
  unlisten: (() => void) | undefined;
}

/** Callers that wait their turn in order. An abort takes one out, and rejects it. */
export class Waitlist<Item = void, Result = void> {
  readonly #queue = new Queue<Waiting<Item, Result>>();
  readonly #onLeave: (() => void) | undefined;

  /** `onLeave` is called when an abort has taken a caller out. */
  constructor(onLeave?: () => void) {
    this.#onLeave = onLeave;
  }

  get size(): number {
    return this.#queue.size;
  }

  join(item: Item, signal: AbortSignal | undefined): Promise<Result> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const waiting: Waiting<Item, Result> = { item, resolve, reject, unlisten: undefined };
      const place = this.#queue.push(waiting);
      if (!signal) return;
      waiting.unlisten = onAbort(signal, () => {
        waiting.unlisten!();
        this.#queue.remove(place);
        reject(signal.reason);
        this.#onLeave?.();
      });
    });
  }

  /** Takes out the caller that has waited longest, which is then the taker's to settle. */
  shift(): Waiting<Item, Result> | undefined {
    const waiting = this.#queue.first;
    if (waiting) this.#queue.remove();
    waiting?.unlisten?.();
    return waiting;
  }

  resolveAll(result: Result): void {
    while (this.size > 0) this.shift()!.resolve(result);
  }
}
