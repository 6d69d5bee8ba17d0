import { checkFunction } from '../core/checks/check.js';
import { raceSignal } from '../promise/abort.js';
import { borrow } from './connection/borrow.js';
import type { Connection } from './connection/connection.js';
import { Pool } from './connection/pool.js';
import { checkKeepsSession } from './connection/pooler.js';
import { connectionLost } from './errors.js';
import { queryableOn } from './pool-queryable.js';
import { Ambient } from './transaction/ambient.js';
import type { ReservedConnection } from './types.js';

const reservations = /* @__PURE__ */ new Ambient<Pool>();

/** A pool of one connection, which it never replaces. */
function poolOf(connection: Connection, parent: Pool): Pool {
  const connect = async (): Promise<Connection> => {
    if (connection.isLost) throw connectionLost('the reserved session has ended', false);
    return connection;
  };
  return new Pool(
    { ...parent.driver, connect },
    { ...parent.options, size: 1, idleTimeout: Infinity, name: 'The reserved connection' },
  );
}

export async function reserve<T>(
  pool: Pool,
  work: (connection: ReservedConnection) => T | PromiseLike<T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  checkFunction('reserve', { work });
  return borrow(pool, signal, async ({ connection }) => {
    await checkKeepsSession('reserve', connection, pool.driver);
    signal?.throwIfAborted();
    const own = poolOf(connection, pool);
    const start = (): T | PromiseLike<T> => work(queryableOn(own));
    const couldDeadlock = pool.size === 1;
    if (couldDeadlock) pool.isHeldByCaller = () => reservations.values.includes(own);
    try {
      return await raceSignal(couldDeadlock ? reservations.run(own, start) : start(), signal);
    } finally {
      pool.isHeldByCaller = undefined;
      // Cutting the embedded engine's connection would end the database.
      const grace = signal?.aborted && !pool.driver.isEmbedded ? 0 : pool.options.closeTimeout;
      await own.drain(grace);
      connection.keepProcessAlive(true);
    }
  });
}
