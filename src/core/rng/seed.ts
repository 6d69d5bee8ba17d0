import { invalidArgument } from '../checks/check.js';
import { toHex } from '../values/bytes.js';
import { isUint8Array } from '../values/kind.js';
import type { Seed } from './types.js';

/** A seed in the form that JSON can hold. */
export function normalizeSeed(action: string, seed: Seed): string | number {
  if (isUint8Array(seed)) return toHex(seed);
  if (typeof seed === 'bigint') return String(seed);
  if (typeof seed === 'string' || Number.isFinite(seed)) return seed;
  throw invalidArgument(action, 'expected a string, finite number, bigint or bytes', seed);
}

/** One output of splitmix32: a one-to-one mix in which each bit affects every other. */
export function splitmix32(word: number): number {
  word = (word + 0x9e3779b9) | 0;
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Hashes text to 128 bits. Each code unit, and last the length, is followed by two rounds over
 * the four words, which spread it over all of them. Every seeded value depends on this function.
 */
export function hashSeed(text: string): Int32Array {
  const words = new Int32Array(4);
  for (let i = 0; i <= text.length; i++) {
    words[0] ^= i < text.length ? text.charCodeAt(i) : ~i;
    for (let step = 0; step < 8; step++) {
      words[step & 3] = splitmix32(words[step & 3] + words[(step + 3) & 3]);
    }
  }
  return words;
}
