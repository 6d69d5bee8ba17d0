import { fromCodePoints } from '../code-points.js';

/** Enough for any language to show, and it bounds the time of a guess. */
const EXCERPT_BYTES = 1500;
/** A longer run, as in a script without spaces, is taken in pieces. */
const LONGEST_WORD = 200;
/** Past the budget, a word is still taken for a byte that fewer words than this have shown. */
const ENOUGH_SIGHTINGS = 3;
const MOST_NEIGHBOURS = 40;

/** Letters and high bytes. In East Asian encodings the byte after a high one may be other ASCII. */
const WORD = /(?:[A-Za-z]|[\x80-\xff][0-9@-~]?)+/g;
const HIGH_BYTE = /[\x80-\xff]/g;

/** The parts of a text that bear on its encoding. Markup and numbers would drown them. */
export interface Excerpt {
  /** The distinct words that have bytes outside ASCII, each followed by a line feed. */
  readonly bytes: Uint8Array;
  /** The ASCII words that stand a space away from those, in lower case. They hint at the language. */
  readonly neighbours: readonly string[];
  /** The number of words, if each has just one high byte, as accents and symbols give. Otherwise 0. */
  readonly strays: number;
}

/** Cuts a long word short, after a pair of bytes, where an East Asian character may end. */
function shortened(word: string): string {
  if (word.length <= LONGEST_WORD) return word;
  const start = Math.max(word.search(HIGH_BYTE) - 20, 0);
  const characters = word.slice(start, start + 2 * LONGEST_WORD).match(/[\x80-\xff].|./gs)!;
  return characters.slice(0, LONGEST_WORD / 2).join('');
}

export function excerptOf(bytes: Uint8Array): Excerpt {
  const text = fromCodePoints(bytes);
  // A word that is repeated is no new evidence.
  const words = new Set<string>();
  const neighbours = new Set<string>();
  const sightings = new Uint32Array(256);
  let size = 0;
  let previous = { word: '', end: -2, isAscii: true };
  for (const { 0: whole, index } of text.matchAll(WORD)) {
    const word = shortened(whole);
    const high = word.match(HIGH_BYTE)?.map((byte) => byte.charCodeAt(0));
    const isAscii = !high;
    const isAdjacent = index === previous.end + 1 && text[previous.end] === ' ';
    if (isAdjacent && isAscii !== previous.isAscii && neighbours.size < MOST_NEIGHBOURS) {
      neighbours.add((isAscii ? word : previous.word).toLowerCase());
    }
    previous = { word, end: index + whole.length, isAscii };
    if (!high || words.has(word)) continue;
    if (size > EXCERPT_BYTES && high.every((byte) => sightings[byte] >= ENOUGH_SIGHTINGS)) continue;
    for (const byte of high) sightings[byte]++;
    words.add(word);
    size += word.length;
  }
  const lines = [...words].map((word) => `${word}\n`).join('');
  return {
    bytes: Uint8Array.from(lines, (byte) => byte.charCodeAt(0)),
    neighbours: [...neighbours],
    strays: /[\x80-\xff].*[\x80-\xff]/.test(lines) ? 0 : words.size,
  };
}
