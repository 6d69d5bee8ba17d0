import { checkDuration, checkLimit, invalidArgument } from '../core/checks/check.js';
import { columnTypes } from './connection/column-types.js';
import type { Run } from './connection/connection.js';
import type { Driver } from './connection/driver.js';
import { embeddedDriver } from './connection/embedded-driver.js';
import { Pool } from './connection/pool.js';
import { configError, serverConfig } from './connection/server-config.js';
import { serverDriver } from './connection/server-driver.js';
import { cursorRows, type CursorQuery } from './cursor.js';
import { misuse } from './errors.js';
import { Listeners } from './listen.js';
import type { DbOptions } from './options.js';
import { createQueryable, runOf } from './queryable.js';
import { checkNotInsideTransaction } from './transaction/scope.js';
import { begin, transact } from './transaction/transact.js';
import type { Db, ManualTransaction } from './types.js';

function chooseDriver(options: DbOptions): Driver {
  if (typeof options !== 'object' || options === null) {
    throw invalidArgument('createDb', 'options must be an object such as { url }', typeof options);
  }
  const { embedded = false } = options;
  if (embedded === false) {
    const config = serverConfig(options);
    checkLimit('createDb', { poolSize: config.poolSize });
    checkDuration('createDb', { connectTimeout: config.connectTimeout });
    return serverDriver(config, columnTypes(options));
  }
  if (embedded !== true && (typeof embedded !== 'string' || embedded === '')) {
    throw invalidArgument('createDb', 'embedded must be true or a folder', embedded);
  }
  if (options.url ?? options.host) throw configError('give a server or embedded, not both');
  return embeddedDriver(embedded, columnTypes(options));
}

/** Runs each statement by itself, on whichever connection is free. */
function runOnPool(pool: Pool): Run {
  return async (statement, options) => {
    checkNotInsideTransaction(pool);
    const connection = await pool.acquire(options?.signal);
    try {
      const result = await connection.run(statement, options);
      if (connection.status === 'I') return result;
      const message =
        'query: the SQL left a transaction open, which was rolled back; use transaction()';
      throw misuse('ERR_TRANSACTION_LEFT_OPEN', message);
    } finally {
      await pool.release(connection);
    }
  };
}

async function* streamInTransaction<R>(pool: Pool, query: CursorQuery): AsyncGenerator<R, void> {
  const transaction = await begin(pool, { signal: query.signal });
  try {
    yield* cursorRows<R>(runOf(transaction), query);
    await transaction.commit();
  } finally {
    await transaction.rollback();
  }
}

function checkManual(action: string, transaction: ManualTransaction): ManualTransaction {
  if (typeof transaction?.commit === 'function') return transaction;
  throw invalidArgument(action, 'expected what beginTransaction gave', transaction);
}

/**
 * Makes a database, which connects on first use. Without options it reads the `PG…` variables.
 *
 * @example
 * ```ts
 * await using db = createDb({ embedded: true });
 * await db.queryMultiple('SELECT $a::int + 1 AS sum', { a: 1 }); // [{ sum: 2 }]
 * ```
 */
export function createDb(options: DbOptions = {}): Db {
  const driver = chooseDriver(options);
  const { queueTimeout = 60_000, idleTimeout = 10_000, closeTimeout = 10_000 } = options;
  checkDuration('createDb', { queueTimeout, idleTimeout, closeTimeout });
  const { isEmbedded, poolSize: size } = driver;
  const pool = new Pool(driver, {
    size,
    queueTimeout,
    idleTimeout: isEmbedded ? Infinity : idleTimeout,
  });
  const listenPool = isEmbedded
    ? pool
    : new Pool(driver, { size: 1, queueTimeout, idleTimeout: Infinity });
  const listeners = new Listeners(listenPool, isEmbedded);
  const run = runOnPool(pool);

  async function stop(): Promise<void> {
    listeners.close();
    await Promise.all([pool.close(closeTimeout), isEmbedded || listenPool.close(0)]);
    await driver.close();
  }
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= stop());

  return {
    ...createQueryable(run, {
      transaction: (work, settings) => transact(pool, work, settings),
      // A held cursor leaves an only connection free for the queries that the reader makes.
      stream: (sql, params, settings) =>
        isEmbedded
          ? cursorRows(run, { ...settings, sql, params, withHold: true })
          : streamInTransaction(pool, { ...settings, sql, params }),
    }),
    beginTransaction: (settings) => begin(pool, settings),
    commitTransaction: async (transaction) =>
      checkManual('commitTransaction', transaction).commit(),
    rollbackTransaction: async (transaction) =>
      checkManual('rollbackTransaction', transaction).rollback(),
    async listen(channel, listener, settings) {
      if (isEmbedded) checkNotInsideTransaction(pool);
      return listeners.add(channel, listener, settings);
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
