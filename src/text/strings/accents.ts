import { checkString } from '../../core/checks/check.js';
import { foldLetter, withoutOptionalMarks } from '../cluster/fold.js';

const WITH_ACCENTS = /[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{scx=Arab}\p{sc=Hebr}\p{M}]+/gu;

/** Spells a letter such as Ø or Æ in ASCII, in the case of its word. */
function respell(letter: string, index: number, word: string): string {
  const small = letter.toLowerCase();
  const plain = foldLetter(small);
  if (plain === small) return letter;
  if (small === letter) return plain;
  const isAmongCapitals = /\p{Lu}/u.test(word[index + letter.length] ?? word[index - 1] ?? '');
  return isAmongCapitals ? plain.toUpperCase() : plain[0].toUpperCase() + plain.slice(1);
}

/**
 * Text without the accents of Latin and Greek letters, or the optional marks of Cyrillic, Arabic
 * and Hebrew. Letters such as `ø`, `ł` and `ß` are spelt in ASCII. Marks that make another letter,
 * as in `й`, `が` and the scripts of India, stay.
 *
 * @example
 * ```ts
 * removeAccents('Łódź, Ærø, Αθήνα'); // 'Lodz, Aero, Αθηνα'
 * ```
 */
export function removeAccents(text: string): string {
  checkString('removeAccents', { text });
  return text.replace(WITH_ACCENTS, (word) =>
    withoutOptionalMarks(word.normalize('NFD').replace(/(\p{sc=Latn})\p{M}+/gu, '$1'))
      .replace(/(?!\p{ASCII})\p{sc=Latn}/gu, respell)
      .normalize('NFC'),
  );
}
