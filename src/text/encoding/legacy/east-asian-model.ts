// Chinese, Japanese and Korean, as the cost of each kind of character after each other, and of each
// character within its kind.
import { decodeBytes } from '../decoders.js';
import { CHARACTER_KINDS, CHARACTER_LEVELS } from '../tables/languages.js';
import { costAt, levelAt, type EastAsianTable } from './language.js';

const UNCOMMON_CHARACTER = 14;
const ASCII_CHARACTER = 3.2;
const NOT_TEXT = 22;

function commonCharacters({ encoding, leads }: EastAsianTable): string {
  const bytes: number[] = [];
  for (const [first, last] of leads) {
    for (let lead = first; lead <= last; lead++) {
      for (let trail = encoding === 'big5' ? 0x40 : 0xa1; trail < 0xff; trail++) {
        // After a line feed, so that a code with no character still takes one place.
        if (trail < 0x7f || trail > 0xa0) bytes.push(lead, trail, 10);
      }
    }
  }
  return decodeBytes(Uint8Array.from(bytes), encoding).text.replace(/(.).*\n/g, '$1');
}

/** Makes the function that gives the cost of a word, or of a run of text without spaces. */
export function eastAsianModel(table: EastAsianTable): (word: string) => number {
  const common = commonCharacters(table);
  const known = new Map<string, readonly [kind: number, cost: number]>();
  function describe(character: string): readonly [kind: number, cost: number] {
    const kind = CHARACTER_KINDS.findIndex((pattern) => pattern.test(character));
    if (character < '\x80') return [kind, ASCII_CHARACTER];
    if (/[\p{Cc}\p{Co}\ufffd]/u.test(character)) return [kind, NOT_TEXT];
    const place = common.indexOf(character);
    return [kind, place < 0 ? UNCOMMON_CHARACTER : CHARACTER_LEVELS[levelAt(table.levels, place)]];
  }
  return (word) => {
    let total = 0;
    let row = 0;
    for (const character of word) {
      let traits = known.get(character);
      if (!traits) traits = describe(character);
      // GB18030 can spell every code point, so only the basic plane is remembered.
      if (character.length === 1) known.set(character, traits);
      total += costAt(table.kindCosts, row + traits[0]) + traits[1];
      row = traits[0] * CHARACTER_KINDS.length;
    }
    return total + costAt(table.kindCosts, row);
  };
}
