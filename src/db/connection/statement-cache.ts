import { secureHex } from '../../core/values/bytes.js';
import type { Statement } from '../sql/statement.js';
import type { Column, RowMode, RowReader } from '../values/column-types.js';

/** A statement that the server keeps, and what it has said about it. */
export interface Prepared {
  readonly name: string;
  /** The name of a statement that fails to bind once one of this one's tables has changed. */
  readonly guard: string | undefined;
  readonly parameterTypes: readonly number[];
  readonly columns: readonly Column[] | undefined;
  readonly readers: Partial<Record<RowMode, RowReader>>;
}

interface Entry {
  uses: number;
  lastUse: number;
  prepared?: Prepared;
}

export const MAX_STATEMENTS = 200;
/** Preparing takes two round trips, which a statement that is seldom run would not win back. */
const USES_BEFORE_PREPARING = 5;
const MAX_TEXT_LENGTH = 16_384;

const BOOL = 16;
const INTEGERS = [20, 21, 23];

/**
 * Lists the tables and views that the session has just locked by parsing a statement, each as its
 * row type and as a constant that makes a plan depend on it.
 */
export const LOCKED_TABLES = `SELECT DISTINCT c.reltype::pg_catalog.regtype::text,
    pg_catalog.quote_literal(c.oid::pg_catalog.regclass::text)
  FROM pg_catalog.pg_locks l JOIN pg_catalog.pg_class c ON c.oid = l.relation
  WHERE l.pid = pg_catalog.pg_backend_pid() AND c.oid >= 16384 AND c.reltype <> 0
    AND c.relkind IN ('r', 'p', 'v', 'm', 'f')`;

/**
 * PostgreSQL keeps a prepared statement's parameter types through ALTER TABLE, so that '007' would
 * reach a column that has become text as 7. It does refuse a statement whose result has changed.
 * The guard's result has every column of the tables, so it is refused after any such change.
 */
export function guardSql(tables: readonly (readonly string[])[]): string {
  const columns = tables.map(([type]) => `(NULL::${type}).*`);
  const dependencies = tables.map(([, literal]) => `${literal}::pg_catalog.regclass IS NULL`);
  return `SELECT ${columns.join(', ')} WHERE ${dependencies.join(' AND ')}`;
}

/** A whole number or a boolean that passes through an outdated type of its own kind stays the same. */
export function needsGuard({ guard, parameterTypes }: Prepared, { given }: Statement): boolean {
  if (!guard) return false;
  for (let i = 0; i < given.length; i++) {
    const type = typeof given[i];
    const isSafe =
      type === 'boolean'
        ? parameterTypes[i] === BOOL
        : (type === 'number' || type === 'bigint') && INTEGERS.includes(parameterTypes[i]);
    if (!isSafe) return true;
  }
  return false;
}

/** The statements that one connection has run lately, and which of them it has prepared. */
export class StatementCache {
  /** The names that the server has yet to be told to forget. */
  readonly unwanted: string[] = [];
  readonly #entries = new Map<string, Entry>();
  // Random, so that no pooler can make a name mean another client's statement.
  readonly #prefix = `sk_${secureHex(6)}_`;
  #names = 0;
  #clock = 0;

  /** Counts a use. It gives `due` once, when the time has come to prepare the statement. */
  use(text: string): Prepared | 'due' | undefined {
    if (text.length > MAX_TEXT_LENGTH) return undefined;
    let entry = this.#entries.get(text);
    if (!entry) {
      if (this.#entries.size >= MAX_STATEMENTS) this.#dropOlderHalf();
      this.#entries.set(text, (entry = { uses: 0, lastUse: 0 }));
    }
    entry.lastUse = this.#clock++;
    return entry.prepared ?? (++entry.uses === USES_BEFORE_PREPARING ? 'due' : undefined);
  }

  newName(): string {
    return this.#prefix + (this.#names++).toString(36);
  }

  /** Keeps a statement, unless it was dropped while the server prepared it. */
  keep(text: string, prepared: Prepared): Prepared | undefined {
    const entry = this.#entries.get(text);
    if (entry && entry.uses >= USES_BEFORE_PREPARING && !entry.prepared) {
      return (entry.prepared = prepared);
    }
    this.discard(prepared);
    return undefined;
  }

  discard({ name, guard }: Pick<Prepared, 'name' | 'guard'>): void {
    this.unwanted.push(name);
    if (guard) this.unwanted.push(guard);
  }

  drop(text: string): void {
    const prepared = this.#entries.get(text)?.prepared;
    if (prepared) this.discard(prepared);
    this.#entries.delete(text);
  }

  clear(): void {
    for (const text of this.#entries.keys()) this.drop(text);
  }

  #dropOlderHalf(): void {
    const byAge = [...this.#entries].sort(([, a], [, b]) => a.lastUse - b.lastUse);
    for (const [text] of byAge.slice(0, MAX_STATEMENTS / 2)) this.drop(text);
  }
}
