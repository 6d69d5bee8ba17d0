import type { AbortOptions, Closable, ProgressOptions } from '../core/async/lifecycle.js';
import type { BackoffOptions } from '../promise/backoff.js';
import type { QueryParams } from './sql/bind.js';

/** A row, by column name. */
export type Row = Record<string, unknown>;

/** What every query function takes. A transaction in place of the options runs the query in it. */
export type QueryArguments = [
  sql: string,
  params?: QueryParams | null,
  optionsOrTransaction?: AbortOptions | Transaction | null,
];

/** Options for {@link Queryable.stream}. */
export interface StreamOptions extends AbortOptions {
  /** How many rows to fetch at a time. @defaultValue 1000 */
  readonly batchSize?: number;
}

/** What {@link Queryable.insertMany} does with a row whose key is taken. */
export interface Upsert {
  /** The columns of the unique key. */
  readonly on: string | readonly string[];
  /** The columns to overwrite. By default, the row's others. With none, the old row stays. */
  readonly update?: readonly string[];
}

/** Options for {@link Queryable.insertMany}. */
export interface InsertOptions extends ProgressOptions {
  /** The keys to take from each row. By default, all that it has. */
  readonly columns?: readonly string[];
  /** Updates or skips the rows that exist, instead of failing. */
  readonly upsert?: Upsert;
}

/** Options for {@link Db.beginTransaction}. */
export interface BeginOptions extends AbortOptions {
  /** By default the database's own, which is usually `read committed`. */
  readonly isolation?: 'read committed' | 'repeatable read' | 'serializable';
  /** Refuses writes. @defaultValue false */
  readonly readOnly?: boolean;
}

/** How often, and how far apart, a transaction is tried. */
export interface TransactionRetry extends BackoffOptions {
  /** The most tries, the first included. @defaultValue 10 */
  readonly attempts?: number;
}

/** Options for {@link Db.transaction}. */
export interface TransactionOptions extends BeginOptions {
  /** Runs the function again after a serialization failure or a deadlock. @defaultValue false */
  readonly retry?: boolean | TransactionRetry;
}

/** What a database and a transaction can both do. */
export interface Queryable {
  /** Runs a statement for its effect. */
  query(...args: QueryArguments): Promise<void>;
  /** Gives all the rows. */
  queryMultiple<R = Row>(...args: QueryArguments): Promise<R[]>;
  /** Gives the first value of each row. */
  queryMultipleScalar<V = unknown>(...args: QueryArguments): Promise<V[]>;
  /** Gives the first row, or undefined where there is none. */
  querySingle<R = Row>(...args: QueryArguments): Promise<R | undefined>;
  /** Gives the first value of the first row, or null where there is none. */
  queryScalar<V = unknown>(...args: QueryArguments): Promise<V | null>;
  /** Runs a statement, and gives the number of rows that it changed or found. */
  execute(...args: QueryArguments): Promise<number>;
  /**
   * Inserts all the rows or none, and gives the number written. A key that a row lacks gets the
   * column's default. The table is `name`, `schema.name`, or a list of those parts.
   */
  insertMany(
    table: string | readonly string[],
    rows: Iterable<object> | AsyncIterable<object>,
    options?: InsertOptions,
  ): Promise<number>;
  /** Reads the rows of a `SELECT` through a cursor. Leaving the loop early closes it. */
  stream<R = Row>(
    sql: string,
    params?: QueryParams | null,
    options?: StreamOptions,
  ): AsyncGenerator<R, void>;
  /** Sends a notification to a channel's listeners. In a transaction it is sent on commit. */
  notify(channel: string, payload?: string, options?: AbortOptions): Promise<void>;
  /**
   * Runs `work` in a transaction, and commits unless it throws. It rejects whenever the work was
   * not committed. Inside another transaction it uses a savepoint.
   */
  transaction<T>(
    work: (transaction: Transaction) => T | PromiseLike<T>,
    options?: AbortOptions,
  ): Promise<T>;
}

/** An open transaction. Its statements run one at a time, in the order of the calls. */
export interface Transaction extends Queryable {
  /** False once it has been committed or rolled back. */
  readonly isOpen: boolean;
}

/** A transaction that its holder ends. Closing it rolls back what has not been committed. */
export interface ManualTransaction extends Transaction, Closable {
  /** Commits, and frees the connection. It rejects whenever the work was not committed. */
  commit(): Promise<void>;
  /** Rolls back, and frees the connection. It does nothing once the transaction has ended. */
  rollback(): Promise<void>;
}

/** Options for {@link Db.listen}. */
export interface ListenOptions extends AbortOptions {
  /** Called when a lost connection is back. What was sent in between has been missed. */
  readonly onReconnect?: () => unknown;
  /** Receives what the callbacks throw. By default that is logged. */
  readonly onError?: (error: unknown) => void;
}

/** A PostgreSQL database. */
export interface Db extends Queryable, Closable {
  /** As {@link Queryable.transaction}, with the options of an outermost transaction. */
  transaction<T>(
    work: (transaction: Transaction) => T | PromiseLike<T>,
    options?: TransactionOptions,
  ): Promise<T>;
  /** Starts a transaction that holds a connection until it is committed or rolled back. */
  beginTransaction(options?: BeginOptions): Promise<ManualTransaction>;
  /** The same as `transaction.commit()`. */
  commitTransaction(transaction: ManualTransaction): Promise<void>;
  /** The same as `transaction.rollback()`. */
  rollbackTransaction(transaction: ManualTransaction): Promise<void>;
  /** Calls `listener` for each notification, until the result is closed or the signal aborts. */
  listen(
    channel: string,
    listener: (payload: string) => unknown,
    options?: ListenOptions,
  ): Promise<Closable>;
}
