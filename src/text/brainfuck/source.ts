import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { detectBom, stripBom } from '../encoding/bom.js';
import { decodeBytes } from '../encoding/decoders.js';
import { guessByRules, guessWide, plainLength } from '../encoding/guess.js';

const ACTION = 'compileBrainfuck';

/** The code pages in which the second byte of a character can look like a bracket. */
const DOUBLE_BYTE = ['shift_jis', 'gbk', 'big5'];

/** Comments in all other code pages hide no command, so it does not matter which of them it is. */
function legacyText(bytes: Uint8Array): string {
  for (const encoding of DOUBLE_BYTE) {
    const { text, badOffset } = decodeBytes(bytes, encoding);
    // An accented letter before a bracket is valid in these too, but it stands alone.
    if (badOffset === undefined && /[\u3000-\ufaff]{2}/.test(text)) return text;
  }
  return decodeBytes(bytes, 'windows-1252').text;
}

/** A program's text. Only its commands count, so the detector's tables stay out of a bundle. */
export function sourceText(source: string | Bytes): string {
  if (typeof source === 'string') return stripBom(source);
  const bytes = toBytes(ACTION, source);
  const known =
    detectBom(bytes) ??
    guessWide(ACTION, bytes) ??
    guessByRules(bytes.subarray(plainLength(bytes)));
  return known ? stripBom(decodeBytes(bytes, known.encoding).text) : legacyText(bytes);
}
