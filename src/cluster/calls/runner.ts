// A member's side of the queue. It is offered one call at a time, and says when it can take another.
import { getHeapStatistics } from 'node:v8';
import { LazyContext } from '../../promise/task.js';
import { isThenable } from '../../promise/thenable.js';
import { TimeoutError } from '../../promise/timeout-error.js';
import type { Link } from '../link.js';
import type { Address } from '../peer.js';
import type { Ticket } from '../ticket.js';
import { unwrapped } from '../values/transfer.js';
import { claim, newCell } from './claim.js';

type Call = [from: Address, name: string, data: unknown];

function memoryInUse(): number {
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return heap + buffers;
}

export class Runner {
  /** A thread's cell. A process tells the manager by a message that a call begins. */
  readonly cell: Int32Array | undefined;
  readonly #link: Link;
  readonly #reportsMemory: boolean;
  /** The calls whose callers still wait. */
  readonly #awaited = new Map<number, LazyContext>();
  #isOpen = true;
  #onIdle: (() => void) | undefined;

  /** `whenSent` calls back once all that has been sent has left this process. */
  constructor(link: Link, ticket: Ticket, whenSent: (send: () => void, then: () => void) => void) {
    this.#link = link;
    this.#reportsMemory = ticket.reportsMemory;
    this.cell = ticket.mode === 'worker' ? newCell() : undefined;
    link.operations.cancel = (_, id: number) =>
      this.#abandon(id, new TimeoutError('The caller no longer waits for the answer'));
    link.operations.run = (_, id: number, ...call: Call) => {
      // A call that is left alone goes back to the queue when this member has ended.
      if (!this.#isOpen || (this.cell && !claim(this.cell, id))) return;
      const context = new LazyContext();
      this.#awaited.set(id, context);
      if (this.cell) return this.#run(id, context, call);
      whenSent(
        () => link.notify('begins', [id]),
        () => (this.#awaited.has(id) ? this.#run(id, context, call) : this.#finish(id, true)),
      );
    };
  }

  /** Begins no more calls, and resolves when those that have begun are answered. */
  finish(): Promise<void> {
    this.#isOpen = false;
    return new Promise((resolve) => (this.#awaited.size ? (this.#onIdle = resolve) : resolve()));
  }

  abortAll(reason: Error): void {
    for (const id of this.#awaited.keys()) this.#abandon(id, reason);
  }

  #run(id: number, context: LazyContext, call: Call): void {
    let result: unknown;
    try {
      result = this.#link.operations.invoke(context, ...(call as unknown as never[]));
    } catch (error) {
      return this.#finish(id, false, error);
    }
    if (!isThenable(result)) return this.#finish(id, true, result);
    // A handler that is still going after a turn of the event loop waits for something.
    const turn = setImmediate(() => this.#link.notify('waits', [id]));
    const finish = (isResult: boolean, value: unknown): void => {
      clearImmediate(turn);
      this.#finish(id, isResult, value);
    };
    Promise.resolve(result).then(
      (value) => finish(true, value),
      (error) => finish(false, error),
    );
  }

  #finish(id: number, isResult: boolean, result?: unknown): void {
    const [value, transfer] = this.#awaited.has(id) ? unwrapped(result) : [];
    const memory = this.#reportsMemory ? memoryInUse() : 0;
    try {
      this.#link.notify('done', [id, isResult, value, memory], 'answer', transfer);
    } catch (error) {
      this.#link.notify('done', [id, false, error, memory]);
    }
    this.#forget(id);
  }

  #abandon(id: number, reason: Error): void {
    this.#awaited.get(id)?.abort(reason);
    this.#forget(id);
  }

  #forget(id: number): void {
    this.#awaited.delete(id);
    if (this.#awaited.size === 0) this.#onIdle?.();
  }
}
