import { sleep } from '../../promise/sleep.js';
import type { Connection } from '../connection/connection.js';
import type { Driver } from '../connection/driver.js';

/** "sundrykt" in ASCII. Releases that migrate one database together must agree on it. */
const LOCK_KEY = '8319677264333204340';
const LONGEST_PAUSE = 500;

/** It polls, since `CREATE INDEX CONCURRENTLY` would deadlock with a statement that waits. */
async function poll(tryLock: () => Promise<boolean>, signal?: AbortSignal): Promise<void> {
  for (let pause = 20; !(await tryLock()); pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    await sleep(pause, signal);
  }
}

/** Runs `work` while no other process migrates. The lock goes when the session is tidied or lost. */
export async function withMigrationLock<T>(
  work: () => Promise<T>,
  { connection, driver, signal }: { connection: Connection; driver: Driver; signal?: AbortSignal },
): Promise<T> {
  const isGranted = async (holder: Connection, sql: string): Promise<boolean> =>
    (await holder.ask(sql))[0][0] === 't';

  if (!(await connection.isBehindPooler())) {
    await poll(() => isGranted(connection, `SELECT pg_try_advisory_lock(${LOCK_KEY})`), signal);
    return work();
  }

  // Behind a pooler only a transaction stays with its session, so a second connection holds one open.
  const holder = await driver.connect(signal);
  try {
    await poll(async () => {
      const tryLock = `BEGIN ISOLATION LEVEL READ COMMITTED;
        SET LOCAL idle_in_transaction_session_timeout = 0;
        SELECT pg_try_advisory_xact_lock(${LOCK_KEY})`;
      if (await isGranted(holder, tryLock)) return true;
      await holder.ask('ROLLBACK');
      return false;
    }, signal);
    return await work();
  } finally {
    holder.end();
  }
}
