import { raceSignal } from '../../promise/abort.js';
import { deferred, type Deferred } from '../../promise/deferred.js';
import type { ExecutionState } from '../backend.js';
import type { Context } from './context.js';
import { isTransient } from './database.js';
import { Loop } from './loop.js';

interface Waiter extends Deferred<ExecutionState> {
  read(): Promise<ExecutionState>;
}

/** Tells those who wait for results when their executions end or halt. Outages are waited out. */
export class Watcher {
  readonly #loop: Loop;
  readonly #context: Context;
  readonly #waiters = new Map<number, Set<Waiter>>();
  #lastLookAtAll = 0;
  #closed: { error: unknown } | undefined;

  constructor(context: Context) {
    this.#context = context;
    this.#loop = new Loop(() => this.#poll(), context.onLoopError);
    this.#loop.start();
  }

  async wait(id: number, read: Waiter['read'], signal?: AbortSignal): Promise<ExecutionState> {
    if (this.#closed) throw this.#closed.error;
    const waiter = { ...deferred<ExecutionState>(), read };
    const waiters = this.#waiters.get(id) ?? new Set();
    if (!this.#waiters.size) this.#loop.wake();
    this.#waiters.set(id, waiters.add(waiter));
    void this.#look(waiter);
    try {
      return await raceSignal(waiter.promise, signal);
    } finally {
      waiters.delete(waiter);
      if (!waiters.size) this.#waiters.delete(id);
    }
  }

  /** Answers an execution's waiters, with its state if that is known. */
  settle(id: number, state?: ExecutionState): void {
    for (const waiter of this.#waiters.get(id) ?? []) {
      if (state) waiter.resolve(state);
      else void this.#look(waiter);
    }
  }

  /** For a halt, which may be that of any waiter's child. */
  lookAtAll(): void {
    this.#lastLookAtAll = 0;
    this.#loop.wake();
  }

  close(error: unknown): Promise<void> {
    this.#closed ??= { error };
    for (const waiters of this.#waiters.values()) for (const { reject } of waiters) reject(error);
    return this.#loop.stop();
  }

  async #poll(): Promise<number> {
    if (!this.#waiters.size) return Infinity;
    const { pollInterval } = this.#context;
    const wait = this.#lastLookAtAll + pollInterval - Date.now();
    if (wait > 0) return Math.min(wait, pollInterval);
    this.#lastLookAtAll = Date.now();
    const all = [...this.#waiters.values()].flatMap((waiters) => [...waiters]);
    await Promise.all(all.map((waiter) => this.#look(waiter)));
    return pollInterval;
  }

  async #look({ read, resolve, reject }: Waiter): Promise<void> {
    try {
      const state = await read();
      if (state.closing || state.halt) resolve(state);
    } catch (error) {
      if (!isTransient(error)) reject(error);
    }
  }
}
