import { isComment, isFigure, usualWidth, type SampleRow } from './sample.js';

const YEAR = /^(?:19|20)\d\d$/;

const countFigures = ({ cells }: SampleRow): number =>
  cells.filter((cell) => isFigure(cell) && !YEAR.test(cell)).length;

/** The cells up to the last that has text. A spreadsheet pads its titles to the table's width. */
const extentOf = ({ cells }: SampleRow): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** Whether a row is names, and the next has figures under them. */
const headsFigures = (row: SampleRow, next: SampleRow | undefined): boolean =>
  next !== undefined && countFigures(row) === 0 && next.cells.some(isFigure);

/**
 * The index of the row at which the table starts. Rows above it are titles only if they are too
 * small to be its header and the row below them could be one. In doubt, the first row is the header.
 */
export function findHeader(rows: readonly SampleRow[], hasHeader: boolean): number {
  const width = usualWidth(rows);
  const widest = Math.max(...rows.filter(({ cells }) => cells.length === width).map(extentOf));
  const isSmall = (row: SampleRow): boolean => {
    if (isComment(row) && row.cells.length !== width) return true;
    // The first column of a table of figures often has no name.
    if (row.cells[0] === '' && row.filled === widest - 1) return false;
    return row.filled <= widest / 2 || (row.filled === 2 && extentOf(row) === 2 && widest === 3);
  };
  let index = rows.findIndex((row) => !isSmall(row));
  if (width === 1) index = rows.findIndex((row) => !/^(?:#\s|```)/.test(row.cells[0]));
  if (index < 0) return 0;
  if (index === 0 && hasHeader) return afterDetails(rows, width);

  const above = rows.slice(0, index);
  const [row, next] = rows.slice(index);
  if (above.every(isComment)) return index;
  const areLines = above.every(({ filled, cells }) => filled === 1 && cells[0] !== '');
  if (!hasHeader) return areLines && row.followsBlank ? index : 0;
  if (headsFigures(row, next) && (areLines || !above.some((each) => headsFigures(each, row)))) {
    return index;
  }
  const couldBeNames = countFigures(row) === 0 || (row.followsBlank && !isFigure(row.cells[0]));
  if (!couldBeNames) return 0;
  if (row.followsBlank || (above[0].filled === 1 && widest > 2)) return index;
  return areLines && above[0].cells.length === 1 && next ? index : 0;
}

/** A block such as `Account:,1234` may stand above a blank line, and be as wide as a narrow table. */
function afterDetails(rows: readonly SampleRow[], width: number): number {
  const index = rows.findIndex((row, i) => i > 0 && row.followsBlank);
  if (index < 0 || rows[index].cells.length !== width || countFigures(rows[index]) > 0) return 0;
  const above = rows.slice(0, index);
  const areLabelled = above.every((row) => row.filled === 1 || row.cells[0].endsWith(':'));
  const areNarrower = above.every((row) => row.cells.length < width);
  const isTableBelow = areNarrower && headsFigures(rows[index], rows[index + 1]);
  return width > 1 && (areLabelled || isTableBelow) ? index : 0;
}
