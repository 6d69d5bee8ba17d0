import { ESCAPE_SEQUENCE } from '../../core/terminal/escapes.js';
import { graphemesOf } from '../../core/terminal/graphemes.js';
import { graphemeWidth } from '../../core/terminal/width.js';

/** A grapheme, which is never cut. */
export interface Cell {
  /** The escape sequences that come before it. */
  readonly escapes: string;
  readonly text: string;
  readonly width: number;
}

/** The cells of a line. The last has no text, and holds the escapes at the line's end. */
export function cellsOf(line: string): Cell[] {
  const parts = line.split(ESCAPE_SEQUENCE);
  const plain = parts.filter((_, i) => i % 2 === 0).join('');
  let next = 1;
  let nextAt = parts[0].length;
  let end = 0;
  return [...graphemesOf(plain), ''].map((text) => {
    end += text.length || Infinity;
    let escapes = '';
    // One within a grapheme moves to its front.
    for (; next < parts.length && nextAt < end; next += 2) {
      escapes += parts[next];
      nextAt += parts[next + 1].length;
    }
    return { escapes, text, width: graphemeWidth(text) };
  });
}

export const textOf = (cells: readonly Cell[]): string =>
  cells.map(({ escapes, text }) => escapes + text).join('');

/** What must stay of cells that are left out, so that colours and links still start and end. */
export const escapesOf = (cells: readonly Cell[]): string =>
  cells.map(({ escapes }) => escapes).join('');
