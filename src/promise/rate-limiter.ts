import { checkFunction, checkLimit, checkPositive } from '../core/checks/check.js';
import { Queue } from './queue.js';
import { startTask, type Task } from './task.js';
import { WaitQueue, type AcquireOptions } from './wait-queue.js';

/** Options for {@link RateLimiter}. */
export interface RateLimiterOptions {
  /** The most permits given out in any one interval. */
  readonly limit: number;
  /** The length of the interval, in milliseconds. */
  readonly interval: number;
}

/**
 * Gives out at most `limit` permits in any stretch of `interval` milliseconds, in the order asked.
 * It holds a timer only while somebody waits, so it needs no closing.
 *
 * @example
 * ```ts
 * const api = new RateLimiter({ limit: 10, interval: 1000 });
 * const response = await api.run(() => fetch(url));
 * ```
 */
export class RateLimiter {
  readonly #queue: WaitQueue;

  /** Makes a limiter whose first `limit` permits are free at once. */
  constructor(options: RateLimiterOptions) {
    const { limit, interval } = { ...options };
    checkLimit('RateLimiter', { limit });
    checkPositive('RateLimiter', { interval });
    const recent = new Queue<{ expiry: number; weight: number }>();
    let used = 0;
    this.#queue = new WaitQueue('RateLimiter', limit, (weight) => {
      const now = performance.now();
      while (recent.first && recent.first.expiry <= now) {
        used -= recent.first.weight;
        recent.remove();
      }
      if (used + weight > limit) return Math.ceil(recent.first!.expiry - now);
      used += weight;
      recent.push({ expiry: now + interval, weight });
      return 0;
    });
  }

  /** The callers that wait. */
  get pending(): number {
    return this.#queue.size;
  }

  /** Waits for a turn. */
  acquire(options: AcquireOptions = {}): Promise<void> {
    return this.#queue.enter(options);
  }

  /** Takes a turn if that needs no waiting, and says whether it did. */
  tryAcquire({ weight = 1 }: Pick<AcquireOptions, 'weight'> = {}): boolean {
    return this.#queue.tryEnter(weight);
  }

  /** Starts a task in its turn. */
  async run<T>(task: Task<T>, options: AcquireOptions = {}): Promise<T> {
    checkFunction('RateLimiter', { task });
    await this.acquire(options);
    return startTask(task, options.signal);
  }
}
