import { checkLimit, checkString } from '../core/checks/check.js';
import type { StandardSchema } from '../core/checks/standard-schema.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { copyFrom } from './bulk/copy-from.js';
import { csvOf } from './bulk/csv-text.js';
import { insertMany } from './bulk/insert-many.js';
import type { CopyFromOptions, CopyToOptions, InsertOptions } from './bulk/options.js';
import { readArguments, readOptions, runOf, TARGET, type Target } from './call-options.js';
import { checkRows, checkSchema } from './check-rows.js';
import { failOnRead, type CursorQuery } from './cursor.js';
import type { Reply } from './protocol/reply.js';
import { bind } from './sql/bind.js';
import { quoteIdentifier } from './sql/identifier.js';
import type { QueryArguments, QueryOptions, ReservedConnection, StreamOptions } from './types.js';
import type { RowMode } from './values/column-types.js';

type Options = StreamOptions & CopyToOptions & { readonly schema?: StandardSchema };

/** Picks the rows that a method gives, before any schema sees them. */
type Pick = (rows: unknown[]) => unknown[];

const firstRow: Pick = (rows) => (rows.length > 1 ? [rows[0]] : rows);

const onlyRow: Pick = (rows) => {
  if (rows.length === 1) return rows;
  const message = `queryOne: expected one row, got ${rows.length || 'none'}`;
  throw rows.length === 0
    ? new SundryError('ERR_NO_ROWS', message, { status: 'NOT_FOUND' })
    : new SundryError('ERR_TOO_MANY_ROWS', message, { status: 'INTERNAL' });
};

/** Builds the methods that a database and a transaction share from the three that differ. */
export function createQueryable(own: Target): ReservedConnection {
  async function send(args: QueryArguments, rowMode: RowMode, pick?: Pick): Promise<Reply> {
    const { target = own, options, params } = readArguments<Options>('query', args);
    const { signal, schema } = options;
    checkSchema('query', schema);
    const reply = await target.run(bind(args[0], params), { signal, rowMode });
    if (pick) reply.rows = pick(reply.rows);
    if (schema) reply.rows = await checkRows(reply.rows, schema);
    return reply;
  }

  function read<T>(
    action: string,
    args: QueryArguments,
    form: (options: Options) => { rowMode: RowMode; convert: CursorQuery<T>['convert'] },
  ): AsyncGenerator<T, void> {
    return failOnRead(() => {
      const { target = own, options, params } = readArguments<Options>(action, args);
      const { batchSize = 1000, signal, schema } = options;
      checkLimit(action, { batchSize });
      checkSchema(action, schema);
      return target.read({ statement: bind(args[0], params), batchSize, signal, ...form(options) });
    });
  }

  const methods = {
    query: async (...args: QueryArguments) => void (await send(args, 'none')),
    execute: async (...args: QueryArguments) => (await send(args, 'none')).rowCount,
    queryMultiple: async (...args: QueryArguments) => (await send(args, 'object')).rows,
    queryMultipleScalar: async (...args: QueryArguments) => (await send(args, 'first')).rows,
    querySingle: async (...args: QueryArguments) => (await send(args, 'object', firstRow)).rows[0],
    queryOne: async (...args: QueryArguments) => (await send(args, 'object', onlyRow)).rows[0],
    queryScalar: async (...args: QueryArguments) =>
      (await send(args, 'first', firstRow)).rows[0] ?? null,

    stream: (...args: QueryArguments) =>
      read('stream', args, ({ schema }) => ({
        rowMode: 'object',
        convert: ({ rows }, offset) => (schema ? checkRows(rows, schema, offset) : rows),
      })),
    copyTo: (...args: QueryArguments) =>
      read('copyTo', args, ({ header = true }) => ({
        rowMode: 'text',
        convert: (batch, offset) => csvOf(batch, header && offset === 0),
      })),

    async insertMany(table: string, rows: Iterable<object>, given?: InsertOptions) {
      const { target = own, options } = readOptions('insertMany', given);
      return target.transaction((tx) => insertMany(runOf(tx), { ...options, table, rows }), {
        signal: options.signal,
      });
    },
    async copyFrom(table: string, rows: Iterable<object>, given?: CopyFromOptions) {
      const { target = own, options } = readOptions('copyFrom', given);
      return target.transaction((tx) => copyFrom(runOf(tx), { ...options, table, rows }), {
        signal: options.signal,
      });
    },

    async notify(channel: string, payload = '', options?: QueryOptions) {
      quoteIdentifier(channel);
      checkString('notify', { payload });
      await send(['SELECT pg_notify($1, $2)', [channel, payload], options], 'none');
    },
    async transaction(work: () => unknown, given?: QueryOptions) {
      const { target = own, options } = readOptions('transaction', given);
      return target.transaction(work, options);
    },
  };
  // Not enumerable, so that a database, which copies the methods, does not pass for a transaction.
  return Object.defineProperty(methods, TARGET, { value: own }) as unknown as ReservedConnection;
}
