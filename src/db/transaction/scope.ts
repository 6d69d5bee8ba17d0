import { checkFunction, invalidArgument } from '../../core/checks/check.js';
import { raceSignal } from '../../promise/abort.js';
import { Mutex } from '../../promise/semaphore.js';
import type { RunOptions } from '../connection/executor.js';
import type { Pool } from '../connection/pool.js';
import { readCursor } from '../cursor.js';
import { misuse } from '../errors.js';
import type { Reply } from '../protocol/reply.js';
import { createQueryable } from '../queryable.js';
import { Statement } from '../sql/statement.js';
import type { Queryable, Transaction, TransactionOptions } from '../types.js';
import { Ambient } from './ambient.js';
import type { Session } from './session.js';

export type Work<T> = (transaction: Transaction) => T | PromiseLike<T>;

/** The scopes whose functions surround a call, where not knowing them would mean a deadlock. */
const surrounding = /* @__PURE__ */ new Ambient<Scope>();

const ended = (): Error => misuse('ERR_TRANSACTION_CLOSED', 'transaction: it has already ended');

function either(a: AbortSignal | undefined, b: AbortSignal | undefined): AbortSignal | undefined {
  return a && b && a !== b ? AbortSignal.any([a, b]) : (a ?? b);
}

/** Throws where a call would wait for the one connection that its own caller holds. */
export function checkNotHeldByCaller(pool: Pool): void {
  if (pool.size > 1) return;
  if (surrounding.values.some((scope) => scope.holdsConnectionOf(pool))) {
    const message =
      'This database has one connection, which the transaction around this call holds: use that transaction';
    throw misuse('ERR_CONNECTION_HELD', message);
  }
  if (pool.isHeldByCaller?.()) {
    const message =
      'This database has one connection, which the stream or reserve around this call holds: use the reserved connection, or stream and query in one transaction';
    throw misuse('ERR_CONNECTION_HELD', message);
  }
}

/** A transaction, or a savepoint in one. It lets statements and inner scopes take turns. */
export class Scope {
  readonly #session: Session;
  readonly #parent: Scope | undefined;
  readonly #depth: number;
  readonly #signal: AbortSignal | undefined;
  readonly #turns = new Mutex();
  /** While `committing`, calls that were made earlier still run; once `abandoned`, they do not. */
  #state: 'open' | 'committing' | 'abandoned' = 'open';

  constructor(session: Session, signal?: AbortSignal, parent?: Scope) {
    this.#session = session;
    this.#signal = signal;
    this.#parent = parent;
    this.#depth = parent ? parent.#depth + 1 : 0;
  }

  /** What the user holds. */
  createHandle(): Transaction {
    const run = (statement: Statement, options?: RunOptions): Promise<Reply> =>
      this.#run(statement, options);
    const handle: Queryable = createQueryable({
      run,
      read: (query) => readCursor(run, query),
      transaction: (work, options) => this.#nest(work, options),
    });
    return Object.defineProperties(handle as Transaction, {
      isOpen: { get: () => this.#state === 'open' && this.#isWanted() },
    });
  }

  holdsConnectionOf(pool: Pool): boolean {
    return this.#state === 'open' && this.#session.pool === pool;
  }

  /** Runs the user's function, then commits or rolls back. */
  async complete<T>(work: Work<T>): Promise<T> {
    let result: T;
    try {
      this.#signal?.throwIfAborted();
      const start = (): T | PromiseLike<T> => work(this.createHandle());
      const couldDeadlock = this.#parent || this.#session.pool.size === 1;
      const running = couldDeadlock ? surrounding.run(this, start) : start();
      result = await (this.#signal ? raceSignal(running, this.#signal) : running);
    } catch (error) {
      await this.rollback();
      throw error;
    }
    await this.commit();
    return result;
  }

  async commit(): Promise<void> {
    if (this.#state !== 'open') throw ended();
    this.#state = 'committing';
    await this.#turns.run(async () => {
      try {
        this.#signal?.throwIfAborted();
        if (this.#parent) return await this.#session.releaseSavepoint(this.#savepoint);
      } catch (error) {
        await this.#undo();
        throw error;
      }
      await this.#session.commit();
    });
  }

  async rollback(): Promise<void> {
    if (this.#state !== 'open') return;
    this.#state = 'abandoned';
    await this.#turns.run(() => this.#undo());
  }

  get #savepoint(): string {
    return `sundrykit_${this.#depth}`;
  }

  #undo(): Promise<void> {
    return this.#parent ? this.#session.rollbackTo(this.#savepoint) : this.#session.rollback();
  }

  #isWanted(): boolean {
    return this.#state !== 'abandoned' && (!this.#parent || this.#parent.#isWanted());
  }

  /** Inside a nested function, a call on an outer handle belongs to the inner scope. */
  #scopeForCall(): Scope {
    const inner = surrounding.values.findLast(
      (scope) =>
        scope.#session === this.#session && scope.#depth > this.#depth && scope.#state === 'open',
    );
    if (inner) return inner;
    this.#signal?.throwIfAborted();
    if (this.#state !== 'open') throw ended();
    return this;
  }

  async #inTurn<T>(
    callSignal: AbortSignal | undefined,
    act: (scope: Scope, signal: AbortSignal | undefined) => Promise<T>,
  ): Promise<T> {
    const scope = this.#scopeForCall();
    const signal = either(scope.#signal, callSignal);
    const turn = scope.#turns.tryAcquire() ?? (await scope.#turns.acquire({ signal }));
    try {
      if (!scope.#isWanted()) throw ended();
      return await act(scope, signal);
    } finally {
      turn.release();
    }
  }

  #run(statement: Statement, options: RunOptions = {}): Promise<Reply> {
    return this.#inTurn(options.signal, (_, signal) =>
      this.#session.run(statement, { ...options, signal }),
    );
  }

  async #nest<T>(work: Work<T>, options: TransactionOptions = {}): Promise<T> {
    checkFunction('transaction', { work });
    for (const name of ['isolation', 'readOnly', 'retry'] as const) {
      if (options[name]) {
        throw invalidArgument(
          'transaction',
          `${name} is for the outermost transaction only`,
          options[name],
        );
      }
    }
    return this.#inTurn(options.signal, async (parent, signal) => {
      const scope = new Scope(this.#session, signal, parent);
      await this.#session.run(new Statement(`SAVEPOINT ${scope.#savepoint}`));
      return scope.complete(work);
    });
  }
}
