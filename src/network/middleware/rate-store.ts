import type { Awaitable } from '../../promise/thenable.js';

/** How much of a window has been used. */
export interface RateCount {
  /** The requests in it, this one included. */
  readonly count: number;
  /** When it ends, in milliseconds since 1970. */
  readonly resetAt: number;
}

/** Where {@link rateLimit} counts. One in a database lets several processes share a limit. */
export interface RateLimitStore {
  /** Counts a request, atomically. If the key has no open window, it starts one of `interval` ms. */
  increment(key: string, interval: number): Awaitable<RateCount>;
}

/** A key counts as one more for each such stretch of it, so that long keys cannot fill the memory. */
const KEY_LENGTH = 64;

/**
 * Counts in two generations, and drops the older whole when the newer is full or an interval old.
 * A key moves to the newer on each use, so a flood of strangers does not free a busy one.
 */
export function memoryStore(maxKeys: number): RateLimitStore {
  let newer = new Map<string, { count: number; resetAt: number }>();
  let older = new Map(newer);
  let size = 0;
  let turnAt = 0;
  return {
    increment(key, interval) {
      const now = Date.now();
      let window = newer.get(key);
      if (!window) {
        window = older.get(key) ?? { count: 0, resetAt: 0 };
        if (size >= maxKeys / 2 || now >= turnAt) {
          [older, newer, size, turnAt] = [newer, new Map(), 0, now + interval];
        }
        newer.set(key, window);
        size += Math.max(Math.ceil(key.length / KEY_LENGTH), 1);
      }
      if (now >= window.resetAt) [window.count, window.resetAt] = [0, now + interval];
      window.count++;
      return window;
    },
  };
}
