import { unsupportedVersion } from '../../core/errors/common.js';
import type { Connection } from '../connection/connection.js';
import { misuse } from '../errors.js';
import { bind } from '../sql/bind.js';
import { quoteIdentifier } from '../sql/identifier.js';
import type { MigrationRecordOptions } from './options.js';
import type { LoadedMigration } from './source.js';

export interface RecordedMigration {
  readonly id: string;
  readonly checksum: string;
  /** Absent while it has been started and has not finished. */
  readonly appliedAt: Date | undefined;
}

const FORMAT = 1;

/**
 * A migration that makes a schema named after the user changes the current schema, so then a
 * record further down the path counts.
 */
const DEFAULT_SCHEMA = `SELECT coalesce((SELECT nspname FROM pg_catalog.pg_class c
    JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
    WHERE current_schema = current_user AND c.oid = pg_catalog.to_regclass($1)), current_schema)`;

// A scan of the catalog sees another session's new table, which a cached look-up by name may not.
const WHAT_EXISTS = `SELECT c.oid FROM pg_catalog.pg_namespace n
  LEFT JOIN pg_catalog.pg_class c ON relnamespace = n.oid AND relname = $2 WHERE nspname = $1`;

async function rowsOf(connection: Connection, sql: string, values: unknown[]): Promise<string[][]> {
  return (await connection.run(bind(sql, values), { rowMode: 'text' })).rows as string[][];
}

/** The table of the migrations that a database has had. Its columns are a stored format. */
export class MigrationRecord {
  readonly #connection: Connection;
  readonly #names: [schema: string, table: string];
  readonly #table: string;

  private constructor(connection: Connection, schema: string, table: string) {
    this.#connection = connection;
    this.#names = [schema, table];
    this.#table = quoteIdentifier(schema, table);
  }

  static async find(
    connection: Connection,
    { schema, table = 'sundrykit_migrations' }: MigrationRecordOptions,
  ): Promise<MigrationRecord> {
    schema ??= (await rowsOf(connection, DEFAULT_SCHEMA, [quoteIdentifier(table)]))[0][0];
    if (schema === null) {
      const message =
        'migrate: the search_path names no schema that exists; give the schema option';
      throw misuse('ERR_INVALID_SETTINGS', message);
    }
    return new MigrationRecord(connection, schema, table);
  }

  /** The migrations in the order in which they ran. */
  async read(): Promise<RecordedMigration[]> {
    if (!(await this.#ask(WHAT_EXISTS, ...this.#names))[0]?.[0]) return [];
    const [[format]] = await this.#ask(`SELECT max(format) FROM ${this.#table}`);
    if (Number(format) > FORMAT) throw unsupportedVersion(this.#table, Number(format), FORMAT);
    const rows = await this.#ask(
      `SELECT id, checksum, extract(epoch FROM applied_at) * 1000 FROM ${this.#table} ORDER BY position`,
    );
    return rows.map(([id, checksum, time]) => ({
      id,
      checksum,
      appliedAt: time ? new Date(Number(time)) : undefined,
    }));
  }

  /** Asks first, since `IF NOT EXISTS` needs the right to create even where there is nothing to do. */
  async create(): Promise<void> {
    const [schema] = await this.#ask(WHAT_EXISTS, ...this.#names);
    if (!schema) await this.#ask(`CREATE SCHEMA ${quoteIdentifier(this.#names[0])}`);
    if (schema?.[0]) return;
    await this.#ask(`CREATE TABLE ${this.#table} (
      id text PRIMARY KEY,
      position integer NOT NULL UNIQUE,
      checksum text NOT NULL,
      started_at timestamptz NOT NULL,
      applied_at timestamptz,
      format smallint NOT NULL)`);
  }

  async markStarted({ id, checksum }: LoadedMigration): Promise<void> {
    await this.#ask(`DELETE FROM ${this.#table} WHERE id = $1 AND applied_at IS NULL`, id);
    await this.#ask(
      `INSERT INTO ${this.#table} (id, position, checksum, started_at, format)
      SELECT $1, coalesce(max(position), 0) + 1, $2, clock_timestamp(), ${FORMAT} FROM ${this.#table}`,
      id,
      checksum,
    );
  }

  async markApplied({ id }: LoadedMigration): Promise<void> {
    await this.#ask(`UPDATE ${this.#table} SET applied_at = clock_timestamp() WHERE id = $1`, id);
  }

  #ask(sql: string, ...values: unknown[]): Promise<string[][]> {
    return rowsOf(this.#connection, sql, values);
  }
}
