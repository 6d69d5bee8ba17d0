import { invalidArgument } from '../../core/checks/check.js';

/** Origins such as `https://example.com`: one, a list, or a test. */
export type Origins = string | readonly string[] | ((origin: string) => boolean);

/** The test for some origins. It refuses one that no browser would send, which could never match. */
export function originTest(action: string, origins: Origins): (origin: string) => boolean {
  if (typeof origins === 'function') return origins;
  const listed = [origins].flat();
  for (const entry of listed) {
    if (!/^[a-z-]+:\/\/[^/*A-Z]+$/.test(entry)) {
      throw invalidArgument(action, 'origin must be like https://example.com', entry);
    }
  }
  return (origin) => listed.includes(origin);
}
