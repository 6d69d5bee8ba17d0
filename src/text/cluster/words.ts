import { foldText } from './fold.js';

/** Punctuation, and controls other than white space. */
const DELETED = /[\p{P}\p{Cf}]|[^\P{Cc}\s]/gu;
const FIRST_COMBINING_MARK = 0x300;

const simplify = (text: string): string => foldText(text).replace(DELETED, '').replace(/\s/g, ' ');

/** What each Latin character or punctuation mark becomes. These do not depend on their neighbours. */
const simplified = /* @__PURE__ */ new Array<string | undefined>(0x2100);

/** The folded words of a text, without punctuation, in order. */
export function wordsOf(text: string): string[] {
  const words: string[] = [];
  let word = '';
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    let plain = simplified[code];
    if (plain === undefined) {
      plain = simplify(text[i]);
      const isLatin =
        code < FIRST_COMBINING_MARK || (code >= 0x1e00 && code < 0x1f00) || code >> 7 === 0x40;
      if (!isLatin || /. | ./.test(plain)) return simplify(text).match(/\S+/g) ?? [];
      simplified[code] = plain;
    }
    if (plain !== ' ') word += plain;
    else if (word) {
      words.push(word);
      word = '';
    }
  }
  if (word) words.push(word);
  return words;
}

/** The distinct strings in order of code unit, joined. */
export function joinSorted(strings: string[], separator: string): string {
  // Most keys have one word or two, for which the built-in sort costs more than all the rest.
  if (strings.length < 2) return strings[0] ?? '';
  if (strings.length > 2) return [...new Set(strings)].sort().join(separator);
  const [a, b] = strings;
  if (a === b) return a;
  return a < b ? a + separator + b : b + separator + a;
}

/** Every run of `size` characters, or the text itself where it is shorter. */
export function ngramsOf(text: string, size: number): string[] {
  const characters = [...text];
  const length = Math.max(characters.length - size + 1, 1);
  return Array.from({ length }, (_, i) => characters.slice(i, i + size).join(''));
}
