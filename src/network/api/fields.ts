import { append } from '../../core/values/lists.js';

/** The values of a query, a form, a path or the headers, by name. */
export type Fields = Map<string, unknown[]>;

export function groupFields(entries: Iterable<[string, unknown]>): Fields {
  const fields: Fields = new Map();
  for (const [name, value] of entries) append(fields, name, value);
  return fields;
}

/**
 * Reads `a=1&b=2`, in which each character stands for a byte. Unlike `URLSearchParams` it takes any
 * charset, and lets `decode` refuse bad bytes. A name without `=` has the value null.
 */
export function parseUrlEncoded(text: string, decode: (bytes: Uint8Array) => string): Fields {
  const byteOf = (token: string): number =>
    token.length > 1 ? parseInt(token.slice(1), 16) : token.charCodeAt(0);
  const unescape = (part: string): string =>
    /[%\x80-\xff]/.test(part)
      ? decode(Uint8Array.from(part.match(/%[\da-f]{2}|[^]/gi)!, byteOf))
      : part;
  const pairs = text.replaceAll('+', ' ').split('&').filter(Boolean);
  return groupFields(
    pairs.map((pair) => {
      const [name, value] = pair.split(/=([^]*)/);
      return [unescape(name), value === undefined ? null : unescape(value)];
    }),
  );
}
