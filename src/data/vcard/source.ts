import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { detectBom } from '../../text/encoding/bom.js';
import { fromCodePoints } from '../../text/encoding/decoders.js';
import { guessWide } from '../../text/encoding/guess.js';
import { joinBytes } from '../../text/encoding/join-bytes.js';
import { TextReader } from '../../text/encoding/text-reader.js';

const HEAD_BYTES = 1024;
const SMALLEST_OF_SIZE = [0, 0, 0x80, 0x800, 0x10000];

/** Bytes outside ASCII, or the escape with which ISO-2022-JP leaves it. */
// eslint-disable-next-line no-control-regex
export const NOT_ASCII = /[\x80-\xff]|\x1b\$/;

export function bytesOf(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The text, if some bytes are valid UTF-8. */
export function asUtf8(binary: string): string | undefined {
  if (binary.includes('\x1b$')) return undefined;
  // For a few letters, this is several times as fast as a TextDecoder.
  let text = '';
  let start = 0;
  for (let i = 0; i < binary.length; i++) {
    const lead = binary.charCodeAt(i);
    if (lead < 0x80) continue;
    const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    let point = lead & (0xff >> (size + 1));
    for (let j = 1; j < size; j++) {
      const byte = binary.charCodeAt(i + j);
      if (byte >> 6 !== 2) return undefined;
      point = (point << 6) | (byte & 0x3f);
    }
    const isShortest = lead >= 0xc2 && lead <= 0xf4 && point >= SMALLEST_OF_SIZE[size];
    if (!isShortest || point > 0x10ffff || point >> 11 === 0x1b) return undefined;
    text += binary.slice(start, i) + String.fromCodePoint(point);
    start = i + size;
    i = start - 1;
  }
  return text + binary.slice(start);
}

/**
 * Turns chunks into text. An 8-bit file stays bytes, one to a character, and is decoded a value at
 * a time: each line may name its own CHARSET, exports get joined, and some programs fold in the
 * middle of a character.
 */
export class Source {
  /** Whether the text is still bytes. Undefined until the start has been seen. */
  isBytes: boolean | undefined;
  private head = new Uint8Array();
  private wide: TextReader | undefined;

  constructor(private readonly encoding: string | undefined) {}

  /** The encoding, if the file is in UTF-16 or UTF-32 and has had a bad unit. */
  get damagedEncoding(): string | undefined {
    return this.wide?.badOffset === undefined ? undefined : this.wide.encoding;
  }

  read(chunk: string | Bytes, isLast: boolean): string {
    if (typeof chunk === 'string' && !this.isBytes && this.head.length === 0) {
      this.isBytes = false;
      return chunk;
    }
    let bytes =
      typeof chunk === 'string' ? new TextEncoder().encode(chunk) : toBytes('parseVCards', chunk);
    if (this.isBytes === undefined) {
      bytes = this.head = joinBytes([this.head, bytes]);
      if (bytes.length < HEAD_BYTES && !isLast) return '';
      const encoding =
        detectBom(bytes)?.encoding ??
        this.encoding ??
        guessWide('parseVCards', bytes.subarray(0, HEAD_BYTES))?.encoding;
      this.isBytes = !/^utf-(16|32)/.test(encoding ?? '');
      if (!this.isBytes) this.wide = new TextReader('parseVCards', { encoding }, Infinity);
    }
    if (this.isBytes) return fromCodePoints(bytes);
    return (this.wide ??= new TextReader('parseVCards', {}, Infinity)).read(bytes, isLast);
  }
}
