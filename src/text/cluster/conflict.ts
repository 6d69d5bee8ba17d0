// Trigrams see that two names share a long surname. They do not see that the rest are different words.
import { damerauLevenshtein } from '../distance/damerau.js';

/** Set so that half of the words in conflict, as in Ann and Tom Richardson, rule out the default threshold. */
const PENALTY = 1.6;
/** Words that start with this many letters in common have one stem. */
const STEM = 5;

/** Whether a word is another with letters left out, as `intl` and `univ` are. */
function abbreviates(short: string, long: string): boolean {
  if (short[0] !== long[0]) return false;
  let found = 0;
  for (let i = 0; i < long.length; i++) if (long[i] === short[found]) found++;
  return found === short.length;
}

function areVariants(a: string, b: string): boolean {
  if (a.length > b.length) return areVariants(b, a);
  if (abbreviates(a, b) || (a.length >= STEM && b.startsWith(a.slice(0, STEM)))) return true;
  const max = a.length < 4 ? 0 : a.length < 8 ? 1 : 2;
  return max > 0 && damerauLevenshtein(a, b, { max }) <= max;
}

/** How many words have nothing like them among the others, even with those run together. */
function unmatched(words: readonly string[], others: readonly string[]): number {
  const joined = others.join('');
  const isMatched = (word: string): boolean =>
    (word.length > 3 && joined.includes(word)) || others.some((other) => areVariants(word, other));
  return words.filter((word) => !isMatched(word)).length;
}

/** The most words of a name that are compared, since each is compared with each. */
const MOST_WORDS = 32;

/**
 * From 0 to 1: what is left of two names' likeness, given the words in which they conflict. Words
 * that only one of them adds are no conflict.
 */
export function agreement(a: string, b: string): number {
  const [ours, theirs] = [a.split(' ', MOST_WORDS), b.split(' ', MOST_WORDS)];
  const conflicts = Math.min(unmatched(ours, theirs), unmatched(theirs, ours));
  const share = conflicts / Math.min(ours.length, theirs.length);
  return Math.max(1 - PENALTY * share * share, 0);
}
