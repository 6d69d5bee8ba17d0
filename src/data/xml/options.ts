import { checkLimit } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import type { Bytes } from '../../core/values/bytes.js';
import { isUint8Array } from '../../core/values/kind.js';
import { decodeText, type DecodeOptions } from '../../text/encoding/decode.js';
import { declaredXmlEncoding } from './syntax.js';

/** How XML is read. */
export interface XmlReadOptions {
  /** The encoding of bytes. By default it is the declared one, or else it is detected. */
  readonly encoding?: string;
  /**
   * The most bytes, or UTF-16 units of a string, in one file. In a stream it limits one value or tag.
   * @defaultValue 128 MiB
   */
  readonly maxBytes?: number;
  /** How deep elements may be nested. @defaultValue 256 */
  readonly maxDepth?: number;
  /** The most characters that a file's own entities may expand to, all together. @defaultValue 1,000,000 */
  readonly maxEntityText?: number;
}

export type XmlLimits = Required<Omit<XmlReadOptions, 'encoding'>>;

export function limitsOf(action: string, options: XmlReadOptions): XmlLimits {
  const { maxBytes = 128 * 1024 * 1024, maxDepth = 256, maxEntityText = 1_000_000 } = options;
  const limits = { maxBytes, maxDepth, maxEntityText };
  checkLimit(action, limits);
  return limits;
}

/** The text of a whole file. */
export function decodeXml(action: string, input: string | Bytes, options: XmlReadOptions): string {
  const { maxBytes } = limitsOf(action, options);
  if ((typeof input === 'string' ? input.length : input?.byteLength) > maxBytes) {
    throw limitExceeded(action, { what: 'the size', option: 'maxBytes', limit: maxBytes });
  }
  return decodeText(input, { ...decodingOf(input, options), maxBytes }).text;
}

/** How to decode a file that starts with some chunk. One that declares UTF-8 needs no detecting. */
export function decodingOf(start: string | Bytes, { encoding }: XmlReadOptions): DecodeOptions {
  const head = isUint8Array(start) ? String.fromCharCode(...start.subarray(0, 100)) : '';
  const isUtf8 = declaredXmlEncoding(head)?.toLowerCase() === 'utf-8';
  return {
    encoding: encoding ?? (isUtf8 ? 'utf-8' : undefined),
    declared: declaredXmlEncoding,
    strict: true,
  };
}
