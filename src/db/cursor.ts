import { invalidArgument } from '../core/checks/check.js';
import { secureHex } from '../core/values/bytes.js';
import { noop } from '../promise/thenable.js';
import type { Run } from './connection/connection.js';
import type { Reply } from './protocol/reply.js';
import { Statement } from './sql/statement.js';
import type { RowMode } from './values/column-types.js';

export interface CursorQuery<T> {
  readonly statement: Statement;
  readonly batchSize: number;
  readonly rowMode: RowMode;
  readonly signal: AbortSignal | undefined;
  /** Turns a batch into what the reader gets. `offset` counts the rows before it. */
  convert(batch: Reply, offset: number): Iterable<T> | Promise<Iterable<T>>;
  /** Keeps the cursor without a transaction, at the cost of computing all its rows at once. */
  readonly withHold?: boolean;
}

async function openCursor(run: Run, query: CursorQuery<unknown>): Promise<string> {
  const { statement, signal, withHold } = query;
  const cursor = `cursor_${secureHex(8)}`;
  statement.isPlain = false;
  if (statement.onlyReads) {
    statement.text = `DECLARE ${cursor} NO SCROLL CURSOR ${withHold ? 'WITH HOLD ' : ''}FOR ${statement.text}`;
  } else {
    // DECLARE takes no write, but the protocol opens a cursor on anything that gives rows.
    statement.portal = cursor;
  }
  const { columns } = await run(statement, { signal });
  if (statement.portal && !columns) {
    throw invalidArgument('stream', 'the statement must give rows, as with RETURNING', 'none');
  }
  return cursor;
}

/** The rows of a query, fetched a batch at a time, as the reader asks for them. */
export async function* readCursor<T>(run: Run, query: CursorQuery<T>): AsyncGenerator<T, void> {
  const { batchSize, rowMode, signal } = query;
  const cursor = await openCursor(run, query);
  const next = new Statement(`FETCH ${batchSize === Infinity ? 'ALL' : batchSize} FROM ${cursor}`);
  try {
    for (let offset = 0, isLast = false; !isLast; offset += batchSize) {
      signal?.throwIfAborted();
      const batch = await run(next, { signal, rowMode });
      isLast = batch.rows.length < batchSize;
      for (const item of await query.convert(batch, offset)) {
        signal?.throwIfAborted();
        yield item;
      }
    }
  } finally {
    // This fails only where the transaction or the session has gone, and the cursor with it.
    await run(new Statement(`CLOSE ${cursor}`)).catch(noop);
  }
}

/** Gives what `open` gives. If that throws, the first read does, as with any generator. */
export function failOnRead<T>(open: () => AsyncGenerator<T, void>): AsyncGenerator<T, void> {
  try {
    return open();
  } catch (error) {
    return (async function* () {
      yield await Promise.reject<never>(error);
    })();
  }
}
