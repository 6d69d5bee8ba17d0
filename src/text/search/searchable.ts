// The form in which queries and texts are compared: folded, with one space for each gap between words.
import { foldText } from '../cluster/fold.js';
import type { Span } from '../keywords/finders.js';

const CHARACTER = /\P{M}\p{M}*|\p{M}+/gu;
/** `#` tells C# from C. */
const GAP = /(?!#)[\p{P}\s\p{Cc}]/gu;
const MOST_REMEMBERED = 20_000;

const remembered = /* @__PURE__ */ new Map<string, string>();

function foldCharacter(character: string): string {
  let folded = remembered.get(character);
  if (folded === undefined) {
    // In parts, a Hangul syllable that is half typed or has one wrong key still matches.
    folded = foldText(character)
      .normalize('NFD')
      .replace(/['’\p{DI}]/gu, '')
      .replace(GAP, ' ');
    if (remembered.size < MOST_REMEMBERED) remembered.set(character, folded);
  }
  return folded;
}

/** With `origins`, it adds to that the part of the text that each unit of the result came from. */
export function searchable(text: string, origins?: Span[]): string {
  if (!origins && /^[a-z\d ]*$/i.test(text) && !/^ | $| {2}/.test(text)) return text.toLowerCase();
  const units: string[] = [];
  for (const { 0: character, index: start } of text.matchAll(CHARACTER)) {
    const folded = foldCharacter(character);
    for (let i = 0; i < folded.length; i++) {
      if (folded[i] === ' ' && (units.at(-1) ?? ' ') === ' ') continue;
      units.push(folded[i]);
      origins?.push({ start, end: start + character.length });
    }
  }
  return units.join('').trimEnd();
}
