import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { invalidArgument } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import { fileError } from '../../core/files/file-error.js';
import { toPath } from '../../core/files/file-path.js';
import { parseScript, scriptText, type Script } from '../script/script.js';
import { controlsTransaction, lineAt } from '../script/split.js';
import type { Migration, MigrationSource } from './options.js';

export interface LoadedMigration extends Migration {
  readonly checksum: string;
}

/** The numbers that a name starts with, as in `7_users` or `2024-01-05-users`. */
const NUMBERS = /^\d+(?:[-_.]\d+(?![a-z\d]))*/i;
const NO_TRANSACTION = /^\s*--\s*no[-_ ]transaction\s*$/im;
/** How other tools mark the half of a file that undoes the other. */
const DOWN_SECTION = /^\s*--\s*(?:migrate:down|\+(?:goose|migrate) down|down migration)\b/im;

function invalidMigration(id: string, problem: string): Error {
  return badInput('ERR_INVALID_MIGRATION', `migrate: ${id} ${problem}`, { migration: id });
}

function compareNumbers(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => NUMBERS.exec(name)![0].split(/\D/).map(BigInt));
  const at = left.findIndex((part, i) => part !== right[i]);
  if (at < 0 || at >= right.length) return left.length - right.length;
  return left[at] < right[at] ? -1 : 1;
}

async function readFolder(folder: string): Promise<Migration[]> {
  const names: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const { name } = entry;
    if (name.startsWith('.') || /\.down\.sql$/i.test(name)) continue;
    const [isSql, isNumbered] = [/\.sql$/i.test(name), NUMBERS.test(name)];
    if (isSql && !isNumbered) throw invalidMigration(name, 'does not start with a number');
    if (isSql) names.push(name);
    else if (isNumbered && (entry.isDirectory() || /\.(?:[cm]?[jt]s|txt|p\w*sql)$/i.test(name))) {
      throw invalidMigration(name, 'is numbered like a migration, but is no .sql file');
    }
  }
  names.sort().sort(compareNumbers);

  const migrations: Migration[] = [];
  for (const [i, name] of names.entries()) {
    if (i > 0 && compareNumbers(names[i - 1], name) === 0) {
      throw invalidMigration(name, `has the same number as ${names[i - 1]}`);
    }
    // Some file systems spell an accent as a letter and a mark.
    const id = name.replace(/(?:\.up)?\.sql$/i, '').normalize();
    const bytes = await readFile(join(folder, name));
    try {
      migrations.push({ id, sql: scriptText(bytes) });
    } catch (error) {
      throw invalidMigration(id, `cannot be read (${(error as Error).message})`);
    }
  }
  return migrations;
}

/** Line ends and the space around the text are no edit: git and editors change them unasked. */
function checksumOf(sql: string): string {
  return createHash('sha256').update(sql.replace(/\r\n?/g, '\n').trim()).digest('hex');
}

export async function loadMigrations(source: MigrationSource): Promise<LoadedMigration[]> {
  let migrations = source as readonly Migration[];
  if (!Array.isArray(source)) {
    const folder = toPath('migrate', source as string);
    migrations = await readFolder(folder).catch((error) => {
      throw fileError('migrate', error.path ?? folder, error);
    });
  }
  const ids = new Set<string>();
  return migrations.map((migration, i) => {
    const { id, sql, transaction } = migration ?? {};
    if (typeof id !== 'string' || !id || typeof sql !== 'string') {
      throw invalidArgument(
        'migrate',
        `migrations[${i}] must have strings as id and sql`,
        migration,
      );
    }
    if (ids.size === ids.add(id).size) throw invalidMigration(id, 'is listed twice');
    return { id, sql: scriptText(sql), transaction, checksum: checksumOf(sql) };
  });
}

/** A migration that is about to run. */
export interface Step extends LoadedMigration {
  readonly script: Script;
  readonly transaction: boolean;
}

export function toStep(migration: LoadedMigration): Step {
  const { id, sql } = migration;
  if (DOWN_SECTION.test(sql)) {
    throw invalidMigration(id, 'has a section that undoes it, which would run too; remove that');
  }
  let { statements } = parseScript(`migrate: ${id}`, sql);
  const transaction =
    migration.transaction ?? !NO_TRANSACTION.test(sql.slice(0, statements[0]?.start));
  if (transaction) {
    const isWrapped =
      /^(?:BEGIN|START)(?: TRANSACTION| WORK)?$/.test(statements[0]?.head) &&
      /^(?:COMMIT|END)(?: TRANSACTION| WORK)?$/.test(statements.at(-1)!.head);
    if (isWrapped) statements = statements.slice(1, -1);
    const control = statements.find(controlsTransaction);
    if (control) {
      const problem = `has ${control.head} on line ${lineAt(sql, control.start)}, but runs in a transaction; remove that, or start the file with "-- no-transaction"`;
      throw invalidMigration(id, problem);
    }
  }
  return { ...migration, transaction, script: { text: sql, statements } };
}
