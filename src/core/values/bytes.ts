import { invalidArgument } from '../checks/check.js';
import { isArrayBuffer } from './kind.js';

/** Bytes in any of their usual containers, a Node `Buffer` included. */
export type Bytes = ArrayBufferView | ArrayBuffer;

/** A plain `Uint8Array` over the same memory. */
export function toBytes(action: string, input: Bytes): Uint8Array {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  if (isArrayBuffer(input)) return new Uint8Array(input);
  throw invalidArgument(action, 'input must be a Uint8Array, Buffer or ArrayBuffer', input);
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Hex digits from the secure source, for ids, tokens and fresh seeds. */
export function secureHex(byteCount: number): string {
  return toHex(crypto.getRandomValues(new Uint8Array(byteCount)));
}
