import { foldText } from './fold.js';
import { ATTACHED_FORMS, separateForms } from './legal-forms.js';
import { ngramsOf } from './words.js';

let filler: RegExp | undefined;

const spaced = (folded: string): string =>
  folded
    .replace(/['’\p{Cf}]/gu, '')
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .replace(/(?<=(?:^| )\p{L}) (?=\p{L}(?: |$))/gu, '');

/** The words that tell a name from others: folded, with initials joined, and without legal forms. */
export function nameWords(name: string): string[] {
  const folded = foldText(name);
  const kept = spaced(folded.replace(ATTACHED_FORMS, ' ')).replace(
    (filler ??= separateForms()),
    '',
  );
  return kept.match(/\S+/g) ?? spaced(folded).match(/\S+/g) ?? [];
}

/**
 * The trigrams of some words, with weights. Those near the start of a word weigh the most, because
 * that is the part which abbreviations and other endings leave alone.
 */
export function featuresOf(words: readonly string[]): Map<string, number> {
  const features = new Map<string, number>();
  for (const word of words) {
    ngramsOf(` ${word} `, 3).forEach((trigram, place) => {
      features.set(trigram, Math.max(features.get(trigram) ?? 0, 4 / (4 + place)));
    });
  }
  return features;
}
