import { blake2b } from '@noble/hashes/blake2.js';
import { invalidArgument } from '../../core/checks/check.js';
import { toHex } from '../../core/values/bytes.js';

/** Nano writes its hashes, keys and signatures in capitals. */
export const upperHex = (bytes: Uint8Array): string => toHex(bytes).toUpperCase();

export const isHex = (text: unknown, byteCount: number): text is string =>
  typeof text === 'string' && text.length === 2 * byteCount && /^[\da-f]*$/i.test(text);

/** The bytes of named hex digits. The error does not show them, since they may be a key. */
export function readHex(
  action: string,
  named: Record<string, unknown>,
  byteCount = 32,
): Uint8Array {
  const [[name, text]] = Object.entries(named);
  if (isHex(text, byteCount)) return Buffer.from(text, 'hex');
  const shown = typeof text === 'string' ? `${text.length} characters` : text;
  throw invalidArgument(action, `${name} must be ${2 * byteCount} hex digits`, shown);
}

export const bigEndian = (value: number | bigint, byteCount: number): Uint8Array =>
  Buffer.from(value.toString(16).padStart(2 * byteCount, '0'), 'hex');

export const hashOf = (byteCount: number, ...parts: Uint8Array[]): Uint8Array =>
  blake2b(Buffer.concat(parts), { dkLen: byteCount });
