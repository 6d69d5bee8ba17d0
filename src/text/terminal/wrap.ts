import {
  checkLimit,
  checkOptionsObject,
  checkRenamed,
  checkString,
} from '../../core/checks/check.js';
import { cellsOf, escapesOf, textOf, type Cell } from './cells.js';

/** Options for {@link wrap}. */
export interface WrapOptions {
  /** Whether a word that is wider than a line is broken. Turn it off to keep URLs whole. @defaultValue true */
  readonly breakWords?: boolean;
}

const TAB_STOP = 8;
/** The spaces at which a line may break. */
const SPACE = /^[ \u2000-\u2006\u2008-\u200b\u3000]$/;
/** Chinese and Japanese break between any two characters, but for those below. */
const BREAKS_ANYWHERE = /[\p{sc=Han}\u3001-\u30ff\uff01-\uff9f]/u;
const NEVER_FIRST =
  /[\p{Pe}\p{Pf}!,.:;?%…、。，．：；！？・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ\xa0\u2060]/u;
const NEVER_LAST = /[\p{Ps}\p{Pi}\xa0\u2060]/u;
/** Thai, Lao, Burmese and Khmer have words but no spaces, so the runtime's dictionary finds them. */
const NEEDS_DICTIONARY = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]{1,500}/g;

let wordSegmenter: Intl.Segmenter | undefined;

/** The offsets at which a word starts within a run of a script that needs a dictionary. */
function hiddenWordStarts(plain: string): Set<number> {
  const starts = new Set<number>();
  for (const run of plain.matchAll(NEEDS_DICTIONARY)) {
    wordSegmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
    for (const { index } of wordSegmenter.segment(run[0]))
      if (index > 0) starts.add(run.index + index);
  }
  return starts;
}

function mayBreakBefore(cells: readonly Cell[], index: number): boolean {
  const [before, after] = [cells[index - 1].text, cells[index].text];
  if (SPACE.test(before)) return true;
  if (NEVER_FIRST.test(after) || NEVER_LAST.test(before)) return false;
  if (BREAKS_ANYWHERE.test(before + after)) return true;
  // After a dash within a word, but not that of an option or a negative number.
  return (
    /[-‐–—]/.test(before) && /\p{L}/u.test(after) && /\p{L}/u.test(cells[index - 2]?.text ?? '')
  );
}

function expandTabs(cells: readonly Cell[]): Cell[] {
  let column = 0;
  return cells.flatMap((cell) => {
    const width = cell.text === '\t' ? TAB_STOP - (column % TAB_STOP) : cell.width;
    column += width;
    if (cell.text !== '\t') return cell;
    return Array.from({ length: width }, (_, i) => ({
      escapes: i ? '' : cell.escapes,
      text: ' ',
      width: 1,
    }));
  });
}

function wrapLine(line: string, width: number, breakWords: boolean): string[] {
  const cells = expandTabs(cellsOf(line));
  const wordStarts = hiddenWordStarts(cells.map(({ text }) => text).join(''));
  const rows: string[] = [];
  let start = 0;
  let used = 0;
  /** The cell after the row's last that is not a space. */
  let wordEnd = 0;
  /** The last place where the row may break, and the columns before it. */
  let chance: { index: number; wordEnd: number; used: number } | undefined;
  const breakAt = (place: NonNullable<typeof chance>): void => {
    const dropped = escapesOf(cells.slice(place.wordEnd, place.index));
    // An indent that leaves no room for a word is dropped, and makes no row.
    if (place.wordEnd > start) rows.push(textOf(cells.slice(start, place.wordEnd)) + dropped);
    else
      cells[place.index] = { ...cells[place.index], escapes: dropped + cells[place.index].escapes };
    start = place.index;
    wordEnd = Math.max(wordEnd, start);
    used -= place.used;
    chance = undefined;
  };
  for (let index = 0, offset = 0; index < cells.length - 1; offset += cells[index++].text.length) {
    const cell = cells[index];
    if (!SPACE.test(cell.text)) {
      const here = { index, wordEnd, used };
      if (wordEnd > start && (wordStarts.has(offset) || mayBreakBefore(cells, index)))
        chance = here;
      if (chance && used + cell.width > width) breakAt(chance);
      if (breakWords && used > 0 && used + cell.width > width) breakAt({ index, wordEnd, used });
      wordEnd = index + 1;
    }
    used += cell.width;
  }
  const end = used > width ? wordEnd : cells.length;
  return [...rows, textOf(cells.slice(start, end)) + escapesOf(cells.slice(end))];
}

/**
 * Breaks a text into lines of at most `width` columns: at spaces, after hyphens, and between the
 * words of scripts that have no spaces. Its own line breaks and escape sequences stay.
 *
 * @example
 * ```ts
 * wrap('The quick brown fox', 10); // 'The quick\nbrown fox'
 * ```
 */
export function wrap(text: string, width: number, options: WrapOptions = {}): string {
  checkString('wrap', { text });
  checkLimit('wrap', { width });
  checkOptionsObject('wrap', options, 'breakWords');
  checkRenamed('wrap', options, { hard: 'breakWords' });
  const { breakWords = true } = options;
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  return text.replace(/[^\r\n]+/g, (line) => wrapLine(line, width, breakWords).join(lineEnd));
}
