import { checkOneOf } from '../../core/checks/check.js';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import type { Connection } from '../connection/connection.js';
import type { RunOptions } from '../connection/executor.js';
import type { Pool } from '../connection/pool.js';
import { misuse } from '../errors.js';
import type { Reply } from '../protocol/reply.js';
import { Statement } from '../sql/statement.js';
import type { BeginOptions } from '../types.js';

const ISOLATIONS = ['read committed', 'repeatable read', 'serializable'];

const isLoss = (error: unknown): error is SundryError =>
  error instanceof SundryError && error.code === 'ERR_CONNECTION_LOST';

function beginStatement({ isolation, readOnly }: BeginOptions): Statement {
  const level = typeof isolation === 'string' ? isolation.toLowerCase() : isolation;
  if (level !== undefined) checkOneOf('transaction', { isolation: level }, ISOLATIONS);
  return new Statement(
    `BEGIN${level ? ` ISOLATION LEVEL ${level}` : ''}${readOnly ? ' READ ONLY' : ''}`,
  );
}

/** Sends COMMIT, and says whether the server committed or, after a failed statement, rolled back. */
export async function confirmCommit(connection: Connection): Promise<boolean> {
  try {
    return (await connection.run(new Statement('COMMIT'))).tag === 'COMMIT';
  } catch (cause) {
    if (!isLoss(cause) || !cause.details.wasSent) throw cause;
    const message =
      'transaction: the connection was lost during COMMIT, so it is unknown whether the work was committed';
    throw new SundryError('ERR_COMMIT_UNKNOWN', message, { status: 'UNKNOWN', cause });
  }
}

/** A connection from BEGIN to COMMIT or ROLLBACK, and what is known of the outcome. */
export class Session {
  readonly pool: Pool;
  readonly #connection: Connection;
  /** What put the transaction in the state in which PostgreSQL refuses all statements. */
  #failure: unknown;

  private constructor(pool: Pool, connection: Connection) {
    this.pool = pool;
    this.#connection = connection;
  }

  static async begin(pool: Pool, options: BeginOptions): Promise<Session> {
    const statement = beginStatement(options);
    for (let spare = pool.size; ; spare--) {
      const connection = await pool.acquire(options.signal);
      try {
        await connection.run(statement, { signal: options.signal });
        return new Session(pool, connection);
      } catch (error) {
        await pool.release(connection);
        // An idle connection may have died unseen. Nothing has been done on it, so another will do.
        if (!isLoss(error) || spare === 0) throw error;
      }
    }
  }

  async run(statement: Statement, options?: RunOptions): Promise<Reply> {
    this.#checkNotEndedBySql();
    const wasSound = this.#connection.status === 'T';
    try {
      const result = await this.#connection.run(statement, options);
      this.#checkNotEndedBySql();
      return result;
    } catch (error) {
      if (wasSound) this.#failure = error;
      throw error;
    }
  }

  /** Commits, frees the connection, and throws unless the server has confirmed the commit. */
  async commit(): Promise<void> {
    try {
      this.#checkNotEndedBySql();
      if (!(await confirmCommit(this.#connection))) throw this.#rolledBack();
    } finally {
      await this.pool.release(this.#connection);
    }
  }

  /** Never throws: where ROLLBACK fails, the pool cuts the connection, to the same effect. */
  rollback(): Promise<void> {
    return this.pool.release(this.#connection);
  }

  async releaseSavepoint(name: string): Promise<void> {
    if (this.#connection.status === 'E') throw this.#rolledBack();
    await this.run(new Statement(`RELEASE ${name}`));
  }

  /** Never throws: where this fails, the connection is cut, so that nothing can be committed. */
  async rollbackTo(name: string): Promise<void> {
    if (this.#connection.status === 'I') return;
    await this.run(new Statement(`ROLLBACK TO ${name}; RELEASE ${name}`)).catch((error) =>
      this.#connection.destroy(error),
    );
  }

  #rolledBack(): SundryError {
    const cause = this.#failure;
    const message = `transaction: rolled back, because a statement in it failed (${messageOf(cause)})`;
    return new SundryError('ERR_ROLLED_BACK', message, { status: 'ABORTED', cause });
  }

  #checkNotEndedBySql(): void {
    if (this.#connection.status !== 'I') return;
    throw misuse(
      'ERR_TRANSACTION_CLOSED',
      'transaction: a COMMIT or ROLLBACK in its own SQL has ended it',
    );
  }
}
