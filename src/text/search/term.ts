// Finds a term anywhere in a text, with typos (Sellers, 1980). Only the rows of the table that are
// still within the budget are worked out (Ukkonen, 1985), so the term's length hardly matters.
import { bitCount, signatureOf } from '../distance/signature.js';

/** The cost of a letter that is wrong, missing, added or swapped with the next. */
export const TYPO = 10;
const STARTS_WITHIN_WORD = 6;
const ENDS_WITHIN_WORD = 3;

/** A cell of the table is its cost times this, plus the length of the text that it has matched. */
const COST_UNIT = 0x10000;
const OUT_OF_REACH = 0x3fffffff;

/** Thai, Lao, Chinese, Japanese and their like, in which a word may start anywhere. */
const isUnspaced = (code: number): boolean =>
  code >= 0xe00 && (code < 0x10a0 || code >> 7 === 0x2f || (code >= 0x2e80 && code < 0xa000));

function isWordEdge(text: string, index: number): boolean {
  if (index === 0 || index === text.length) return true;
  const [before, after] = [text.charCodeAt(index - 1), text.charCodeAt(index)];
  return before === 32 || after === 32 || isUnspaced(before) || isUnspaced(after);
}

/** Where a term was found, and how badly it fits. */
export interface Occurrence {
  readonly cost: number;
  readonly start: number;
  readonly end: number;
}

/** A word of a query, or the whole of it. */
export class Term {
  private readonly typos: number;
  private readonly signature: number;
  private readonly columns: Int32Array[];

  constructor(
    readonly text: string,
    maxTypos: number,
  ) {
    const { length } = [...text];
    this.typos = Math.min(length < 3 ? 0 : length < 8 ? 1 : 2, maxTypos);
    this.signature = signatureOf(text);
    this.columns = [0, 1, 2].map(() => new Int32Array(text.length + 2));
  }

  /** False where a text with this signature lacks too many of the term's letters. */
  mayBeIn(signature: number): boolean {
    return bitCount(this.signature & ~signature) <= this.typos;
  }

  /** The best occurrence in a text, and the first of several. */
  findIn(text: string): Occurrence | undefined {
    const term = this.text;
    if (text.length < term.length - this.typos) return undefined;
    // A term that takes all its typos must start a word.
    const budget = Math.max(this.typos * TYPO, STARTS_WITHIN_WORD) + ENDS_WITHIN_WORD;
    const tooHigh = (budget + 1) * COST_UNIT;
    const typo = TYPO * COST_UNIT;
    let older = this.columns[0].fill(OUT_OF_REACH);
    let previous = this.columns[1].fill(OUT_OF_REACH);
    let column = this.columns[2].fill(OUT_OF_REACH);
    let lastRow = this.typos;
    for (let i = 0; i <= lastRow; i++) column[i] = i * typo;
    let best: Occurrence | undefined;
    for (let end = 1, letter = -1; end <= text.length; end++) {
      const letterBefore = letter;
      letter = text.charCodeAt(end - 1);
      const spare = older;
      older = previous;
      previous = column;
      column = spare;
      column[0] = isWordEdge(text, end) ? 0 : STARTS_WITHIN_WORD * COST_UNIT;
      const rows = Math.min(lastRow + 2, term.length);
      lastRow = 0;
      for (let i = 1; i <= rows; i++) {
        const wanted = term.charCodeAt(i - 1);
        let cell = previous[i - 1] + (wanted === letter ? 1 : typo + 1);
        cell = Math.min(cell, previous[i] + typo + 1, column[i - 1] + typo);
        if (wanted === letterBefore && i > 1 && term.charCodeAt(i - 2) === letter) {
          cell = Math.min(cell, older[i - 2] + typo + 2);
        }
        column[i] = cell;
        if (cell < tooHigh) lastRow = i;
      }
      // What an earlier column left here must not be read as this one's.
      column[rows + 1] = column[Math.min(rows + 2, term.length + 1)] = OUT_OF_REACH;
      if (lastRow < term.length) continue;
      const cell = column[lastRow];
      const cost = (cell >> 16) + (isWordEdge(text, end) ? 0 : ENDS_WITHIN_WORD);
      if (cost > budget || (best && cost >= best.cost)) continue;
      best = { cost, start: end - (cell & 0xffff), end };
      if (cost === 0) break;
    }
    return best;
  }
}
