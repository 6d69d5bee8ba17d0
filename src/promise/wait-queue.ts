import type { AbortOptions } from '../core/async/lifecycle.js';
import { checkOptionsObject, invalidArgument } from '../core/checks/check.js';
import { onAbort } from './abort.js';
import { Queue } from './queue.js';
import { noop } from './thenable.js';
import { startTimer } from './timer.js';

/** Options for taking a turn at a {@link Semaphore} or a {@link RateLimiter}. */
export interface AcquireOptions extends AbortOptions {
  /** How many permits the turn takes, a whole number. @defaultValue 1 */
  readonly weight?: number;
}

interface Waiter {
  readonly weight: number;
  readonly signal: AbortSignal | undefined;
  admit(): void;
  unlisten(): void;
}

/** Callers that wait for permits, served strictly in order. It holds a timer only while some wait. */
export class WaitQueue extends Queue<Waiter> {
  readonly #owner: string;
  readonly #capacity: number;
  readonly #take: (weight: number) => number;
  #cancelTimer = noop;

  /** `take` takes permits and returns 0, or else the milliseconds until it is worth asking again. */
  constructor(owner: string, capacity: number, take: (weight: number) => number) {
    super();
    this.#owner = owner;
    this.#capacity = capacity;
    this.#take = take;
  }

  /** Takes permits if they are free and nobody is ahead. */
  tryEnter(weight: number): boolean {
    if (!(Number.isInteger(weight) && weight > 0 && weight <= this.#capacity)) {
      const rule = `weight must be a whole number from 1 to ${this.#capacity}`;
      throw invalidArgument(this.#owner, rule, weight);
    }
    return this.size === 0 && this.#take(weight) === 0;
  }

  /** Resolves once the permits are taken. */
  enter(options: AcquireOptions): Promise<void> {
    return new Promise((admit, reject) => {
      checkOptionsObject(this.#owner, options, 'weight');
      const { weight = 1, signal } = options;
      signal?.throwIfAborted();
      if (this.tryEnter(weight)) return admit();
      const waiter = { weight, signal, admit, unlisten: noop };
      const place = this.push(waiter);
      if (signal) {
        waiter.unlisten = onAbort(signal, () => {
          waiter.unlisten();
          this.remove(place);
          reject(signal.reason);
          this.serve();
        });
      }
      if (this.size === 1) this.serve();
    });
  }

  /** Admits as many from the front as there are permits for. */
  serve(): void {
    this.#cancelTimer();
    // An aborted waiter's listener is about to run, and serves those behind it.
    for (let waiter; (waiter = this.first) && !waiter.signal?.aborted; waiter.admit()) {
      const wait = this.#take(waiter.weight);
      if (wait > 0) {
        if (wait < Infinity) this.#cancelTimer = startTimer(wait, () => this.serve());
        return;
      }
      waiter.unlisten();
      this.remove();
    }
  }
}
