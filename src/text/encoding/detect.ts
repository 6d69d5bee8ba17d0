import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { detectBom } from './bom.js';
import { detectLegacy } from './detect-legacy.js';
import type { Guess } from './detect-unicode.js';
import { guessByRules, guessWide, plainLength, SAMPLE_BYTES } from './guess.js';

/** What {@link detectEncoding} found. */
export interface DetectedEncoding {
  /** The WHATWG name in lower case, or `utf-32le` or `utf-32be`. ASCII counts as `utf-8`. */
  readonly encoding: string;
  /** Whether the bytes start with a byte-order mark. */
  readonly bom: boolean;
  /** 1 for a byte-order mark or valid UTF-8, less for a guess, and under 0.5 for a weak one. */
  readonly confidence: number;
}

/** The encoding of 8-bit text, from the bytes that follow its {@link plainLength}. */
export function guessNarrow(action: string, bytes: Uint8Array, declared?: string): Guess {
  return guessByRules(action, bytes, declared) ?? detectLegacy(bytes.subarray(0, SAMPLE_BYTES));
}

/**
 * Finds the encoding of text: by its byte-order mark, by the rules of the UTF forms, and last by
 * statistics. Binary data is refused with `ERR_BINARY_DATA`.
 */
export function detectEncoding(input: Bytes): DetectedEncoding {
  const action = 'detectEncoding';
  const bytes = toBytes(action, input);
  const bom = detectBom(bytes);
  if (bom) return { encoding: bom.encoding, bom: true, confidence: 1 };
  const { encoding, confidence } =
    guessWide(action, bytes) ?? guessNarrow(action, bytes.subarray(plainLength(bytes)));
  return { encoding, bom: false, confidence };
}
