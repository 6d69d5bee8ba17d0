import { checkLimit, checkString } from '../../core/checks/check.js';
import { joinSorted, ngramsOf, wordsOf } from './words.js';

/** Options for {@link fingerprint}. */
export interface FingerprintOptions {
  /** Words to leave out, such as `and`. */
  readonly stopWords?: Iterable<string>;
}

/** Options for {@link ngramFingerprint}. */
export interface NgramFingerprintOptions extends FingerprintOptions {
  /** The characters in each n-gram. @defaultValue 2 */
  readonly size?: number;
}

function keptWords(action: string, text: string, options?: FingerprintOptions): string[] {
  if (typeof text !== 'string') checkString(action, { text });
  const stopWords = options?.stopWords;
  if (!stopWords) return wordsOf(text);
  const left = new Set(
    wordsOf(typeof stopWords === 'string' ? stopWords : [...stopWords].join(' ')),
  );
  return wordsOf(text).filter((word) => !left.has(word));
}

/**
 * A key that ignores letter case, accents, punctuation, word order and repeated words.
 * Punctuation is deleted and leaves no gap, so `O'Neil` is one word.
 *
 * @example
 * ```ts
 * fingerprint('Brûlée, CRÈME'); // 'brulee creme'
 * ```
 */
export function fingerprint(text: string, options?: FingerprintOptions): string {
  return joinSorted(keptWords('fingerprint', text, options), ' ');
}

/**
 * A key made of the distinct n-grams, sorted. It ignores letter case, accents, punctuation and spaces.
 *
 * @example
 * ```ts
 * ngramFingerprint('Paris'); // 'arispari'
 * ```
 */
export function ngramFingerprint(text: string, options: NgramFingerprintOptions = {}): string {
  const { size = 2 } = options;
  checkLimit('ngramFingerprint', { size });
  return joinSorted(ngramsOf(keptWords('ngramFingerprint', text, options).join(''), size), '');
}

// Philips's Metaphone. Letters are in lower case and sounds in upper, so each is rewritten once.
const SOUNDS: readonly (readonly [spelling: RegExp, sound: string])[] = [
  [/([abd-z])\1+/g, '$1'],
  [/^[gkp](?=n)|^a(?=e)|^w(?=r)|(?<=^w)h|(?<=m)b$|c(?=k)|t(?=ch)|(?<=s)c(?=[eiy])/g, ''],
  [/^x/g, 's'],
  [/g(?=h(?![aeiou])|n(ed)?$)/g, ''],
  [/(?<=s)ch/g, 'K'],
  [/[cs]h|c(?=ia)|[st](?=i[ao])/g, 'X'],
  [/th/g, '0'],
  [/ph|v/g, 'F'],
  [/d?g(?=[eiy])/g, 'J'],
  [/c(?=[eiy])|z/g, 'S'],
  [/gh|[cgq]/g, 'K'],
  [/x/g, 'KS'],
  [/d/g, 'T'],
  [/[hwy](?![aeiou])/g, '-'],
  [/(?<!^)[aeiou]|-/g, ''],
];

/**
 * A key for how the words sound in English, in any order, after Metaphone. Digits and other
 * scripts stay as they are.
 *
 * @example
 * ```ts
 * phoneticKey('Stephen Smyth') === phoneticKey('Smith, Steven'); // true
 * ```
 */
export function phoneticKey(text: string, options?: FingerprintOptions): string {
  const sounds = keptWords('phoneticKey', text, options).map((word) =>
    (SOUNDS.reduce((rest, rule) => rest.replace(...rule), word) || word).toUpperCase(),
  );
  return joinSorted(sounds, ' ');
}
