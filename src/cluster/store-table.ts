import { invalidArgument, showValue } from '../core/checks/check.js';
import type { Operations } from './link.js';

interface Entry {
  value: unknown;
  readonly expiry: number;
}

const FIRST_SWEEP = 1024;

/** The manager's side of the shared store. */
export function storeOperations(): Operations {
  const entries = new Map<string, Entry>();
  let sweepAt = FIRST_SWEEP;

  function live(key: string): Entry | undefined {
    const entry = entries.get(key);
    if (!entry || entry.expiry > performance.now()) return entry;
    entries.delete(key);
    return undefined;
  }

  function put(key: string, value: unknown, ttl: number): Entry {
    // Sweeping whenever the table has doubled bounds its size, with no timer for each key.
    if (entries.size >= sweepAt) {
      for (const old of entries.keys()) live(old);
      sweepAt = Math.max(FIRST_SWEEP, 2 * entries.size);
    }
    const entry = { value, expiry: performance.now() + ttl };
    entries.set(key, entry);
    return entry;
  }

  return {
    get: (_, key: string) => live(key)?.value,
    has: (_, key: string) => live(key) !== undefined,
    set: (_, key: string, value: unknown, ttl: number) => void put(key, value, ttl),
    delete: (_, key: string) => live(key) !== undefined && entries.delete(key),
    keys: (_, prefix: string) =>
      [...entries.keys()].filter((key) => key.startsWith(prefix) && live(key)),
    increment(_, key: string, by: number, ttl: number) {
      const entry = live(key) ?? put(key, 0, ttl);
      if (typeof entry.value === 'number') return (entry.value += by);
      throw invalidArgument('store.increment', `${showValue(key)} must hold a number`, entry.value);
    },
  };
}
