import { SundryError } from '../../core/errors/sundry-error.js';
import { noop } from '../../promise/thenable.js';
import type { Fetch } from '../http/options.js';

const MAX_REDIRECTS = 20;

/** A browser hides the status of a redirect that it was told not to follow. */
export const isRedirect = ({ status, type }: Response): boolean =>
  [301, 302, 303, 307, 308].includes(status) || type === 'opaqueredirect';

/** The request that a redirect asks for, as the Fetch standard has it. */
function redirected(init: RequestInit, status: number): RequestInit {
  const { method = 'GET' } = init;
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
  if (!becomesGet) return init;
  const headers = [...new Headers(init.headers)].filter(([name]) => !name.startsWith('content-'));
  return { ...init, method: 'GET', body: undefined, headers };
}

/** Makes an API's `fetch` follow its own redirects. One that leads elsewhere is given as it is. */
export function inProcess(fetch: Fetch): Fetch {
  return async (url, init) => {
    for (let count = 0; count <= MAX_REDIRECTS; count++) {
      const response = await fetch(url, init);
      const location = isRedirect(response) && response.headers.get('location');
      if (!location || init.redirect === 'manual') return response;
      const next = new URL(location, url);
      if (next.origin !== new URL(url).origin) return response;
      response.body?.cancel().catch(noop);
      [url, init] = [next.href, redirected(init, response.status)];
    }
    const message = `${init.method} ${url.split('?')[0]} failed: redirect count exceeded`;
    throw new SundryError('ERR_NETWORK', message, { status: 'UNAVAILABLE' });
  };
}
