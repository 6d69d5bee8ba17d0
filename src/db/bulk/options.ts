import type { ProgressOptions } from '../../core/async/lifecycle.js';
import type { QueryOptions, StreamOptions } from '../types.js';

/** What {@link Queryable.insertMany} does with a row whose key is taken. */
export interface Upsert {
  /** The columns of the unique key. */
  readonly on: string | readonly string[];
  /** The columns to overwrite. By default, the row's others. With none, the old row stays. */
  readonly update?: readonly string[];
}

/** Options for {@link Queryable.copyFrom}. */
export interface CopyFromOptions extends ProgressOptions, QueryOptions {
  /** The keys to take from each row. By default, all that it has. */
  readonly columns?: readonly string[];
}

/** Options for {@link Queryable.insertMany}. */
export interface InsertOptions extends ProgressOptions, QueryOptions {
  /** The keys to take from each row. By default, all that it has. */
  readonly columns?: readonly string[];
  /** Updates or skips the rows that exist, instead of failing. */
  readonly upsert?: Upsert;
}

/** Options for an {@link Queryable.insertMany} that gives the rows that it wrote. */
export interface InsertReturningOptions extends InsertOptions {
  /** The columns to give, or `'*'` for all. */
  readonly returning: string | readonly string[];
}

/** Options for {@link Queryable.copyTo}. */
export interface CopyToOptions extends StreamOptions {
  /** Starts with a line of the columns' names. @defaultValue true */
  readonly header?: boolean;
}
