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

/** What a query method takes from a reply. */
interface Shape {
  readonly rowMode: RowMode;
  /** Picks the rows that the method gives, before any schema sees them. */
  pick?(rows: unknown[]): unknown[];
  give(reply: Reply): unknown;
}

const firstRow = (rows: unknown[]): unknown[] => (rows.length > 1 ? [rows[0]] : rows);

function onlyRow(rows: unknown[]): unknown[] {
  if (rows.length === 1) return rows;
  const message = `queryOne: expected one row, got ${rows.length || 'none'}`;
  throw rows.length === 0
    ? new SundryError('ERR_NO_ROWS', message, { status: 'NOT_FOUND' })
    : new SundryError('ERR_TOO_MANY_ROWS', message, { status: 'INTERNAL' });
}

/** Builds the methods that a database and a transaction share from the three that differ. */
export function createQueryable(own: Target): ReservedConnection {
  function method({ rowMode, pick, give }: Shape): (...args: QueryArguments) => Promise<unknown> {
    return async (...args) => {
      const { target = own, options, params } = readArguments<Options>('query', args);
      const { signal, schema } = options;
      checkSchema('query', schema);
      const reply = await target.run(bind(args[0], params), { signal, rowMode });
      if (pick) reply.rows = pick(reply.rows);
      if (schema) reply.rows = await checkRows(reply.rows, schema);
      return give(reply);
    };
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

  const query = method({ rowMode: 'none', give: () => undefined });
  const methods = {
    query,
    execute: method({ rowMode: 'none', give: ({ rowCount }) => rowCount }),
    queryMultiple: method({ rowMode: 'object', give: ({ rows }) => rows }),
    queryMultipleScalar: method({ rowMode: 'first', give: ({ rows }) => rows }),
    querySingle: method({ rowMode: 'object', pick: firstRow, give: ({ rows }) => rows[0] }),
    queryOne: method({ rowMode: 'object', pick: onlyRow, give: ({ rows }) => rows[0] }),
    queryScalar: method({ rowMode: 'first', pick: firstRow, give: ({ rows }) => rows[0] ?? null }),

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
      await query('SELECT pg_notify($1, $2)', [channel, payload], options);
    },
    async transaction(work: () => unknown, given?: QueryOptions) {
      const { target = own, options } = readOptions('transaction', given);
      return target.transaction(work, options);
    },
  };
  // Not enumerable, so that a database, which copies the methods, does not pass for a transaction.
  return Object.defineProperty(methods, TARGET, { value: own }) as unknown as ReservedConnection;
}
