// A language that has an alphabet, as the cost of each letter after each other.
import { expandRanges } from '../code-points.js';
import { PAIR_LEVELS } from '../tables/languages.js';
import { costAt, isInLatin, levelAt, type AlphabetTable } from './language.js';

const ASCII_LETTERS = 'abcdefghijklmnopqrstuvwxyz';
/** A word's end, and then a to z. */
const ASCII_CLASSES = 27;

const FOREIGN_LETTER = 12;
const ONE_LETTER_WORD = 3.5;
const LONE_LETTER = 9.5;
/** People try out a program with a language's special letters in a row, such as `äöüß`. */
const ROW_OF_LETTERS = 5.5;
const LETTER_IN_ROW = 1.2;
const LATIN_LETTER = 3;
const LATIN_WORD = 2.5;
const CHANGE_OF_SCRIPT = 8;
/** Hebrew and Arabic may have vowel marks, which the texts that were measured mostly lack. */
const OPTIONAL_MARK = /[\u05b0-\u05c7\u064b-\u0652]/;
const OPTIONAL_MARK_COST = 5.5;

/** The cost of each class after each other. The last class is any letter that the language lacks. */
function pairCosts(table: AlphabetTable): Float32Array {
  const { letters, costs, pairs } = table;
  const isLatin = isInLatin(table);
  const foreign = ASCII_CLASSES + letters.length;
  const isAscii = (index: number): boolean => index > 0 && index < ASCII_CLASSES;
  const isMeasured = (index: number): boolean => index < foreign && (isLatin || !isAscii(index));
  const matrix = new Float32Array((foreign + 1) * (foreign + 1));
  let nextPair = 0;
  for (let first = 0, cell = 0; first <= foreign; first++) {
    for (let second = 0, place = 0; second <= foreign; second++) {
      let cost = second === foreign ? FOREIGN_LETTER : LATIN_LETTER;
      if (isMeasured(second)) cost = costAt(costs, place++);
      if (isMeasured(first) && isMeasured(second) && Math.max(first, second) >= ASCII_CLASSES) {
        cost = Math.max(cost + PAIR_LEVELS[levelAt(pairs, nextPair++)], 0.2);
      } else if (!isLatin && second > 0 && isAscii(first) !== isAscii(second)) {
        cost += first === 0 ? LATIN_WORD : CHANGE_OF_SCRIPT;
      }
      matrix[cell++] = cost;
    }
  }
  matrix[0] = 0;
  return matrix;
}

/** Makes the function that gives the cost of the letters of a word. */
export function alphabetModel(table: AlphabetTable): (letters: string) => number {
  const ownLetters = expandRanges(table.letters);
  const matrix = pairCosts({ ...table, letters: ownLetters });
  const alphabet = ` ${ASCII_LETTERS}${ownLetters}`;
  const foreign = alphabet.length;
  // Every code page has its letters below this.
  const classes = new Uint8Array(0xf00).fill(foreign);
  for (let i = 0; i < foreign; i++) classes[alphabet.charCodeAt(i)] = i;
  if (alphabet.includes('ı')) classes['İ'.charCodeAt(0)] = alphabet.indexOf('i');
  const rowOfLetters = isInLatin(table) ? new RegExp(`^[${ownLetters}]+$`) : undefined;
  return (letters) => {
    if (letters.length === 1 && ownLetters.includes(letters)) {
      return table.words.includes(letters) ? ONE_LETTER_WORD : LONE_LETTER;
    }
    let cost = 0;
    let previous = 0;
    for (let i = 0; i < letters.length; i++) {
      const next = classes[letters.charCodeAt(i)] ?? foreign;
      const followsOwnLetter = previous >= ASCII_CLASSES && previous < foreign;
      if (next === foreign && followsOwnLetter && OPTIONAL_MARK.test(letters[i])) {
        cost += OPTIONAL_MARK_COST;
        continue;
      }
      cost += matrix[previous * (foreign + 1) + next];
      previous = next;
    }
    cost += matrix[previous * (foreign + 1)];
    const isRow = rowOfLetters?.test(letters) && new Set(letters).size > 2;
    return isRow ? Math.min(cost, ROW_OF_LETTERS + LETTER_IN_ROW * letters.length) : cost;
  };
}
