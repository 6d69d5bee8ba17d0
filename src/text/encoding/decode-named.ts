import { badInput } from '../../core/errors/common.js';
import { toHex } from '../../core/values/bytes.js';
import { detectBom } from './bom.js';
import { decodeBytes } from './decoders.js';
import { canonicalEncoding } from './labels.js';

/** The error for a byte that its encoding has no reading for. */
export function invalidText(
  action: string,
  { byte, offset, encoding }: { byte: number; offset: number; encoding: string | undefined },
): Error {
  const hex = toHex(Uint8Array.of(byte));
  const message = `${action}: byte 0x${hex} at offset ${offset} is not valid ${encoding}`;
  return badInput('ERR_INVALID_TEXT', message, { encoding, offset });
}

/**
 * Reads bytes strictly in a named encoding, which only a byte-order mark overrules. Unlike
 * `decodeText`, it brings none of the detector into a bundle.
 */
export function decodeNamed(action: string, bytes: Uint8Array, label: string): string {
  const named = canonicalEncoding(action, label);
  const { encoding = named, length = 0 } = detectBom(bytes) ?? {};
  const { text, badOffset } = decodeBytes(bytes.subarray(length), encoding);
  if (badOffset === undefined) return text;
  const offset = length + badOffset;
  throw invalidText(action, { byte: bytes[offset], offset, encoding });
}
