import type { AbortOptions, ProgressOptions } from '../../core/async/lifecycle.js';

/** One step in the life of a database's tables. */
export interface Migration {
  /** Its name, under which it is recorded. */
  readonly id: string;
  /** Any number of statements. */
  readonly sql: string;
  /** With false, each statement commits by itself. A first line `-- no-transaction` says the same. */
  readonly transaction?: boolean;
}

/** A folder of numbered `.sql` files, or a list in the order in which it is to run. */
export type MigrationSource = string | URL | readonly Migration[];

/** Where a set of migrations is recorded. */
export interface MigrationRecordOptions extends AbortOptions {
  /**
   * A schema for the record and for the tables that the migrations make. It is created if need be,
   * and is first in their `search_path`. @defaultValue the current schema
   */
  readonly schema?: string;
  /** The name of the record's table. @defaultValue 'sundrykit_migrations' */
  readonly table?: string;
}

/** Options for {@link Db.migrate}. */
export interface MigrateOptions extends MigrationRecordOptions, ProgressOptions {
  /** Checks the record and gives what would be applied, but changes nothing. @defaultValue false */
  readonly dryRun?: boolean;
  /** Runs a migration again that had no transaction and did not finish. @defaultValue false */
  readonly retryUnfinished?: boolean;
}

/** What {@link Db.migrate} did. */
export interface MigrateResult {
  /** The ids of the migrations that this call applied, in order. */
  readonly applied: string[];
}

/** How a migration stands in a database. */
export interface MigrationStatus {
  /** The migration's name. */
  readonly id: string;
  /** `missing` is recorded but not among those given, and `unfinished` was started without a transaction. */
  readonly state: 'applied' | 'pending' | 'edited' | 'out-of-order' | 'unfinished' | 'missing';
  /** When it was applied. */
  readonly appliedAt?: Date;
}
