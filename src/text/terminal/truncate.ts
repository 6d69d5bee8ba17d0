import {
  checkCount,
  checkOneOf,
  checkOptionsObject,
  checkString,
} from '../../core/checks/check.js';
import { lineWidth } from '../../core/terminal/width.js';
import { cellsOf, escapesOf, textOf, type Cell } from './cells.js';

/** Options for {@link truncate}. */
export interface TruncateOptions {
  /** What stands for the part that is cut. It is left out where it does not fit. @defaultValue '…' */
  readonly ellipsis?: string;
  /** Which part is cut. @defaultValue 'end' */
  readonly position?: 'start' | 'middle' | 'end';
}

/** How many cells from the start fit in some columns, and the columns that they take. */
function fit(cells: readonly Cell[], room: number): { count: number; used: number } {
  let [count, used] = [0, 0];
  while (count < cells.length && used + cells[count].width <= room) used += cells[count++].width;
  return { count, used };
}

/**
 * Cuts each line of a text to at most `width` columns, with the ellipsis. It never cuts a letter
 * from its accent, or an emoji in two, and keeps every escape sequence.
 *
 * @example
 * ```ts
 * truncate('東京都千代田区', 7); // '東京都…'
 * ```
 */
export function truncate(text: string, width: number, options: TruncateOptions = {}): string {
  checkString('truncate', { text });
  if (width !== Infinity) checkCount('truncate', { width });
  checkOptionsObject('truncate', options, 'ellipsis');
  const { ellipsis = '…', position = 'end' } = options;
  checkString('truncate', { ellipsis });
  checkOneOf('truncate', { position }, ['start', 'middle', 'end']);
  const mark = lineWidth(ellipsis) <= width ? ellipsis : '';
  const room = width - lineWidth(mark);
  return text.replace(/[^\r\n]+/g, (line) => {
    if (lineWidth(line) <= width) return line;
    const cells = cellsOf(line);
    const head = fit(cells, { start: -1, middle: Math.ceil(room / 2), end: room }[position]);
    const tail = fit(cells.toReversed(), position === 'end' ? -1 : room - head.used);
    const resume = cells.length - tail.count;
    const cut = escapesOf(cells.slice(head.count, resume));
    return textOf(cells.slice(0, head.count)) + mark + cut + textOf(cells.slice(resume));
  });
}
