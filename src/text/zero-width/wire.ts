import { checkOneOf, checkString } from '../../core/checks/check.js';
import { strayInvisibles } from './needed.js';

/** Options for the zero-width functions. Nothing in a message says which were used. */
export interface ZeroWidthOptions {
  /** From 2 to 8. A higher base is shorter. @defaultValue 6, or 3 with the ternary alphabet */
  readonly base?: number;
  /** `ternary` is the alphabet that zwus has had for base 3 since 2.1. @defaultValue 'classic' */
  readonly alphabet?: 'classic' | 'ternary';
}

export interface Alphabet {
  readonly separator: string;
  /** As many as the base. */
  readonly digits: string;
}

export function alphabetOf(action: string, options: ZeroWidthOptions): Alphabet {
  // zwus takes the base in this place.
  if (typeof options === 'number') options = { base: options };
  const { alphabet = 'classic', base = alphabet === 'ternary' ? 3 : 6 } = options;
  checkOneOf(action, { alphabet }, ['classic', 'ternary']);
  checkOneOf(action, { base }, alphabet === 'ternary' ? [3] : [2, 3, 4, 5, 6, 7, 8]);
  if (alphabet === 'ternary') return { separator: '\xad', digits: '\u180e\u200b\u200d' };
  const digits = '\u200d\u200f\xad\u2060\u200b\u200e\u180e\ufeff'.slice(0, base);
  return { separator: '\u200c', digits };
}

export function writeNumbers(numbers: readonly number[], { separator, digits }: Alphabet): string {
  const spell = (number: number): string =>
    number.toString(digits.length).replace(/./g, (digit) => digits[Number(digit)]);
  return numbers.map(spell).join(separator);
}

/** Characters of the alphabet with nothing between them. */
export interface Run {
  readonly index: number;
  text: string;
}

export const SOFT_HYPHEN = '\xad';

export const isWithinWord = (text: string, { index }: Run): boolean =>
  /^[\p{L}\p{M}].\p{L}/u.test(text.slice(Math.max(index - 1, 0), index + 2));

export function readRuns(action: string, text: string, { separator, digits }: Alphabet): Run[] {
  checkString(action, { text });
  const runs: Run[] = [];
  for (const [character, index] of strayInvisibles(text)) {
    if (character !== separator && !digits.includes(character)) continue;
    const last = runs.at(-1);
    if (last && last.index + last.text.length === index) last.text += character;
    else runs.push({ index, text: character });
  }
  // Hyphenated text has no message.
  return runs.every((run) => run.text === SOFT_HYPHEN && isWithinWord(text, run)) ? [] : runs;
}

/** The digits between two separators. */
export interface Item {
  /** Where it starts in the text. */
  readonly index: number;
  /** Its digits, cut wherever visible text stands between them. */
  readonly pieces: string[];
  /** The same without the digits that stand alone, which the visible text may have had already. */
  readonly unbroken: string[];
}

export function readItems(runs: readonly Run[], { separator, digits }: Alphabet): Item[] {
  const items: Item[] = [];
  let open: Item | undefined;
  for (const run of runs) {
    let { index } = run;
    for (const part of run.text.split(separator)) {
      if (index > run.index) open = undefined;
      if (part) {
        if (!open) items.push((open = { index, pieces: [], unbroken: [] }));
        open.pieces.push(part.replace(/./g, (digit) => String(digits.indexOf(digit))));
        if (run.text.length > 1) open.unbroken.push(open.pieces.at(-1)!);
      }
      index += part.length + 1;
    }
  }
  return items;
}
