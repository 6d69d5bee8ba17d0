import { checkRenamed } from '../../core/checks/check.js';
import { readOptionsAlone } from '../call-options.js';
import { borrow, type Borrowed } from '../connection/borrow.js';
import type { Connection } from '../connection/connection.js';
import type { Pool } from '../connection/pool.js';
import { checkKeepsSession } from '../connection/pooler.js';
import { misuse } from '../errors.js';
import { log } from '../log.js';
import { checkSettingsStayPrivate, inOneTransaction } from '../script/run-script.js';
import { executeScript } from '../script/script.js';
import { bind } from '../sql/bind.js';
import { quoteIdentifier } from '../sql/identifier.js';
import { checkNotHeldByCaller } from '../transaction/scope.js';
import { withMigrationLock } from './lock.js';
import type {
  MigrateOptions,
  MigrateResult,
  MigrationRecordOptions,
  MigrationSource,
  MigrationStatus,
} from './options.js';
import { plan, statusOf } from './plan.js';
import { MigrationRecord, type RecordedMigration } from './record.js';
import { loadMigrations, type Step } from './source.js';

const OUR_NAMES = {
  dry: 'dryRun',
  dryrun: 'dryRun',
  dry_run: 'dryRun',
  tableName: 'table',
  migrationsTable: 'table',
  schemaName: 'schema',
  migrationsSchema: 'schema',
};

const PREPEND_SCHEMA = `SELECT set_config('search_path',
  concat_ws(', ', $1::text, nullif(current_setting('search_path'), '')), $2)`;

interface Session extends Borrowed {
  readonly pool: Pool;
  readonly record: MigrationRecord;
  readonly options: MigrateOptions;
}

async function execute({ connection, options }: Session, step: Step): Promise<void> {
  const { schema, signal } = options;
  if (schema)
    await connection.run(bind(PREPEND_SCHEMA, [quoteIdentifier(schema), step.transaction]));
  const how = { action: `migrate: ${step.id}`, facts: { migration: step.id }, signal };
  await executeScript(connection, step.script, how);
}

function applyInTransaction(session: Session, step: Step): Promise<void> {
  const { record } = session;
  return inOneTransaction(session, async () => {
    // First, so that the record's key stops a second run even if the lock has been lost.
    await record.markStarted(step);
    await record.markApplied(step);
    await execute(session, step);
  });
}

async function applyBare(session: Session, step: Step): Promise<void> {
  const { connection, resetSettings, pool, record, options } = session;
  await checkSettingsStayPrivate(session, pool, step.script);
  if (options.schema) {
    const what = `migrate: ${step.id}, which has a schema and no transaction,`;
    await checkKeepsSession(what, connection, pool.driver);
  }
  await inOneTransaction(session, () => record.markStarted(step));
  await execute(session, step);
  if (connection.status !== 'I') {
    const message = `migrate: ${step.id} left a transaction open, which was rolled back`;
    throw misuse('ERR_TRANSACTION_LEFT_OPEN', message, { migration: step.id });
  }
  await connection.ask(resetSettings);
  await record.markApplied(step);
}

async function applyAll(session: Session, steps: readonly Step[]): Promise<void> {
  if (steps.length > 0) await session.record.create();
  for (const [i, step] of steps.entries()) {
    session.options.signal?.throwIfAborted();
    await (step.transaction ? applyInTransaction : applyBare)(session, step);
    log('info', 'applied a migration', { migration: step.id });
    session.options.onProgress?.({ done: i + 1, total: steps.length });
  }
}

async function readRecord(
  pool: Pool,
  options: MigrationRecordOptions,
): Promise<RecordedMigration[]> {
  checkNotHeldByCaller(pool);
  const connection: Connection = await pool.acquire(options.signal);
  try {
    return await (await MigrationRecord.find(connection, options)).read();
  } finally {
    await pool.release(connection);
  }
}

export async function migrate(
  pool: Pool,
  source: MigrationSource,
  given: MigrateOptions | undefined,
): Promise<MigrateResult> {
  const options = readOptionsAlone('migrate', given);
  checkRenamed('migrate', options, OUR_NAMES);
  const { signal, dryRun, retryUnfinished } = options;
  const migrations = await loadMigrations(source);
  const resultOf = (steps: Step[]): MigrateResult => ({ applied: steps.map(({ id }) => id) });

  // Most starts find nothing to do, and need no lock. What is unfinished may be running elsewhere.
  const due = plan(migrations, await readRecord(pool, options), retryUnfinished || !dryRun);
  if (dryRun || due.length === 0) return resultOf(due);

  return borrow(pool, signal, (borrowed) => {
    const { connection } = borrowed;
    const applyDue = async (): Promise<MigrateResult> => {
      const record = await MigrationRecord.find(connection, options);
      const steps = plan(migrations, await record.read(), retryUnfinished);
      await applyAll({ ...borrowed, pool, record, options }, steps);
      return resultOf(steps);
    };
    return withMigrationLock(applyDue, { connection, driver: pool.driver, signal });
  });
}

export async function migrationStatus(
  pool: Pool,
  source: MigrationSource,
  given: MigrationRecordOptions | undefined,
): Promise<MigrationStatus[]> {
  const options = readOptionsAlone('migrationStatus', given);
  checkRenamed('migrationStatus', options, OUR_NAMES);
  return statusOf(await loadMigrations(source), await readRecord(pool, options));
}
