// TextDecoder is trusted with whole texts only for UTF-8. For the rest, runtimes disagree on where
// a bad sequence ends, so the bytes are cut into characters here.
import { charsetOf, MULTI_BYTE, REPLACEMENT } from './charsets.js';
import {
  GENUINE_REPLACEMENT,
  iso2022JpReader,
  multiByteReader,
  wideReader,
  type SequenceReader,
} from './sequences.js';

/** Decoded text, and the offset of the first bytes that were not valid, if any were. */
export interface Decoded {
  readonly text: string;
  readonly badOffset?: number;
  /** The bytes that were read. The rest start a character that the next chunk completes. */
  readonly used: number;
}

export type ChunkDecoder = (bytes: Uint8Array, isLast: boolean) => Decoded;

const CHUNK = 8192;

/** One character for each code point, without overflowing the stack. */
export function fromCodePoints(points: Uint8Array | Uint16Array | Uint32Array): string {
  const convert = points.BYTES_PER_ELEMENT === 4 ? String.fromCodePoint : String.fromCharCode;
  let text = '';
  for (let i = 0; i < points.length; i += CHUNK) {
    text += Reflect.apply(convert, undefined, points.subarray(i, i + CHUNK));
  }
  return text;
}

function firstBadUtf8(bytes: Uint8Array, text: string): number | undefined {
  let offset = 0;
  for (let from = 0, at; (at = text.indexOf(REPLACEMENT, from)) >= 0; from = at + 1) {
    offset += new TextEncoder().encode(text.slice(from, at)).length;
    // The text may hold a U+FFFD of its own.
    if ([0xef, 0xbf, 0xbd].some((byte, i) => bytes[offset + i] !== byte)) return offset;
    offset += 3;
  }
}

function decodeUtf8(bytes: Uint8Array, isLast: boolean): Decoded {
  let used = bytes.length;
  for (let back = 1; back < 4 && !isLast; back++) {
    const byte = bytes[bytes.length - back];
    // The leading ones of a character's first byte give its length.
    if (Math.clz32(~byte << 24) > back) used = bytes.length - back;
    if (byte >> 6 !== 2) break;
  }
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, used));
  return { text, used, badOffset: firstBadUtf8(bytes, text) };
}

function sequenceDecoder(read: SequenceReader): ChunkDecoder {
  return (bytes, isLast) => {
    const units = new Uint16Array(bytes.length);
    let count = 0;
    let used = 0;
    let badOffset: number | undefined;
    while (used < bytes.length) {
      const sequence = read(bytes, used);
      const isCut = used + sequence[1] > bytes.length;
      if (isCut && !isLast) break;
      let text = isCut ? REPLACEMENT : sequence[0];
      if (text === REPLACEMENT) badOffset ??= used;
      else if (text === GENUINE_REPLACEMENT) text = REPLACEMENT;
      for (let i = 0; i < text.length; i++) units[count++] = text.charCodeAt(i);
      used += sequence[1];
    }
    return { text: fromCodePoints(units.subarray(0, count)), used, badOffset };
  };
}

function singleByteDecoder(encoding: string): ChunkDecoder {
  const characterOf = charsetOf(encoding);
  const table = new Uint16Array(256).map((_, byte) => characterOf(byte).charCodeAt(0));
  return (bytes) => {
    const units = new Uint16Array(bytes.length);
    for (let i = 0; i < bytes.length; i++) units[i] = table[bytes[i]];
    const text = fromCodePoints(units);
    const bad = text.indexOf(REPLACEMENT);
    return { text, used: bytes.length, badOffset: bad < 0 ? undefined : bad };
  };
}

/** A decoder for one text under a canonical name. Bad bytes become U+FFFD. A BOM is kept. */
export function chunkDecoder(encoding: string): ChunkDecoder {
  if (encoding === 'utf-8') return decodeUtf8;
  if (encoding.startsWith('utf')) return sequenceDecoder(wideReader(encoding));
  if (encoding === 'iso-2022-jp') return sequenceDecoder(iso2022JpReader());
  if (!MULTI_BYTE.test(encoding)) return singleByteDecoder(encoding);
  return sequenceDecoder(multiByteReader(encoding === 'gbk' ? 'gb18030' : encoding));
}

/** Decodes a whole text with {@link chunkDecoder}. */
export function decodeBytes(bytes: Uint8Array, encoding: string): Decoded {
  return chunkDecoder(encoding)(bytes, true);
}
