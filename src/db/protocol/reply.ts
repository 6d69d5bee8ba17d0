import type { ServerError } from '../errors.js';
import type { Column, ColumnTypes, RowMode, RowReader, TextRow } from '../values/column-types.js';

/** What the server answers to one request, gathered message by message. */
export class Reply {
  rows: unknown[] = [];
  /** Undefined for a statement that gives no rows. */
  columns: readonly Column[] | undefined;
  /** Undefined while the rows are kept as text, because one of their types is not known yet. */
  read: RowReader | undefined;
  /** Such as `INSERT 0 3`. */
  tag = '';
  parameterTypes: readonly number[] = [];
  /** How many statements were bound to their values, and how many ran to their end. */
  bound = 0;
  completed = 0;
  /** The number of the statement whose result counts. By default it is the last. */
  resultAt = Infinity;
  error: ServerError | undefined;
  /** What a type's parser threw. */
  parserFailure: { thrown: unknown } | undefined;
  readonly mode: RowMode;
  #isDescribed = false;

  constructor(mode: RowMode) {
    this.mode = mode;
  }

  /** The number of rows that the statement changed or found. */
  get rowCount(): number {
    return Number(this.tag.slice(this.tag.lastIndexOf(' ') + 1)) || 0;
  }

  describe(columns: readonly Column[], types: ColumnTypes): void {
    this.columns = columns;
    this.read = types.canRead(columns, this.mode) ? types.readerOf(columns, this.mode) : undefined;
    this.rows = [];
    this.#isDescribed = true;
  }

  addRow(row: TextRow): void {
    if (this.mode === 'none' || this.parserFailure) return;
    try {
      this.rows.push(this.read ? this.read(row) : row);
    } catch (thrown) {
      this.parserFailure = { thrown };
    }
  }

  complete(tag: string): void {
    if (++this.completed > this.resultAt) return;
    if (this.completed > 1 && !this.#isDescribed) [this.rows, this.columns] = [[], undefined];
    this.#isDescribed = false;
    this.tag = tag;
  }
}
