import { invalidArgument } from '../../core/checks/check.js';
import type { Run } from '../connection/connection.js';
import { unsendable } from '../errors.js';
import { quoteColumns, quoteTable } from '../sql/identifier.js';
import { Statement } from '../sql/statement.js';
import { encode, hexOf, type WireValue } from '../values/encode.js';
import { columnsOf, columnValue } from '../values/row-values.js';
import { BatchWriter, type Batch, type RowPlace, type Rows } from './batch-writer.js';
import type { CopyFromOptions } from './options.js';
import { checkColumnsExist, describeTable, type TableInfo } from './table-info.js';

interface Copy extends CopyFromOptions {
  readonly table: string | readonly string[];
  readonly rows: Rows;
}

/** Small enough for a socket to take at once, so that the server works while the next is built. */
const BATCH_CHARACTERS = 200_000;
const DEFAULT_MARKER = '\\D';
const FIRST_VERSION_WITH_MARKER = 160_000;
const NEEDS_CARE = /[\\\t\n\r\0\ud800-\udfff]/;
const ESCAPES: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\r': 'r', '\\': '\\' };

function copyText(value: WireValue): string {
  if (value === null) return '\\N';
  if (typeof value !== 'string') return `\\\\x${hexOf(value)}`;
  return value.replace(/[\\\t\n\r]/g, (character) => `\\${ESCAPES[character]}`);
}

/** One `COPY` with all its data, which is how the embedded engine must get it. */
class CopyBatch implements Batch {
  size = 0;
  readonly columns: readonly string[];
  readonly #table: string;
  readonly #info: TableInfo;
  #data = '';
  #hasMarker = false;

  constructor(table: string, info: TableInfo, columns: readonly string[]) {
    this.#table = table;
    this.#info = info;
    this.columns = columns;
  }

  get isFull(): boolean {
    return this.#data.length >= BATCH_CHARACTERS;
  }

  /** Whether the row has no value for another column, and lacks none that only leaving out would default. */
  fits(row: object, keys: readonly string[]): boolean {
    const { columns } = this;
    const hasValue = (key: string): boolean => columnValue(row, key) !== undefined;
    for (let i = 0; i < keys.length; i++) {
      if (keys[i] !== columns[i] && !columns.includes(keys[i]) && hasValue(keys[i])) return false;
    }
    if (this.#info.serverVersion >= FIRST_VERSION_WITH_MARKER) return columns.length > 0;
    const canWrite = (key: string): boolean => hasValue(key) || !this.#hasDefault(key);
    return columns.length > 0 && columns.every(canWrite);
  }

  add(row: object, index: number): Promise<void> | undefined {
    const { columns } = this;
    let line = '';
    for (let i = 0; i < columns.length; i++) {
      const cell = this.#cell(row, columns[i], index);
      if (typeof cell !== 'string') return this.#addSlowly(row, index, { line, cell, at: i });
      line = i === 0 ? cell : `${line}\t${cell}`;
    }
    this.#data += `${line}\n`;
    this.size++;
    return undefined;
  }

  statementFor(count: number): Statement {
    const option = this.#hasMarker ? ` (DEFAULT E'\\${DEFAULT_MARKER}')` : '';
    const columns = quoteColumns(this.columns);
    const statement = new Statement(`COPY ${this.#table} (${columns}) FROM STDIN${option}`);
    statement.copyData =
      count === this.size ? this.#data : `${this.#data.split('\n', count).join('\n')}\n`;
    return statement;
  }

  placeOf(context: string): RowPlace | undefined {
    const [, line, rest] = /^COPY .*?, line (\d+)(.*)/m.exec(context) ?? [];
    if (!line) return undefined;
    const column = this.columns.find((name) => rest.startsWith(`, column ${name}:`));
    return { row: Number(line) - 1, column };
  }

  /** Goes on with a row from the first cell that has to be read, as a Blob does. */
  async #addSlowly(
    row: object,
    index: number,
    { line, cell, at }: { line: string; cell: Promise<string>; at: number },
  ): Promise<void> {
    const cells = [...(at > 0 ? [line] : []), await cell];
    for (const column of this.columns.slice(at + 1))
      cells.push(await this.#cell(row, column, index));
    this.#data += `${cells.join('\t')}\n`;
    this.size++;
  }

  #hasDefault(column: string): boolean {
    return this.#info.columns.get(column)!.hasDefault;
  }

  #cell(row: object, column: string, index: number): string | Promise<string> {
    const value = columnValue(row, column);
    if (typeof value === 'number' || typeof value === 'boolean') return `${value}`;
    if (typeof value === 'string' && !NEEDS_CARE.test(value)) return value;
    if (value === undefined && this.#hasDefault(column)) {
      this.#hasMarker = true;
      return DEFAULT_MARKER;
    }
    const place = `rows[${index}].${column}`;
    const { kind } = this.#info.columns.get(column)!;
    const toCell = (wire: WireValue): string => {
      if (typeof wire === 'string' || wire === null || kind === 'bytes') return copyText(wire);
      throw unsendable(place, 'bytes, and its column is no bytea');
    };
    const encoded = encode(value, place);
    const decided = typeof encoded === 'function' ? encoded(kind) : encoded;
    const isPending = typeof decided === 'object' && decided !== null && 'then' in decided;
    return isPending ? decided.then(toCell) : toCell(decided);
  }
}

/** Writes rows with COPY. The caller has opened the transaction that makes them atomic. */
export async function copyFrom(run: Run, copy: Copy): Promise<number> {
  const { rows, columns: picked, onProgress } = copy;
  if ((copy as { upsert?: unknown }).upsert) {
    throw invalidArgument('copyFrom', 'COPY cannot upsert; use insertMany', 'upsert');
  }
  const table = quoteTable(copy.table);
  const info = await describeTable(run, table);
  checkColumnsExist('copyFrom', info, picked ?? []);
  // Only an error of a trigger that runs after the rows, as a foreign key's does, has no line.
  const mayNeedSearch = info.hasTriggers;
  const writer = new BatchWriter(run, { action: 'copyFrom', rows, onProgress, mayNeedSearch });
  let batch = new CopyBatch(table, info, []);

  async function startBatch(row: object, keys: readonly string[], index: number): Promise<void> {
    const full = batch;
    const used = keys.filter((key) => columnValue(row, key) !== undefined);
    const unknown = used.find((key) => !info.columns.has(key));
    if (unknown !== undefined) {
      throw invalidArgument(
        'copyFrom',
        `the keys of rows[${index}] must be columns of ${table}`,
        unknown,
      );
    }
    // Keeping the earlier columns lets rows of mixed shapes share a batch.
    batch = new CopyBatch(table, info, [...new Set([...full.columns, ...used])]);
    if (!batch.fits(row, keys)) batch = new CopyBatch(table, info, used);
    if (batch.columns.length === 0) {
      throw invalidArgument('copyFrom', `rows[${index}] must have a value to write`, row);
    }
    await batch.add(row, index);
    await writer.send(full);
  }

  await writer.writeAll({
    add(row, index) {
      const keys = columnsOf('copyFrom', row, { index, picked });
      if (!batch.isFull && batch.fits(row as object, keys)) return batch.add(row as object, index);
      return startBatch(row as object, keys, index);
    },
    finish: () => writer.send(batch),
  });
  return writer.written;
}
