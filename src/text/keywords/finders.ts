import { invalidArgument } from '../../core/checks/check.js';
import { graphemeSegmenter } from '../../core/terminal/graphemes.js';
import { isRegExp } from '../../core/values/kind.js';
import { escapeRegExp } from '../strings/escape.js';

/** Whole words, whose last occurrence is taken in any letter case, or a pattern. */
export type Keyword = string | RegExp;

/** A part of a text, in the indexes that `slice` takes. */
export interface Span {
  /** Its first index. */
  readonly start: number;
  /** The index after its last. */
  readonly end: number;
}

/** Finds what one keyword takes out of a text. */
export type Finder = (text: string) => Span[];

/** Scripts that put no spaces between words, so that any letter may start one. */
const UNSPACED = /[\p{sc=Hani}\u3040-\u30ff\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]/u;
/** The selector that makes a symbol an emoji is no part of a word. */
const WORD_CHARACTER = /^(?!\ufe0f)[\p{L}\p{N}\p{M}_]/u;

/** An apostrophe between letters, or a separator between digits, with U+FFFF at the place to test. */
const WITHIN_WORD = /[\p{L}\p{M}](?:\uffff['’]|['’]\uffff)\p{L}|\d(?:\uffff[.,]|[.,]\uffff)\d/u;
/** In French and Italian, what follows a shortened article or pronoun is a word of its own. */
const AFTER_ELISION = /(?:(?<!\p{L})(?:[cdjlmnst]|un)|qu|ll)['’]\uffff[aeiouyhà-üœ]/iu;
/** How far back the start of a grapheme is looked for. A row of flags is counted from its start. */
const GRAPHEME_REACH = 256;

function isWithinGrapheme(text: string, index: number): boolean {
  const start = Math.max(index - GRAPHEME_REACH, 0);
  const segments = graphemeSegmenter().segment(text.slice(start, index + 2));
  return segments.containing(index - start)!.index !== index - start;
}

function isWordBoundary(text: string, index: number, side: 'start' | 'end'): boolean {
  const before = [...text.slice(Math.max(index - 2, 0), index)].pop() ?? '';
  const [after = ''] = text.slice(index, index + 2);
  const outside = side === 'start' ? before : after;
  if (outside.trim() === '') return true;
  if (/\P{ASCII}/u.test(before + after) && isWithinGrapheme(text, index)) return false;
  if (UNSPACED.test(before + after)) return true;
  const around = `${text.slice(Math.max(index - 4, 0), index)}\uffff${text.slice(index, index + 3)}`;
  if (WITHIN_WORD.test(around) && !AFTER_ELISION.test(around)) return false;
  return !WORD_CHARACTER.test(outside);
}

/** A keyword as it may be typed: with any gap between its words, either apostrophe, and any style of its emoji. */
function patternOf(spelling: string): string {
  return escapeRegExp(spelling)
    .replace(/(?<=\S)\s+(?=\S)/g, '\\s+')
    .replace(/['’]/g, "['’]")
    .replace(/(\p{ExtPict})\ufe0f?(?!\p{EMod})/gu, '$1[\\ufe0f\\p{EMod}]?');
}

function wordFinder(keyword: string): Finder {
  // An accent may be typed as part of its letter, or after it.
  const spellings = [keyword, keyword.normalize('NFC'), keyword.normalize('NFD')].map(patternOf);
  // A look-ahead, so that occurrences which overlap are all seen.
  const pattern = new RegExp(`(?=(${[...new Set(spellings)].join('|')}))`, 'giu');
  return (text) => {
    let last: Span[] = [];
    for (const { index: start, 1: match } of text.matchAll(pattern)) {
      const end = start + match.length;
      if (isWordBoundary(text, start, 'start') && isWordBoundary(text, end, 'end'))
        last = [{ start, end }];
    }
    return last;
  };
}

function patternFinder(keyword: RegExp): Finder {
  const pattern = new RegExp(keyword, `${keyword.flags.replace('g', '')}g`);
  return (text) => {
    const spans: Span[] = [];
    for (const { index: start, 0: match } of text.matchAll(pattern)) {
      if (match === '') continue;
      spans.push({ start, end: start + match.length });
      if (!keyword.global) break;
    }
    return spans;
  };
}

export function finderOf(keyword: Keyword): Finder {
  if (isRegExp(keyword)) return patternFinder(keyword);
  if (typeof keyword === 'string' && keyword !== '') return wordFinder(keyword);
  throw invalidArgument('KeywordParser', 'a keyword must be some text or a RegExp', keyword);
}
