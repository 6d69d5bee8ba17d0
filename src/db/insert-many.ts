import { invalidArgument } from '../core/checks/check.js';
import { isMap } from '../core/values/kind.js';
import { getOwn, isRecord } from '../core/values/record.js';
import { markHandled } from '../promise/thenable.js';
import type { Run } from './connection/connection.js';
import { quoteIdentifier } from './sql/identifier.js';
import { MAX_PARAMETERS, Statement } from './sql/statement.js';
import type { InsertOptions, Row } from './types.js';

interface Insertion extends InsertOptions {
  readonly table: string | readonly string[];
  readonly rows: Iterable<object> | AsyncIterable<object>;
}

// Small enough for the server to work on one batch while the next is built.
const BATCH_ROWS = 1000;
const BATCH_BYTES = 8_000_000;

const quoteAll = (names: readonly string[]): string =>
  names.map((name) => quoteIdentifier(name)).join(', ');

function roughSize(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 8;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + roughSize(item), 0);
  return (value as Partial<ArrayBufferView>).byteLength ?? 32;
}

/** Rows that can go in one statement. */
class Batch {
  size = 0;
  readonly #statement = new Statement();
  readonly #tuples: string[] = [];
  readonly #keysSeen = new Set<string>();
  readonly #columns: readonly string[];
  readonly #known: ReadonlySet<string>;
  readonly #conflictColumns: readonly string[] | undefined;
  #bytes = 0;

  constructor(columns: readonly string[], conflictColumns: readonly string[] | undefined) {
    this.#columns = columns;
    this.#known = new Set(columns);
    this.#conflictColumns = conflictColumns;
  }

  /** Adds a row that has values for `keys`, unless it belongs in a new batch. */
  tryAdd(row: Row, keys: readonly string[], index: number): boolean {
    const statement = this.#statement;
    const { values } = statement;
    const isFull =
      this.size >= BATCH_ROWS ||
      this.#bytes >= BATCH_BYTES ||
      values.length + keys.length > MAX_PARAMETERS;
    if (this.size > 0 && isFull) return false;
    if (!keys.every((key) => this.#known.has(key)) || !this.#admitsUpsert(row, keys)) return false;

    let tuple = '';
    for (const column of this.#columns) {
      const value = getOwn(row, column);
      if (tuple) tuple += ',';
      if (value === undefined) {
        tuple += 'DEFAULT';
        continue;
      }
      const isPlain = typeof value === 'string' || typeof value === 'number';
      tuple += statement.add(value, isPlain ? column : `rows[${index}].${column}`);
      this.#bytes += roughSize(values[values.length - 1]);
    }
    this.size = this.#tuples.push(`(${tuple || 'DEFAULT'})`);
    return true;
  }

  /** One statement may not update a row twice, and must not reset a column that a row lacks. */
  #admitsUpsert(row: Row, keys: readonly string[]): boolean {
    if (!this.#conflictColumns) return true;
    if (keys.length !== this.#columns.length) return false;
    const parts = this.#conflictColumns.map((column) => getOwn(row, column));
    if (parts.some((part) => part == null)) return true;
    const key = JSON.stringify(
      parts.map((part) => (typeof part === 'object' ? part : String(part))),
    );
    return this.#keysSeen.size < this.#keysSeen.add(key).size;
  }

  toStatement(table: string, update: readonly string[] | undefined): Statement {
    const columns = this.#columns.length > 0 ? ` (${quoteAll(this.#columns)})` : '';
    let text = `INSERT INTO ${table}${columns} VALUES ${this.#tuples.join(',')}`;
    const on = this.#conflictColumns;
    if (on) {
      const assignments = this.#columns
        .filter((column) => (update ? update.includes(column) : !on.includes(column)))
        .map((column) => `${quoteIdentifier(column)} = EXCLUDED.${quoteIdentifier(column)}`);
      const action = assignments.length > 0 ? `UPDATE SET ${assignments.join(', ')}` : 'NOTHING';
      text += ` ON CONFLICT (${quoteAll(on)}) DO ${action}`;
    }
    this.#statement.text = text;
    this.#statement.isBatch = true;
    return this.#statement;
  }

  /** The columns for the batch after this one, so that rows of mixed shapes share batches. */
  columnsWith(keys: readonly string[]): readonly string[] {
    return this.#conflictColumns ? keys : [...new Set([...this.#columns, ...keys])];
  }
}

/** Writes rows in batches. The caller has opened the transaction that makes them atomic. */
export async function insertMany(run: Run, insertion: Insertion): Promise<number> {
  const { table, rows, columns, upsert, onProgress } = insertion;
  const parts = typeof table === 'string' ? table.split('.') : [table].flat();
  const target = quoteIdentifier(...(parts as [string]));
  const on = upsert && [upsert.on ?? []].flat();
  if (on?.length === 0)
    throw invalidArgument('insertMany', 'upsert.on must name a column', upsert?.on);
  const isAsync = Symbol.asyncIterator in Object(rows);
  if (typeof rows !== 'object' || !(isAsync || Symbol.iterator in Object(rows))) {
    throw invalidArgument('insertMany', 'rows must be an array or other iterable', typeof rows);
  }

  const total = Array.isArray(rows) ? rows.length : undefined;
  let [index, written] = [0, 0];
  let batch = new Batch([], on);
  let sending: Promise<void> | undefined;
  // A misspelt name here would otherwise do nothing, in silence.
  const neverSeen = new Set(upsert?.update);

  async function send(full: Batch, done: number): Promise<void> {
    if (full.size === 0) return;
    const statement = full.toStatement(target, upsert?.update);
    await sending;
    sending = markHandled(
      run(statement).then(({ rowCount }) => {
        written += rowCount ?? 0;
        onProgress?.({ done, total });
      }),
    );
  }

  /** Gives a promise only when a batch had to be sent, to spare each row an `await`. */
  function add(row: unknown): Promise<void> | undefined {
    if (!isRecord(row) || isMap(row)) {
      throw invalidArgument(
        'insertMany',
        `rows[${index}] must be an object of columns`,
        typeof row,
      );
    }
    const keys = (columns ?? Object.keys(row)).filter((key) => getOwn(row, key) !== undefined);
    if (batch.tryAdd(row, keys, index++)) return undefined;
    const full = batch;
    for (const key of keys) neverSeen.delete(key);
    batch = new Batch(full.columnsWith(keys), on);
    batch.tryAdd(row, keys, index - 1);
    return send(full, index - 1);
  }

  if (isAsync) {
    for await (const row of rows) await add(row);
  } else {
    for (const row of rows as Iterable<unknown>) {
      const sent = add(row);
      if (sent) await sent;
    }
  }
  if (index > 0 && neverSeen.size > 0) {
    throw invalidArgument(
      'insertMany',
      'upsert.update must name keys of the rows',
      [...neverSeen][0],
    );
  }
  await send(batch, index);
  await sending;
  return written;
}
