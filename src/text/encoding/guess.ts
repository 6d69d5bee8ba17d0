// Detection reads fixed blocks of the input, so that a stream gives what the whole would.
import { badInput } from '../../core/errors/common.js';
import { detectWideUnicode, utf8Confidence, type Guess } from './detect-unicode.js';

const BLOCK = 32_768;
/** The bytes that a guess is made from. */
export const SAMPLE_BYTES = 2 * BLOCK;
const ESCAPE = 0x1b;

/** A control byte that 8-bit text has no use for. Ctrl-Z ends old DOS files. */
const isStrayControl = (byte: number): boolean =>
  byte < 8 || (byte > 13 && byte < 32 && byte !== ESCAPE && byte !== 0x1a);

/** UTF-16 or UTF-32 from the start of the input, or undefined for 8-bit text. It refuses binary. */
export function guessWide(action: string, bytes: Uint8Array): Guess | undefined {
  const head = bytes.subarray(0, SAMPLE_BYTES);
  let controls = 0;
  let ascii = 0;
  for (let i = 0; i < head.length; i++) {
    if (isStrayControl(head[i])) controls++;
    else if (head[i] < 127) ascii++;
  }
  if (controls <= head.length / 64 || ascii > head.length * 0.9) return undefined;
  const wide = detectWideUnicode(head);
  const mayBeStray = controls === 1 || !head.includes(0);
  if (wide || (mayBeStray && controls <= head.length / 16)) return wide;
  const offset = head.findIndex(isStrayControl);
  const message = `${action}: the data is binary, not text (a control byte at offset ${offset})`;
  throw badInput('ERR_BINARY_DATA', message, { offset });
}

const shiftsToKanji = (bytes: Uint8Array, i: number): boolean =>
  bytes[i] === ESCAPE && bytes[i + 1] === 0x24;

/** The length of the leading blocks that are plain ASCII, and so say nothing of the encoding. */
export function plainLength(bytes: Uint8Array): number {
  let i = 0;
  while (i < bytes.length - 1 && bytes[i] < 0x80 && !shiftsToKanji(bytes, i)) i++;
  return i - (i % BLOCK);
}

/** The encoding of 8-bit text where that takes no statistics, from the bytes past its {@link plainLength}. */
export function guessByRules(bytes: Uint8Array): Guess | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const isJis = sample.includes(ESCAPE) && sample.some((_, i) => shiftsToKanji(sample, i));
  if (isJis && sample.every((byte) => byte < 0x80)) {
    return { encoding: 'iso-2022-jp', confidence: 0.99 };
  }
  const confidence = utf8Confidence(sample);
  return confidence >= 0.7 ? { encoding: 'utf-8', confidence } : undefined;
}
