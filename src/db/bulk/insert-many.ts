import { invalidArgument } from '../../core/checks/check.js';
import type { Run } from '../connection/connection.js';
import { quoteColumns, quoteIdentifier, quoteTable } from '../sql/identifier.js';
import { MAX_PARAMETERS, Statement } from '../sql/statement.js';
import { columnsOf, columnValue } from '../values/row-values.js';
import { BatchWriter, type Batch, type RowPlace, type Rows } from './batch-writer.js';
import type { InsertReturningOptions } from './options.js';
import { checkColumnsExist, describeTable } from './table-info.js';

interface Insertion extends Partial<InsertReturningOptions> {
  readonly table: string | readonly string[];
  readonly rows: Rows;
}

/** What all the statements of one call share. */
interface Form {
  readonly table: string;
  readonly conflictColumns: readonly string[] | undefined;
  readonly update: readonly string[] | undefined;
  /** The RETURNING clause, or nothing. */
  readonly ending: string;
}

// Small enough for the server to work on one batch while the next is built.
const BATCH_ROWS = 1000;
const BATCH_BYTES = 8_000_000;

function roughSize(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 8;
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + roughSize(item), 0);
  const { byteLength, size } = value as Partial<ArrayBufferView & Blob>;
  return byteLength ?? size ?? 32;
}

/** Rows that can go in one statement. */
class InsertBatch implements Batch {
  size = 0;
  readonly #statement = new Statement();
  readonly #tuples: string[] = [];
  /** How many parameters there are up to the end of each row. */
  readonly #ends: number[] = [];
  readonly #form: Form;
  readonly #keysSeen = new Set<string>();
  readonly #columns: readonly string[];
  readonly #known: ReadonlySet<string>;
  readonly #conflictColumns: readonly string[] | undefined;
  #bytes = 0;

  constructor(form: Form, columns: readonly string[]) {
    this.#form = form;
    this.#columns = columns;
    this.#known = new Set(columns);
    this.#conflictColumns = form.conflictColumns;
  }

  /** Adds a row that has values for `keys`, unless it belongs in a new batch. */
  tryAdd(row: object, keys: readonly string[], index: number): boolean {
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
      const value = columnValue(row, column);
      if (tuple) tuple += ',';
      if (value === undefined) {
        tuple += 'DEFAULT';
        continue;
      }
      const isSurelySendable = typeof value === 'number' || typeof value === 'boolean';
      tuple += statement.add(value, isSurelySendable ? column : `rows[${index}].${column}`);
      this.#bytes += roughSize(values[values.length - 1] ?? value);
    }
    this.#ends.push(values.length);
    this.size = this.#tuples.push(`(${tuple || 'DEFAULT'})`);
    return true;
  }

  /** One statement may not update a row twice, and must not reset a column that a row lacks. */
  #admitsUpsert(row: object, keys: readonly string[]): boolean {
    if (!this.#conflictColumns) return true;
    if (keys.length !== this.#columns.length) return false;
    const parts = this.#conflictColumns.map((column) => columnValue(row, column));
    if (parts.some((part) => part == null)) return true;
    const key = JSON.stringify(
      parts.map((part) => (typeof part === 'object' ? part : String(part))),
    );
    return this.#keysSeen.size < this.#keysSeen.add(key).size;
  }

  statementFor(count: number): Statement {
    const { table, update, ending } = this.#form;
    const columns = this.#columns.length > 0 ? ` (${quoteColumns(this.#columns)})` : '';
    let text = `INSERT INTO ${table}${columns} VALUES ${this.#tuples.slice(0, count).join(',')}`;
    const on = this.#conflictColumns;
    if (on) {
      const assignments = this.#columns
        .filter((column) => (update ? update.includes(column) : !on.includes(column)))
        .map((column) => `${quoteIdentifier(column)} = EXCLUDED.${quoteIdentifier(column)}`);
      const action = assignments.length > 0 ? `UPDATE SET ${assignments.join(', ')}` : 'NOTHING';
      text += ` ON CONFLICT (${quoteColumns(on)}) DO ${action}`;
    }
    const statement = new Statement(text + ending);
    const { values, given, undecided } = this.#statement;
    const end = this.#ends[count - 1];
    statement.values = values.slice(0, end);
    statement.given = given;
    statement.undecided = undecided.filter(({ index }) => index < end);
    statement.isPlain = true;
    return statement;
  }

  placeOf(context: string): RowPlace | undefined {
    const placeholder = /portal parameter (\$\d+)/.exec(context)?.[1];
    if (!placeholder) return undefined;
    const row = this.#ends.findIndex((end) => end >= Number(placeholder.slice(1)));
    const at = this.#tuples[row].slice(1, -1).split(',').indexOf(placeholder);
    return { row, column: this.#columns[at] };
  }

  /** The columns for the batch after this one, so that rows of mixed shapes share batches. */
  columnsWith(keys: readonly string[]): readonly string[] {
    return this.#conflictColumns ? keys : [...new Set([...this.#columns, ...keys])];
  }
}

function formOf({ table, upsert, returning }: Insertion): Form {
  const conflictColumns = upsert && [upsert.on ?? []].flat();
  if (conflictColumns?.length === 0) {
    throw invalidArgument('insertMany', 'upsert.on must name a column', upsert?.on);
  }
  const returned = [returning ?? []]
    .flat()
    .map((name) => (name === '*' ? name : quoteIdentifier(name)));
  if (returning !== undefined && returned.length === 0) {
    throw invalidArgument('insertMany', "returning must name a column, or be '*'", returning);
  }
  const ending = returned.length > 0 ? ` RETURNING ${returned.join(', ')}` : '';
  return { table: quoteTable(table), conflictColumns, update: upsert?.update, ending };
}

/** Writes rows in batches. The caller has opened the transaction that makes them atomic. */
export async function insertMany(run: Run, insertion: Insertion): Promise<number | unknown[]> {
  const { rows, columns: picked, onProgress } = insertion;
  const form = formOf(insertion);
  const rowMode = form.ending ? 'object' : 'none';
  const writer = new BatchWriter(run, {
    action: 'insertMany',
    rows,
    onProgress,
    rowMode,
    mayNeedSearch: true,
  });
  const seen = new Set<string>();
  let batch = new InsertBatch(form, []);

  await writer.writeAll({
    add(given, index) {
      const columns = columnsOf('insertMany', given, { index, picked });
      const row = given as object;
      const keys = columns.filter((key) => columnValue(row, key) !== undefined);
      if (batch.tryAdd(row, keys, index)) return undefined;
      const full = batch;
      for (const key of keys) seen.add(key);
      batch = new InsertBatch(form, full.columnsWith(keys));
      batch.tryAdd(row, keys, index);
      return writer.send(full);
    },
    async finish(count) {
      // A misspelt name would otherwise do nothing, in silence.
      const unseen = (names: readonly string[] = []): string[] =>
        count > 0 ? names.filter((name) => !seen.has(name)) : [];
      const [stranger] = unseen(form.update);
      if (stranger !== undefined) {
        throw invalidArgument('insertMany', 'upsert.update must name keys of the rows', stranger);
      }
      if (unseen(picked).length > 0) {
        checkColumnsExist('insertMany', await describeTable(run, form.table), unseen(picked));
      }
      await writer.send(batch);
    },
  });
  return form.ending ? writer.returned : writer.written;
}
