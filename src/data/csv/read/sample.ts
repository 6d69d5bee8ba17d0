import { RecordReader, type Syntax } from './records.js';
import type { Settings } from './settings.js';

const MOST_ROWS = 150;

/** A row near the start of a file that has some text. */
export interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
  /** How many of the cells have text. */
  readonly filled: number;
  /** How many of the cells were properly quoted. */
  readonly quoted: number;
  readonly isBroken: boolean;
  readonly followsBlank: boolean;
}

/** The first rows of some text, read in one of the ways that it might be written. */
export function sampleRows(text: string, syntax: Syntax, settings: Settings): SampleRow[] {
  // A wrong guess must not run into the limits.
  const unlimited = { ...settings, maxCellSize: Infinity, maxRowSize: Infinity, maxColumns: -1 };
  const reader = new RecordReader(syntax, unlimited);
  reader.load(text, true);
  const rows: SampleRow[] = [];
  let followsBlank = false;
  for (let count; rows.length < MOST_ROWS && (count = reader.next()) > 0; reader.quotedCells = 0) {
    const { line, quotedCells: quoted, brokenCell } = reader;
    const cells = reader.cells.slice(0, count);
    const filled = cells.reduce((sum, cell) => sum + (cell === '' ? 0 : 1), 0);
    if (filled > 0)
      rows.push({ line, cells, filled, quoted, isBroken: brokenCell >= 0, followsBlank });
    followsBlank = filled === 0;
  }
  return rows;
}

/** The number of cells that most rows have. Of two that are as common, the first to be seen. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  let [usual, most] = [1, 0];
  for (const [width, count] of counts) {
    // Titles and notes have one cell, and there may be more of them than of rows.
    const weight = width === 1 ? count / 4 : count;
    if (weight > most) [usual, most] = [width, weight];
  }
  return usual;
}

const NUMBER =
  /^[-+(]?\p{Sc}?(?:\d+|\d{1,3}(?:[.,]\d{3})+|(?=\.\d))(?:[.,]\d+)?(?:e[-+]?\d+)?\)? ?[%\p{Sc}]?$/iu;
const MOMENT = /^(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4})?[T ]?(?:\d\d?:\d\d[\d:.+Z-]*(?: ?[AP]M)?)?$/i;

/** Whether a cell is a number, a date or a time, as values are and the names of columns are not. */
export const isFigure = (cell: string): boolean =>
  cell !== '' && cell.length < 40 && (NUMBER.test(cell) || MOMENT.test(cell));

export const isComment = ({ cells }: SampleRow): boolean => /^(?:#|\/\/|```)/.test(cells[0]);
