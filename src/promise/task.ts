import type { Awaitable } from './thenable.js';

/** What a task is given. */
export interface TaskContext {
  /** Aborts when the task's result is no longer wanted. */
  readonly signal: AbortSignal;
}

/** Work that has not started, and that can be told to stop. */
export type Task<T> = (context: TaskContext) => Awaitable<T>;

/** What a task that is tried several times is given. */
export interface AttemptContext extends TaskContext {
  /** Which try this is, from 1. */
  readonly attempt: number;
}

/** The context of one task. A signal is slow to make, so it is made only when it is read. */
export class LazyContext implements TaskContext {
  #controller: AbortController | undefined;
  #stop: { reason: unknown } | undefined;

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#stop) this.#controller.abort(this.#stop.reason);
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    this.#stop ??= { reason };
    this.#controller?.abort(reason);
  }
}

/** Starts a task with the caller's signal, unless that has aborted. */
export function startTask<T>(task: Task<T>, signal: AbortSignal | undefined): Awaitable<T> {
  signal?.throwIfAborted();
  return task(signal ? { signal } : new LazyContext());
}
