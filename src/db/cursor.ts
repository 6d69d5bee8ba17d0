import { checkLimit } from '../core/checks/check.js';
import { secureHex } from '../core/values/bytes.js';
import { noop } from '../promise/thenable.js';
import type { Run } from './connection/connection.js';
import { bind, type QueryParams } from './sql/bind.js';
import { Statement } from './sql/statement.js';
import type { StreamOptions } from './types.js';

export interface CursorQuery extends StreamOptions {
  readonly sql: string;
  readonly params: QueryParams | null | undefined;
  /** Keeps the cursor without a transaction, at the cost of computing all its rows at once. */
  readonly withHold?: boolean;
}

/** The rows of a query, fetched a batch at a time, as the reader asks for them. */
export async function* cursorRows<R>(run: Run, query: CursorQuery): AsyncGenerator<R, void> {
  const { sql, params, batchSize = 1000, signal, withHold } = query;
  checkLimit('stream', { batchSize });
  const cursor = `cursor_${secureHex(8)}`;
  const declaration = bind(sql, params);
  declaration.text = `DECLARE ${cursor} NO SCROLL CURSOR ${withHold ? 'WITH HOLD ' : ''}FOR ${declaration.text}`;
  const next = new Statement(`FETCH ${batchSize === Infinity ? 'ALL' : batchSize} FROM ${cursor}`);
  await run(declaration, { signal });
  try {
    for (let isLast = false; !isLast;) {
      const { rows } = await run(next, { signal });
      isLast = rows.length < batchSize;
      for (const row of rows) {
        signal?.throwIfAborted();
        yield row;
      }
    }
  } finally {
    // This fails only where the transaction or the session has gone, and the cursor with it.
    await run(new Statement(`CLOSE ${cursor}`)).catch(noop);
  }
}
