import { invalidArgument } from '../checks/check.js';

export const REDACTED = '[Redacted]';

/** Says whether the value at a path of keys is to be hidden. */
export type Redactor = (path: readonly string[]) => boolean;

/** The keys of `a.b[*]["c.d"]`, in lower case. */
function keysOf(pattern: string): string[] {
  const matches =
    typeof pattern === 'string' ? [...pattern.matchAll(/\[(["'])(.*?)\1\]|[^.[\]]+/g)] : [];
  if (matches.length === 0) {
    throw invalidArgument('createLogger', 'redact must list keys or paths', pattern);
  }
  return matches.map((match) => (match[2] ?? match[0]).toLowerCase());
}

/** A pattern matches the end of a path, so that a secret is hidden however deep it lies. */
export function createRedactor(patterns: readonly string[]): Redactor | undefined {
  if (!Array.isArray(patterns)) {
    throw invalidArgument('createLogger', 'redact must be an array', patterns);
  }
  if (patterns.length === 0) return undefined;
  const reversed = patterns.map((pattern) => keysOf(pattern).reverse());
  return (path) => {
    const last = path.length - 1;
    const lastKey = path[last].toLowerCase();
    search: for (const keys of reversed) {
      if (keys.length > path.length || (keys[0] !== lastKey && keys[0] !== '*')) continue;
      for (let i = 1; i < keys.length; i++) {
        if (keys[i] !== '*' && keys[i] !== path[last - i].toLowerCase()) continue search;
      }
      return true;
    }
    return false;
  };
}
