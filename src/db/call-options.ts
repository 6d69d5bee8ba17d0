// Finds what a call was given, wherever the caller put it. A transaction that is overlooked would
// let a write outlive its rollback.
import { checkOptionsObject, invalidArgument } from '../core/checks/check.js';
import { isPromise } from '../core/values/kind.js';
import type { Run } from './connection/connection.js';
import type { CursorQuery } from './cursor.js';
import type { QueryParams } from './sql/bind.js';
import type { Queryable, Transaction, TransactionOptions } from './types.js';

/** The three things that a database and a transaction do differently. */
export interface Target {
  readonly run: Run;
  transaction<T>(
    work: (transaction: Transaction) => T | PromiseLike<T>,
    options?: TransactionOptions,
  ): Promise<T>;
  read<T>(query: CursorQuery<T>): AsyncGenerator<T, void>;
}

/** Where a transaction or a reserved connection keeps its target. ESM and CJS share the symbol. */
export const TARGET = /* @__PURE__ */ Symbol.for('sundrykit.db.target');

const targetOf = (value: unknown): Target | undefined =>
  (value as { [TARGET]?: Target } | null | undefined)?.[TARGET];

/** Where a database keeps the size of its pool, for the modules that share it with the program. */
export const POOL_SIZE = /* @__PURE__ */ Symbol.for('sundrykit.db.poolSize');

/** How many connections a database has at most, or 0 for what is no database. */
export const poolSizeOf = (db: unknown): number =>
  (db as { [POOL_SIZE]?: number } | null | undefined)?.[POOL_SIZE] ?? 0;

export const runOf = (transaction: Queryable): Run => targetOf(transaction)!.run;

export interface Call<Options> {
  /** The transaction to run in, if one was given. */
  readonly target: Target | undefined;
  readonly options: Partial<Options>;
}

const NOTHING_GIVEN: Call<object> = { target: undefined, options: {} };

const isSignal = (value: unknown): value is AbortSignal =>
  typeof (value as AbortSignal | null | undefined)?.throwIfAborted === 'function';

const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Record<string, unknown> | null | undefined)?.[name] === 'function';

function checkIsNoConnection(action: string, value: unknown): void {
  if (isPromise(value)) throw invalidArgument(action, 'a transaction must be awaited first', value);
  // A database in a transaction's place is the usual way to say that there is none.
  if (hasMethod(value, 'query') && !hasMethod(value, 'beginTransaction')) {
    throw invalidArgument(action, 'a transaction must come from this package', value);
  }
}

/** Reads a last argument: options, a transaction, or a bare signal. */
export function readOptions<Options extends object>(
  action: string,
  given: Options | Queryable | null | undefined,
): Call<Options> {
  if (!given) return NOTHING_GIVEN;
  if (targetOf(given)) return { target: targetOf(given), options: {} };
  if (isSignal(given)) return { target: undefined, options: { signal: given } as object };
  checkIsNoConnection(action, given);
  checkOptionsObject(action, given, 'signal');
  if (hasMethod(given, 'query')) return NOTHING_GIVEN;

  const { transaction, tx, trx, client } = given as Record<string, unknown>;
  const target = targetOf(transaction) ?? targetOf(tx) ?? targetOf(trx) ?? targetOf(client);
  if (transaction && !target && !hasMethod(transaction, 'beginTransaction')) {
    throw invalidArgument(action, 'transaction must be an open one of this package', transaction);
  }
  return { target, options: given as Options };
}

/** For the calls that need a connection of their own. */
export function readOptionsAlone<Options extends object>(
  action: string,
  given: Options | undefined,
): Partial<Options> {
  const { target, options } = readOptions(action, given);
  if (target) throw invalidArgument(action, 'it cannot run inside a transaction', given);
  return options;
}

/** Whether an object in the place of the parameters has options instead. */
function holdsOptions(params: object, hasOwnValues: boolean): boolean {
  const { signal, schema, transaction, header, batchSize } = params as Record<string, unknown>;
  if (targetOf(transaction)) return true;
  if (!hasOwnValues && signal === undefined && schema === undefined) return false;
  const options = [
    isSignal(signal),
    '~standard' in Object(schema),
    hasOwnValues && header !== undefined,
    batchSize !== undefined,
  ];
  const given = Object.values(params).filter((value) => value !== undefined);
  return given.length === options.filter(Boolean).length;
}

/** Reads the two arguments after a statement, either of which may be a transaction or options. */
export function readArguments<Options extends object>(
  action: string,
  args: readonly [sql: unknown, second?: unknown, third?: unknown],
): Call<Options> & { readonly params: QueryParams | undefined } {
  const { 0: sql, 1: second, 2: third } = args;
  const { target, options } = readOptions(action, third as Options);
  if (typeof second !== 'object' || second === null || Array.isArray(second)) {
    return { target, options, params: second as QueryParams };
  }
  const isMisplaced = TARGET in second || isSignal(second);
  if (!isMisplaced && !holdsOptions(second, typeof sql !== 'string')) {
    checkIsNoConnection(action, second);
    return { target, options, params: second };
  }
  const early = readOptions(action, second as Options);
  return {
    target: target ?? early.target,
    options: { ...early.options, ...options },
    params: isMisplaced || typeof sql !== 'string' ? undefined : second,
  };
}
