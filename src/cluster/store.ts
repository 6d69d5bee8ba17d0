import { checkFinite, checkPositive, checkString } from '../core/checks/check.js';
import type { CallOptions, Peer } from './peer.js';

/** Options for a write to the {@link SharedStore}. */
export interface StoreWriteOptions extends CallOptions {
  /** The milliseconds until the key expires. By default it never does. */
  readonly ttl?: number;
}

function ttlOf(action: string, { ttl = Infinity }: StoreWriteOptions = {}): number {
  if (ttl !== Infinity) checkPositive(action, { ttl });
  return ttl;
}

/** Keys and values that the manager holds in memory for all members. Each operation is atomic. */
export class SharedStore {
  readonly #peer: Peer;

  /** @internal */
  constructor(peer: Peer) {
    this.#peer = peer;
  }

  /** A copy of a key's value, or undefined. */
  get<T = unknown>(key: string, options?: CallOptions): Promise<T | undefined> {
    return this.#call('store.get', ['get', key], options);
  }

  /** Whether a key has a value. */
  has(key: string, options?: CallOptions): Promise<boolean> {
    return this.#call('store.has', ['has', key], options);
  }

  /** Replaces a key's value and its time to live. */
  async set(key: string, value: unknown, options?: StoreWriteOptions): Promise<void> {
    await this.#call('store.set', ['set', key, value, ttlOf('store.set', options)], options);
  }

  /** Removes a key, and says whether it had a value. */
  delete(key: string, options?: CallOptions): Promise<boolean> {
    return this.#call('store.delete', ['delete', key], options);
  }

  /** Adds to a number, which starts at 0, and gives the sum. `ttl` applies when the key is new. */
  async increment(key: string, by = 1, options?: StoreWriteOptions): Promise<number> {
    const action = 'store.increment';
    checkFinite(action, { by });
    return this.#call(action, ['increment', key, by, ttlOf(action, options)], options);
  }

  /** The keys that start with a prefix. */
  keys(prefix = '', options?: CallOptions): Promise<string[]> {
    return this.#call('store.keys', ['keys', prefix], options);
  }

  // Not async, which would cost each read three turns of the microtask queue.
  #call<T>(action: string, args: unknown[], options?: CallOptions): Promise<T> {
    try {
      checkString(action, { key: args[1] });
      return this.#peer.call(action, args, options);
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
