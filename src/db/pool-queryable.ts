import { AsyncLocalStorage } from 'node:async_hooks';
import { onAbort } from '../promise/abort.js';
import { noop } from '../promise/thenable.js';
import { runOf } from './call-options.js';
import type { Run } from './connection/connection.js';
import type { Pipeline } from './connection/pipeline.js';
import type { Pool } from './connection/pool.js';
import { readCursor, type CursorQuery } from './cursor.js';
import { misuse } from './errors.js';
import { createQueryable } from './queryable.js';
import { checkNotHeldByCaller } from './transaction/scope.js';
import { begin, transact } from './transaction/transact.js';
import type { ReservedConnection } from './types.js';

/** Runs each statement by itself, on whichever connection is free. */
function runOnPool(pool: Pool): Run {
  return async (statement, options) => {
    checkNotHeldByCaller(pool);
    const connection = pool.tryAcquire() ?? (await pool.acquire(options?.signal));
    try {
      const result = await connection.run(statement, options);
      if (connection.status === 'I') return result;
      const message =
        'query: the SQL left a transaction open, which was rolled back; use transaction()';
      throw misuse('ERR_TRANSACTION_LEFT_OPEN', message);
    } finally {
      if (connection.status === 'I') pool.giveBack(connection);
      else await pool.release(connection);
    }
  };
}

function runInPipeline(pool: Pool, pipeline: Pipeline): Run {
  const runAlone = runOnPool(pool);
  return async (statement, options) => {
    // A cancellation hits whichever statement is running, so one with a signal goes alone.
    if (!statement.isPlain || options?.signal || !pipeline.isUsable) {
      return runAlone(statement, options);
    }
    checkNotHeldByCaller(pool);
    return (await pipeline.run(statement, options?.rowMode)) ?? runAlone(statement, options);
  };
}

async function* readInTransaction<T>(pool: Pool, query: CursorQuery<T>): AsyncGenerator<T, void> {
  const transaction = await begin(pool, { signal: query.signal });
  let rollingBack: Promise<void> | undefined;
  const rollBack = (): Promise<void> => (rollingBack ??= transaction.rollback());
  // A reader that has paused may never come back to see the abort.
  const unlisten = onAbort(query.signal, () => void rollBack().catch(noop));
  try {
    yield* readCursor(runOf(transaction), query);
    unlisten();
    query.signal?.throwIfAborted();
    await transaction.commit();
  } finally {
    unlisten();
    await rollBack();
  }
}

/** Lets a pool of one connection tell a call in the body of the reader's loop from any other. */
function watchReader<T>(
  pool: Pool,
  items: AsyncGenerator<T, void>,
  signal: AbortSignal | undefined,
): AsyncGenerator<T, void> {
  const storage = new AsyncLocalStorage<number>();
  const next = items.next.bind(items);
  const end = items.return.bind(items);
  let turn = 0;
  let isPaused = false;
  const isHeld = (): boolean => isPaused && !signal?.aborted && storage.getStore() === turn;

  function stopWatching(): void {
    storage.disable();
    if (pool.isHeldByCaller === isHeld) pool.isHeldByCaller = undefined;
  }

  items.next = async () => {
    isPaused = false;
    // The code that awaits this row inherits the number.
    storage.enterWith(++turn);
    try {
      const step = await next();
      isPaused = !step.done;
      if (isPaused) pool.isHeldByCaller = isHeld;
      return step;
    } finally {
      if (!isPaused) stopWatching();
    }
  };
  items.return = (value) => (stopWatching(), end(value));
  return items;
}

/** The methods of a database or a reserved connection, which borrow from a pool for each call. */
export function queryableOn(pool: Pool, pipeline?: Pipeline): ReservedConnection {
  const run = pipeline ? runInPipeline(pool, pipeline) : runOnPool(pool);
  return createQueryable({
    run,
    transaction: (work, options) => transact(pool, work, options),
    read(query) {
      // A held cursor leaves an only connection free for the queries that the reader makes.
      if (pool.driver.isEmbedded && query.statement.onlyReads) {
        return readCursor(run, { ...query, withHold: true });
      }
      const items = readInTransaction(pool, query);
      return pool.size === 1 ? watchReader(pool, items, query.signal) : items;
    },
  });
}
