import { toFileName } from '../specifier.js';

/** No package can have this name, and yet a bare specifier reaches it. */
export const REMOTE_ROOT = '/node_modules/_remote';

const EXTENSION = /(\.d)?\.[cm]?ts$|\.[cm]?js$|\.[jt]sx$|\.json$/;

/** How to read a file. Servers label `.ts` as video or plain text, so its name counts too. */
export function extensionOf(url: URL, contentType: string, isTypes: boolean): string | undefined {
  const named = EXTENSION.exec(url.pathname)?.[0];
  if (/html/i.test(contentType)) return undefined;
  if (/javascript|ecmascript/i.test(contentType) && !isTypes) {
    return named?.match(/js$|jsx|^\.d/) ? named : '.js';
  }
  if (named) return named;
  return isTypes ? '.d.ts' : /typescript/i.test(contentType) ? '.ts' : undefined;
}

/** The folder or file of a URL. Two URLs never share one. */
export function pathOf(url: URL, extension = ''): string {
  const host = url.protocol === 'https:' ? url.host : `http:${url.host}`;
  const segments = [host, ...url.pathname.split('/').slice(1)];
  segments.push(segments.pop()! + url.search);
  const path = `${REMOTE_ROOT}/${segments.map(toFileName).join('/')}`;
  // A package.json would change how its neighbours resolve.
  const keepsName = path.endsWith(extension) && !path.endsWith('/package.json');
  return keepsName ? path : `${path}!${extension}`;
}

export function relativePath(from: string, to: string): string {
  const [source, target] = [from.split('/').slice(0, -1), to.split('/')];
  let shared = 0;
  while (shared < source.length && source[shared] === target[shared]) shared++;
  return ('../'.repeat(source.length - shared) || './') + target.slice(shared).join('/');
}
