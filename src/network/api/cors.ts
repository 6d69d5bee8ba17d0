import { invalidArgument } from '../../core/checks/check.js';
import type { Middleware } from './types.js';

/** Options for {@link cors}. */
export interface CorsOptions {
  /** The origins whose pages may call, such as `https://example.com`, or a test. @defaultValue '*' */
  readonly origin?: string | readonly string[] | ((origin: string) => boolean);
  /** The methods that they may use. By default, any. */
  readonly methods?: readonly string[];
  /** The headers that they may send. By default, any. */
  readonly headers?: readonly string[];
  /** The response headers that they may read, besides `Retry-After` and the standard few. */
  readonly expose?: readonly string[];
  /** Whether they may send cookies. It cannot go with the origin `*`. */
  readonly credentials?: boolean;
  /** How long a browser may keep the answer to a preflight. @defaultValue 600 */
  readonly maxAgeSeconds?: number;
}

/** Middleware that lets pages of other origins call. Put it first, so that errors carry it too. */
export function cors(options: CorsOptions = {}): Middleware {
  const { origin = '*', methods, headers, expose = [], credentials, maxAgeSeconds = 600 } = options;
  const listed = typeof origin === 'function' ? [] : [origin].flat();
  const isOpen = listed.includes('*');
  for (const entry of listed) {
    if (entry === '*' ? credentials : !/^[a-z-]+:\/\/[^/*A-Z]+$/.test(entry)) {
      const rule = 'origin must be like https://example.com, or * without credentials';
      throw invalidArgument('cors', rule, entry);
    }
  }
  const allows = typeof origin === 'function' ? origin : (name: string) => listed.includes(name);

  return ({ method, header, response }, next) => {
    const set = (name: string, value: unknown): unknown =>
      value !== undefined && response.headers.set(`access-control-${name}`, `${value}`);
    const caller = header('origin');
    const asked = method === 'OPTIONS' && caller && header('access-control-request-method');
    if (!isOpen) response.headers.append('vary', 'Origin');
    if (isOpen || (caller && allows(caller))) {
      set('allow-origin', isOpen ? '*' : caller);
      set('allow-credentials', credentials || undefined);
      if (asked) {
        set('allow-methods', methods ?? asked);
        set('allow-headers', headers ?? header('access-control-request-headers'));
        set('max-age', maxAgeSeconds);
      } else {
        set('expose-headers', ['Retry-After', ...expose]);
      }
    }
    return asked ? undefined : next();
  };
}
