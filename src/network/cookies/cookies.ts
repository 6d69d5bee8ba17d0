import { invalidArgument } from '../../core/checks/check.js';
import type { RequestContext } from '../api/types.js';

/** The attributes of a cookie. */
export interface CookieOptions {
  /** The milliseconds that it lasts. By default it ends with the browser's session. */
  readonly maxAge?: number;
  /** When it ends, in place of `maxAge`. */
  readonly expires?: Date;
  /** The path under which it is sent. @defaultValue '/' */
  readonly path?: string;
  /** A domain whose subdomains get it too. By default only this host does. */
  readonly domain?: string;
  /** Whether it is hidden from the page's scripts. @defaultValue true */
  readonly httpOnly?: boolean;
  /** Whether it needs HTTPS. By default it does, unless the request is to `http://localhost` or the like. */
  readonly secure?: boolean;
  /** Whether requests from other sites carry it. @defaultValue 'lax' */
  readonly sameSite?: 'strict' | 'lax' | 'none';
  /** Whether an embedded page has one for each site that embeds it. */
  readonly partitioned?: boolean;
}

/** The cookies of a request and of its response. */
export interface Cookies {
  /** The value that the request carries, decoded. */
  get(name: string): string | undefined;
  /** Sets a cookie. The value may be any text. */
  set(name: string, value: string, options?: CookieOptions): void;
  /** Removes a cookie. Give it the `path` and `domain` that it was set with. */
  delete(name: string, options?: CookieOptions): void;
}

function findCookie(header: string, name: string): string | undefined {
  for (const pair of header.split(';')) {
    const equals = pair.indexOf('=');
    if (equals < 0 || pair.slice(0, equals).trim() !== name) continue;
    const value = pair
      .slice(equals + 1)
      .trim()
      .replace(/^"(.*)"$/, '$1');
    try {
      return decodeURIComponent(value);
    } catch {
      // Another program has set it, and its percent sign is just that.
      return value;
    }
  }
  return undefined;
}

function formatCookie(
  name: string,
  value: string,
  options: CookieOptions,
  isLocal: boolean,
): string {
  const { maxAge, expires, path = '/', domain, httpOnly = true, sameSite = 'lax' } = options;
  const isHostOnly = /^__host-/i.test(name);
  const needsSecure = sameSite === 'none' || options.partitioned || /^__(host|secure)-/i.test(name);
  const { secure = needsSecure || !isLocal } = options;
  const pair = `${name}=${encodeURIComponent(value)}`;
  const isValid = {
    name: /^[\w!#$%&'*+.^`|~-]+$/.test(name),
    value: typeof value === 'string',
    size: pair.length <= 4096,
    path: isHostOnly ? path === '/' : /^\/[!-:<-~]*$/.test(path),
    domain: !domain || (!isHostOnly && /^[\w.-]+$/.test(domain)),
    sameSite: /^(strict|lax|none)$/i.test(sameSite),
    maxAge: isFinite(maxAge ?? 0),
    expires: isFinite(+(expires ?? 0)),
    secure: secure || !needsSecure,
  };
  for (const [part, isRight] of Object.entries(isValid)) {
    // Browsers drop such a cookie without a word. The value may be a secret, so it is not shown.
    if (!isRight) throw invalidArgument('cookies', `a cookie must have a valid ${part}`, name);
  }
  return [
    pair,
    maxAge === undefined
      ? expires && `Expires=${expires.toUTCString()}`
      : `Max-Age=${Math.ceil(maxAge / 1000)}`,
    domain && `Domain=${domain}`,
    `Path=${path}`,
    httpOnly && 'HttpOnly',
    secure && 'Secure',
    options.partitioned && 'Partitioned',
    `SameSite=${sameSite[0].toUpperCase()}${sameSite.slice(1)}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export function createCookies({ header, origin, response }: RequestContext): Cookies {
  // A proxy on the same machine may name it as the host, though the browser is elsewhere.
  const isLocal =
    /^http:\/\/(localhost|127[.\d]+|\[::1\])(:|$)/.test(origin) &&
    header('x-forwarded-proto') !== 'https';
  const set: Cookies['set'] = (name, value, options = {}) =>
    response.headers.append('set-cookie', formatCookie(name, value, options, isLocal));
  return {
    get: (name) => findCookie(header('cookie') ?? '', name),
    set,
    delete: (name, options) => set(name, '', { ...options, maxAge: 0 }),
  };
}
