import { checkLimit, checkOptionsObject } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { detectBom, stripBom } from './bom.js';
import { invalidText } from './decode-named.js';
import type { DecodedText, DecodeOptions } from './decode.js';
import { chunkDecoder, decodeBytes, fromCodePoints, type ChunkDecoder } from './decoders.js';
import { guessNarrow } from './detect.js';
import { guessWide, plainLength, SAMPLE_BYTES } from './guess.js';
import { joinBytes } from './join-bytes.js';
import { canonicalEncoding } from './labels.js';
import { hintedLanguages } from './legacy/hint.js';

/** Just under the longest string that V8 can hold. */
export const MAX_WHOLE_BYTES = 500_000_000;
const LONGEST_BOM = 4;
const DECLARATION_BYTES = 1024;

/** Decodes one text, chunk by chunk. How the bytes are cut into chunks changes nothing. */
export class TextReader {
  encoding: string | undefined;
  bom = false;
  badOffset: number | undefined;

  private readonly given: string | undefined;
  private readonly maxBytes: number;
  private readonly languages: readonly string[];
  private declared: string | undefined;
  private decode: ChunkDecoder | undefined;
  private received = 0;
  /** Where the held bytes start in the input. */
  private offset = 0;
  private held: Uint8Array[] = [];
  /** How many bytes must be held before there is more to do. */
  private needed = LONGEST_BOM;

  constructor(
    private readonly action: string,
    private readonly options: DecodeOptions,
    defaultMaxBytes = MAX_WHOLE_BYTES,
  ) {
    checkOptionsObject(action, options, 'encoding');
    const { encoding, maxBytes = defaultMaxBytes } = options;
    checkLimit(action, { maxBytes });
    this.maxBytes = maxBytes;
    this.languages = hintedLanguages(action, options.language);
    this.given = encoding === undefined ? undefined : canonicalEncoding(action, encoding);
  }

  /** The text that this chunk completes. */
  read(chunk: string | Bytes, isLast: boolean): string {
    if (typeof chunk === 'string') return this.readString(chunk);
    const bytes = toBytes(this.action, chunk);
    this.count(bytes.length);
    if (!isLast && this.received - this.offset < this.needed) {
      // A copy, because the caller may fill its buffer again.
      this.held.push(bytes.slice());
      return '';
    }
    let rest = this.held.length > 0 ? joinBytes([...this.held, bytes]) : bytes;
    const advance = (length: number): void => {
      rest = rest.subarray(length);
      this.offset += length;
    };
    let text = '';
    const hasSample = (): boolean => isLast || rest.length >= SAMPLE_BYTES;
    if (this.offset === 0 && !this.encoding) advance(this.readStart(rest, hasSample()));
    if (!this.encoding && hasSample()) {
      text = decodeBytes(rest.subarray(0, plainLength(rest)), 'utf-8').text;
      advance(text.length);
      const { action, declared, languages } = this;
      if (hasSample()) this.encoding = guessNarrow(action, rest, { declared, languages }).encoding;
    }
    if (this.encoding) {
      const decoded = (this.decode ??= chunkDecoder(this.encoding))(rest, isLast);
      if (decoded.badOffset !== undefined) this.noteBadByte(rest, decoded.badOffset);
      text += decoded.text;
      advance(decoded.used);
    }
    this.held = rest.length > 0 ? [rest.slice()] : [];
    this.needed = this.encoding ? 0 : SAMPLE_BYTES;
    return text;
  }

  /** The result for a text that has been read to its end. */
  result(text: string): DecodedText {
    const { encoding = 'utf-8', bom, badOffset } = this;
    return { text, encoding, bom, ...(badOffset !== undefined && { badOffset }) };
  }

  private count(length: number): void {
    this.received += length;
    if (this.received <= this.maxBytes) return;
    throw limitExceeded(this.action, {
      what: 'the input',
      option: 'maxBytes',
      limit: this.maxBytes,
    });
  }

  private readString(chunk: string): string {
    const before = this.held.length > 0 ? this.read(new Uint8Array(), true) : '';
    const text = this.received === 0 ? stripBom(chunk) : chunk;
    this.count(chunk.length);
    this.offset = this.received;
    this.bom ||= text.length < chunk.length;
    this.encoding ??= this.given ?? 'utf-8';
    return before + text;
  }

  /** Learns what the first bytes have to tell, and gives the length of their mark. */
  private readStart(bytes: Uint8Array, hasSample: boolean): number {
    const mark = detectBom(bytes);
    this.bom = mark !== undefined;
    this.encoding = mark?.encoding ?? this.given;
    if (!this.encoding && hasSample) {
      this.encoding = guessWide(this.action, bytes)?.encoding;
      const { declared } = this.options;
      const head = fromCodePoints(bytes.subarray(0, DECLARATION_BYTES));
      this.declared = typeof declared === 'function' ? declared(head) : declared;
    }
    return mark?.length ?? 0;
  }

  private noteBadByte(bytes: Uint8Array, index: number): void {
    const { action, encoding } = this;
    const offset = (this.badOffset ??= this.offset + index);
    if (!this.options.strict) return;
    throw invalidText(action, { byte: bytes[index], offset, encoding });
  }
}
