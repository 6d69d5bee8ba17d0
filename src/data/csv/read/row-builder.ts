import { showValue } from '../../../core/checks/check.js';
import { limitExceeded } from '../../../core/checks/limit.js';
import { setOwn } from '../../../core/values/record.js';
import { unescapeFormula } from '../formulas.js';
import { Columns, type TextRow } from './columns.js';
import type { Problems } from './problems.js';
import { isFigure } from './sample.js';
import type { Settings } from './settings.js';

const TOTAL =
  /^(?:(?:grand |sub)?total(?:s|e|es|t|en)?|totaal|sum(?:me|ma|a)?|gesamt(?:summe|ergebnis)?|razem|celkem|toplam|итого|всего|合計|合计|总计|합계) ?:?$/i;

const FREE_PADDING = 1_000_000;

/** Rows of text, and the line on which each starts. */
export interface Batch {
  readonly rows: TextRow[];
  readonly lines: number[];
}

interface HeldRecord {
  readonly cells: string[];
  readonly line: number;
}

/** Makes rows from records: the first gives the columns, and the others are fitted to them. */
export class RowBuilder {
  columns: Columns | undefined;
  private batch: Batch = { rows: [], lines: [] };
  /** The header's cells, with the empty ones at its end. */
  private headerSize = 0;
  /** The records that might be the last ones, which `skipLastRows` leaves out. */
  private readonly held: HeldRecord[] = [];
  private rowCount = 0;
  private cellsRead = 0;
  private cellsAdded = 0;
  private lastRow: TextRow = {};
  private lastLine = 0;

  constructor(
    private readonly settings: Settings,
    private readonly problems: Problems,
  ) {
    if (typeof settings.header === 'object') this.setColumns(settings.header);
  }

  /** Takes the first `count` of some cells, which it may change. */
  add(cells: string[], count: number, line: number): void {
    const { settings } = this;
    if (cells[0] === '' && this.isBlank(cells, count)) return;
    if (settings.unescapeFormulas) {
      for (let i = 0; i < count; i++) cells[i] = unescapeFormula(cells[i]);
    }
    if (!this.columns) {
      if (settings.header !== false) return this.readHeader(cells.slice(0, count), line);
      this.setColumns(new Array<string>(count).fill(''));
    }
    if (!settings.skipLastRows) return this.addRow(cells, count, line);
    if (this.held.push({ cells: cells.slice(0, count), line }) > settings.skipLastRows) {
      const oldest = this.held.shift()!;
      this.addRow(oldest.cells, oldest.cells.length, oldest.line);
    }
  }

  /** The rows that have been made since the last call. */
  take(): Batch {
    const { batch } = this;
    this.batch = { rows: [], lines: [] };
    return batch;
  }

  /** A row of totals would count everything twice, but only the caller can know that it is one. */
  checkLastRow(): void {
    if (this.settings.skipLastRows !== undefined || this.rowCount < 3) return;
    const [label = '', ...others] = Object.values(this.lastRow)
      .filter(Boolean)
      .sort((a, b) => Number(isFigure(a)) - Number(isFigure(b)));
    if (!TOTAL.test(label) || others.length === 0 || !others.every(isFigure)) return;
    const message = `the last row, ${showValue(label)}, looks like totals; skipLastRows: 1 leaves it out`;
    this.problems.report({ line: this.lastLine, message });
  }

  private isBlank(cells: readonly string[], count: number): boolean {
    for (let i = 1; i < count; i++) if (cells[i] !== '') return false;
    const isKept = this.settings.keepEmptyRows && this.columns;
    return !isKept || (count === 1 && this.headerSize > 1);
  }

  private setColumns(names: readonly string[]): void {
    this.columns = new Columns(names, this.settings.compile !== false);
    this.headerSize = names.length;
  }

  private readHeader(cells: string[], line: number): void {
    const names = this.settings.trim ? cells.map((name) => name.trim()) : cells;
    this.setColumns(names.slice(0, names.findLastIndex(Boolean) + 1));
    this.headerSize = cells.length;
    if (this.settings.header === undefined && names.every(isFigure)) {
      const message = 'the header has only figures; header: false reads it as a row';
      this.problems.report({ line, message });
    }
  }

  private addRow(cells: string[], count: number, line: number): void {
    const columns = this.columns!;
    this.cellsRead += count;
    if (count < columns.width) this.pad(cells, count, line);
    const row = columns.makeRow(cells);
    if (count !== columns.width) this.fitRagged(row, cells.slice(0, count), line);
    this.batch.rows.push(row);
    this.batch.lines.push(line);
    this.rowCount++;
    this.lastRow = row;
    this.lastLine = line;
  }

  /** Thousands of short rows under thousands of names would make a small file fill the memory. */
  private pad(cells: string[], count: number, line: number): void {
    const { width } = this.columns!;
    const { action, maxPadding: limit } = this.settings;
    this.cellsAdded += width - count;
    if (this.cellsAdded > FREE_PADDING + limit * this.cellsRead) {
      const what = `on line ${line}, the number of missing cells for each that is there`;
      throw limitExceeded(action, { what, option: 'maxPadding', limit });
    }
    for (let i = count; i < width; i++) cells[i] = '';
  }

  private fitRagged(row: TextRow, cells: readonly string[], line: number): void {
    const columns = this.columns!;
    let lastKept = -1;
    for (let i = columns.width; i < cells.length; i++) {
      if (cells[i] !== '') setOwn(row, columns.nameAt((lastKept = i)), cells[i]);
    }
    const isShort = cells.length < columns.width;
    if (!isShort && lastKept < this.headerSize) return;
    const remedy = isShort
      ? 'the rest are taken as empty'
      : `the surplus is kept from ${showValue(columns.nameAt(this.headerSize))} on`;
    const expected = isShort ? columns.width : this.headerSize;
    const message = `expected ${expected} cells, got ${cells.length}; ${remedy}`;
    this.problems.report({ line, message, details: { expected, cells } });
  }
}
