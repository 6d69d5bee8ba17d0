import { unsupportedVersion } from '../../core/errors/common.js';
import { quoteIdentifier } from '../../db/sql/identifier.js';
import type { Db } from '../../db/types.js';
import { CLIENT_FUNCTIONS } from './sql/client.js';
import { COMMON_FUNCTIONS } from './sql/common.js';
import { DECIDER_FUNCTIONS } from './sql/decider.js';
import { TABLES } from './sql/tables.js';
import { WORKER_FUNCTIONS } from './sql/worker.js';

export const DEFAULT_SCHEMA = 'sundrykit_workflow';
const VERSION = 1;

/** Makes or updates the engine's schema, and gives the server's time. */
export async function prepareSchema(db: Db, schema: string): Promise<number> {
  const functions = [COMMON_FUNCTIONS, CLIENT_FUNCTIONS, DECIDER_FUNCTIONS, WORKER_FUNCTIONS];
  const migrations = [
    { id: '1_tables', sql: TABLES },
    { id: '2_functions', sql: functions.join('') },
  ];
  await db.migrate(migrations, { schema, table: 'migrations' });
  const name = quoteIdentifier(schema);
  const { version, now } = await db.queryOne<{ version: string; now: string }>(
    `SELECT version::text, ${name}.to_ms(${name}.clock())::text AS now FROM ${name}.format`,
  );
  if (Number(version) !== VERSION) {
    throw unsupportedVersion(`The schema ${name}`, Number(version), VERSION);
  }
  return Number(now);
}
