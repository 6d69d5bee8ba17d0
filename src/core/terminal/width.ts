import { ESCAPE_SEQUENCE } from './escapes.js';
import { graphemesOf } from './graphemes.js';
import { WIDE_EDGES } from './wide-ranges.js';

const EMOJI =
  /^(?:\p{EPres}|\p{Emoji}\ufe0f|.\u20e3|\p{EBase}\p{EMod}|\p{ExtPict}\u200d\p{ExtPict})/u;
/** Controls, marks that sit on a letter, and the vowels and finals of a Hangul syllable in parts. */
const NO_WIDTH = /[\p{Cc}\p{Cf}\p{Mn}\p{Me}\p{DI}\p{Zl}\p{Zp}\u1160-\u11ff\ud7b0-\ud7ff]/u;

function isWide(point: number): boolean {
  let [low, high] = [0, WIDE_EDGES.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (WIDE_EDGES[middle] <= point) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}

/** The columns that one grapheme takes in a terminal. */
export function graphemeWidth(grapheme: string): number {
  if (grapheme.length === 1 && grapheme >= ' ' && grapheme <= '~') return 1;
  if (EMOJI.test(grapheme)) return 2;
  let width = 0;
  for (const character of grapheme) {
    if (!NO_WIDTH.test(character)) width += isWide(character.codePointAt(0)!) ? 2 : 1;
  }
  return width;
}

/** The columns that a line takes in a terminal. */
export function lineWidth(line: string): number {
  if (!/[^ -~]/.test(line)) return line.length;
  const graphemes = graphemesOf(line.replace(ESCAPE_SEQUENCE, ''));
  return graphemes.reduce((width, grapheme) => width + graphemeWidth(grapheme), 0);
}
