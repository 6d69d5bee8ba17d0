import { checkNotHeldByCaller } from '../transaction/scope.js';
import type { Connection } from './connection.js';
import type { Pool } from './pool.js';

/** A connection on which the borrower may change settings and leave things behind. */
export interface Borrowed {
  readonly connection: Connection;
  /** SQL that puts the role and the settings back. It also works inside a transaction. */
  readonly resetSettings: string;
}

const RESET_SETTINGS = 'SET SESSION AUTHORIZATION DEFAULT; RESET ROLE; RESET ALL';

const SESSION_SETTINGS = `SELECT pg_catalog.format('SELECT pg_catalog.set_config(%L, %L, false)', name, setting)
  FROM (SELECT name, setting FROM pg_catalog.pg_settings
    WHERE source = 'session' AND name NOT LIKE 'transaction\\_%'
    UNION ALL SELECT 'role', pg_catalog.current_setting('role')) settings`;

/** The embedded engine's one session also has the program's own settings, listeners and streams. */
const TIDY_SHARED_SESSION =
  'DEALLOCATE ALL; DISCARD TEMP; DISCARD SEQUENCES; SELECT pg_catalog.pg_advisory_unlock_all()';

async function tidy({ connection, resetSettings }: Borrowed, isShared: boolean): Promise<void> {
  if (connection.status !== 'I') await connection.ask('ROLLBACK');
  if (isShared) await connection.ask(`${resetSettings}; ${TIDY_SHARED_SESSION}`);
  // A pooler tidies up after a client that leaves, and knows which session to tidy.
  else if (await connection.isBehindPooler()) connection.end();
  else await connection.ask('DISCARD ALL');
}

/** Lends a connection to `work`, and gives it back to the pool without what `work` left on it. */
export async function borrow<T>(
  pool: Pool,
  signal: AbortSignal | undefined,
  work: (borrowed: Borrowed) => Promise<T>,
): Promise<T> {
  checkNotHeldByCaller(pool);
  const connection = await pool.acquire(signal);
  const { isEmbedded } = pool.driver;
  try {
    const settings = isEmbedded ? await connection.ask(SESSION_SETTINGS) : [];
    const borrowed = { connection, resetSettings: [RESET_SETTINGS, ...settings].join('; ') };
    try {
      return await work(borrowed);
    } finally {
      await tidy(borrowed, isEmbedded).catch((error) => connection.destroy(error));
    }
  } finally {
    await pool.release(connection);
  }
}
