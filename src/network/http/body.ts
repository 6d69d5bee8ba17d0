import { isStream } from '../../core/async/iterate.js';
import { isArrayBuffer, isBlob } from '../../core/values/kind.js';
import { joinBytes } from '../../text/encoding/join-bytes.js';

/** Whether a `Content-Type` is JSON, as `application/problem+json` is too. */
export const isJsonType = (type: string | null | undefined): boolean =>
  type === 'application/json' || /^[^;]*[/+]json\s*(;|$)/i.test(type ?? '');

/**
 * Tells our client that a handler returned a string (`text`) or nothing (`none`), which it could
 * not tell from a file or an empty `Response`.
 */
export const RESULT_HEADER = 'sundrykit-result';

/** Whether a value is sent as the bytes that it holds or yields, and not as JSON. */
export const isBinary = (value: object): boolean =>
  isStream(value) ||
  (Symbol.iterator in value && 'next' in value) ||
  ArrayBuffer.isView(value) ||
  isArrayBuffer(value) ||
  isBlob(value);

/** JSON in which a bigint, which `JSON.stringify` refuses, is a string of digits. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // A replacer is several times slower, so it is the second try.
    return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}` : item));
  }
}

/** Passes chunks on, and throws once they add up to more than `limit` bytes. */
export async function* limitBytes(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
  tooLarge: () => Error,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if ((limit -= chunk.length) < 0) throw tooLarge();
    yield chunk;
  }
}

export async function collectBytes(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return joinBytes(parts);
}
