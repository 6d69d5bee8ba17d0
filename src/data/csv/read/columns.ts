import { setOwn } from '../../../core/values/record.js';

export type TextRow = Record<string, string>;

/** Compiling pays for itself after about this many rows. */
const ROWS_BEFORE_COMPILING = 200;
const MOST_COMPILED_COLUMNS = 1000;

/** The names of a table's columns, each different, and the making of rows with them. */
export class Columns {
  readonly names: string[] = [];
  /** How many columns every row has. Those of surplus cells come after them. */
  readonly width: number;
  private readonly taken: Set<string>;
  private readonly repeats = new Map<string, number>();
  private compiled: ((cells: readonly string[]) => TextRow) | undefined;
  private rowsMade = 0;

  constructor(
    header: readonly string[],
    private readonly mayCompile: boolean,
  ) {
    // A program names a column by typing it, and keyboards type composed letters.
    const written = header.map((name) => name.normalize('NFC'));
    this.taken = new Set(written);
    this.width = written.length;
    const seen = new Set(['']);
    for (const name of written) {
      this.names.push(seen.has(name) ? this.newName(name) : name);
      seen.add(name);
    }
  }

  /** The name of a column, which is added if it lies beyond the others. */
  nameAt(index: number): string {
    while (this.names.length <= index) this.names.push(this.newName(''));
    return this.names[index];
  }

  /** A row of the first `width` cells. */
  makeRow(cells: readonly string[]): TextRow {
    if (this.compiled) return this.compiled(cells);
    if (++this.rowsMade === ROWS_BEFORE_COMPILING) this.compile();
    const row: TextRow = {};
    for (let i = 0; i < this.width; i++) setOwn(row, this.names[i], cells[i]);
    return row;
  }

  private newName(repeated: string): string {
    const stem = repeated || `column_${this.names.length + 1}`;
    let name = stem;
    let count = this.repeats.get(stem) ?? 1;
    while (this.taken.has(name)) name = `${stem}_${++count}`;
    this.repeats.set(stem, count);
    this.taken.add(name);
    return name;
  }

  /** An object literal is several times as fast as setting its keys one by one. */
  private compile(): void {
    if (!this.mayCompile || this.width > MOST_COMPILED_COLUMNS) return;
    const fields = this.names.slice(0, this.width).map((name, i) => {
      const key = JSON.stringify(name);
      return `${name === '__proto__' ? `[${key}]` : key}: cells[${i}]`;
    });
    try {
      this.compiled = new Function('cells', `return { ${fields.join()} };`) as typeof this.compiled;
    } catch {
      // A Content-Security-Policy forbids it, and the loop gives the same rows.
    }
  }
}
