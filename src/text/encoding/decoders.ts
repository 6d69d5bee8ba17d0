// TextDecoder is trusted with whole texts only for UTF-8 and valid UTF-16. For the rest, runtimes
// disagree on where a bad sequence ends, so the bytes are cut into characters here.
import { charsetOf, MULTI_BYTE, REPLACEMENT } from './charsets.js';
import { fromCodePoints } from './code-points.js';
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

export { fromCodePoints };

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

/** The code unit of each valid sequence of one or two bytes that has been met, and otherwise 0. */
const unitTables = /* @__PURE__ */ new Map<string, Uint16Array>();

function unitTable(encoding: string, create: () => Uint16Array): Uint16Array {
  if (!unitTables.has(encoding)) unitTables.set(encoding, create());
  return unitTables.get(encoding)!;
}

/** Holds a chunk of a stream with the bytes that were left over from the last. */
const SCRATCH_UNITS = 0x10010;
let scratch: Uint16Array | undefined;

/** Room for some units until the next call. For a short text, new memory costs more than decoding. */
function roomFor(length: number): Uint16Array {
  if (length > SCRATCH_UNITS) return new Uint16Array(length);
  return (scratch ??= new Uint16Array(SCRATCH_UNITS)).subarray(0, length);
}

/** How far a decoding has got. */
interface Cursor {
  used: number;
  count: number;
}

/** Copies ASCII and the sequences that are in the table, up to the first that is not. */
function copyKnown(bytes: Uint8Array, units: Uint16Array, known: Uint16Array, at: Cursor): void {
  let { used, count } = at;
  const last = bytes.length - 1;
  while (used < last) {
    const lead = bytes[used];
    if (lead < 0x80) {
      units[count++] = lead;
      used++;
      continue;
    }
    const unit = known[(lead << 8) | bytes[used + 1]];
    if (unit !== 0) used += 2;
    else if (known[lead] !== 0) used++;
    else break;
    units[count++] = unit || known[lead];
  }
  at.used = used;
  at.count = count;
}

/** With a table of `known` sequences, which it fills, `read` is asked about each only once. */
function sequenceDecoder(read: SequenceReader, known?: Uint16Array): ChunkDecoder {
  return (bytes, isLast) => {
    const units = roomFor(bytes.length);
    const at = { used: 0, count: 0 };
    let badOffset: number | undefined;
    while (at.used < bytes.length) {
      if (known) copyKnown(bytes, units, known, at);
      const { used } = at;
      if (used === bytes.length) break;
      const [character, length] = read(bytes, used);
      const isCut = used + length > bytes.length;
      if (isCut && !isLast) break;
      let text = isCut ? REPLACEMENT : character;
      if (text === REPLACEMENT) badOffset ??= used;
      else if (text === GENUINE_REPLACEMENT) text = REPLACEMENT;
      else if (known && text.length === 1 && length <= 2) {
        known[length === 1 ? bytes[used] : (bytes[used] << 8) | bytes[used + 1]] =
          text.charCodeAt(0);
      }
      for (let i = 0; i < text.length; i++) units[at.count++] = text.charCodeAt(i);
      at.used += length;
    }
    return { text: fromCodePoints(units.subarray(0, at.count)), used: at.used, badOffset };
  };
}

function utf16Decoder(encoding: string): ChunkDecoder {
  const decodeDamaged = sequenceDecoder(wideReader(encoding));
  const highByteFromEnd = encoding.endsWith('le') ? 1 : 2;
  return (bytes, isLast) => {
    let used = bytes.length;
    if (!isLast) {
      used -= used % 2;
      const endsWithinPair = bytes[used - highByteFromEnd] >> 2 === 0x36;
      if (endsWithinPair) used -= 2;
    }
    try {
      const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
      return { text: decoder.decode(bytes.subarray(0, used)), used };
    } catch {
      return decodeDamaged(bytes, isLast);
    }
  };
}

function translate(bytes: Uint8Array, table: Uint16Array): Uint16Array {
  const { length } = bytes;
  const units = roomFor(length);
  let i = 0;
  for (; i + 3 < length; i += 4) {
    units[i] = table[bytes[i]];
    units[i + 1] = table[bytes[i + 1]];
    units[i + 2] = table[bytes[i + 2]];
    units[i + 3] = table[bytes[i + 3]];
  }
  for (; i < length; i++) units[i] = table[bytes[i]];
  return units;
}

function singleByteDecoder(encoding: string): ChunkDecoder {
  const table = unitTable(encoding, () => {
    const characterOf = charsetOf(encoding);
    return new Uint16Array(256).map((_, byte) => characterOf(byte).charCodeAt(0));
  });
  return (bytes) => {
    const text = fromCodePoints(translate(bytes, table));
    const bad = text.indexOf(REPLACEMENT);
    return { text, used: bytes.length, badOffset: bad < 0 ? undefined : bad };
  };
}

/** A decoder for one text under a canonical name. Bad bytes become U+FFFD. A BOM is kept. */
export function chunkDecoder(encoding: string): ChunkDecoder {
  if (encoding === 'utf-8') return decodeUtf8;
  if (encoding.startsWith('utf-16')) return utf16Decoder(encoding);
  if (encoding.startsWith('utf')) return sequenceDecoder(wideReader(encoding));
  if (encoding === 'iso-2022-jp') return sequenceDecoder(iso2022JpReader());
  if (!MULTI_BYTE.test(encoding)) return singleByteDecoder(encoding);
  if (encoding === 'gbk') return chunkDecoder('gb18030');
  const known = unitTable(encoding, () => new Uint16Array(0x10000));
  return sequenceDecoder(multiByteReader(encoding), known);
}

/** Decodes a whole text with {@link chunkDecoder}. */
export function decodeBytes(bytes: Uint8Array, encoding: string): Decoded {
  return chunkDecoder(encoding)(bytes, true);
}
