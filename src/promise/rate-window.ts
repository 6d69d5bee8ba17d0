import { checkLimit, checkPositive, checkRenamed } from '../core/checks/check.js';
import { Queue } from './queue.js';

/**
 * A sliding window of starts. A permit is reserved first, and its time begins only when its work
 * has started: a busy event loop can hold several admitted tasks back, and then start them together.
 */
export class RateWindow {
  readonly limit: number;
  readonly #interval: number;
  readonly #recent = new Queue<{ expiry: number; weight: number }>();
  #used = 0;

  constructor(action: string, options: { limit: number; interval: number }) {
    const given = { ...options };
    const { limit, interval } = given;
    if (limit === undefined) checkRenamed(action, given, { intervalCap: 'limit' });
    checkLimit(action, { limit });
    checkPositive(action, { interval });
    this.limit = limit;
    this.#interval = interval;
  }

  /** Reserves permits and returns 0, or else the milliseconds until it is worth asking again. */
  reserve(weight: number): number {
    const now = performance.now();
    const recent = this.#recent;
    while (recent.first && recent.first.expiry <= now) {
      this.#used -= recent.first.weight;
      recent.remove();
    }
    if (this.#used + weight > this.limit)
      return Math.ceil((recent.first?.expiry ?? Infinity) - now);
    this.#used += weight;
    return 0;
  }

  /** Begins the time of reserved permits. Whoever was told to wait for ever should ask again. */
  started(weight: number): void {
    this.#recent.push({ expiry: performance.now() + this.#interval, weight });
  }
}
