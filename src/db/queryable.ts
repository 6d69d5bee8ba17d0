import { checkString } from '../core/checks/check.js';
import type { Result, Run, RunOptions } from './connection/connection.js';
import { insertMany } from './insert-many.js';
import { bind } from './sql/bind.js';
import { quoteIdentifier } from './sql/identifier.js';
import type { QueryArguments, Queryable } from './types.js';

/** Where a transaction keeps its `Run`. The ESM and CJS builds share the symbol. */
export const RUN = /* @__PURE__ */ Symbol.for('sundrykit.db.run');

/** Builds the methods that a database and a transaction share from the three that differ. */
export function createQueryable(
  run: Run,
  own: Pick<Queryable, 'stream' | 'transaction'>,
): Queryable {
  function send([sql, params, third]: QueryArguments, rowMode?: 'array'): Promise<Result> {
    const options = third as (RunOptions & { [RUN]?: Run }) | null | undefined;
    return (options?.[RUN] ?? run)(bind(sql, params), { signal: options?.signal, rowMode });
  }

  return {
    ...own,
    query: async (...args) => void (await send(args, 'array')),
    queryMultiple: async (...args) => (await send(args)).rows,
    queryMultipleScalar: async (...args) => (await send(args, 'array')).rows.map((row) => row[0]),
    querySingle: async (...args) => (await send(args)).rows[0],
    queryScalar: async (...args) => (await send(args, 'array')).rows[0]?.[0] ?? null,
    execute: async (...args) => (await send(args, 'array')).rowCount ?? 0,
    insertMany: (table, rows, options = {}) =>
      own.transaction(
        (transaction) => insertMany(runOf(transaction), { ...options, table, rows }),
        { signal: options.signal },
      ),
    async notify(channel, payload = '', options) {
      quoteIdentifier(channel);
      checkString('notify', { payload });
      await send(['SELECT pg_notify($1, $2)', [channel, payload], options]);
    },
  };
}

export const runOf = (transaction: Queryable): Run =>
  (transaction as Queryable & { [RUN]: Run })[RUN];
