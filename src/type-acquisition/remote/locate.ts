import { showValue } from '../../core/checks/check.js';
import { badResponse } from '../../network/http/errors.js';
import { failure } from '../errors.js';
import type { Scan } from '../scan.js';
import type { Walk } from '../walk.js';
import { extensionOf, pathOf } from './paths.js';

/** The file that has the types of a URL. */
export interface RemoteFile {
  readonly url: URL;
  readonly path: string;
  readonly text: string;
  readonly scan: Scan;
}

const MAX_HOPS = 10;

export function parseUrl(specifier: string, base?: URL): URL {
  if (!URL.canParse(specifier, base)) {
    throw failure('ERR_BAD_SPECIFIER', `${showValue(specifier)} is not a URL`);
  }
  return Object.assign(new URL(specifier, base), { hash: '' });
}

/** Follows a URL's redirects, its `X-TypeScript-Types` and what a script says of its own types. */
export async function locate(walk: Walk, start: URL, isTypes = false): Promise<RemoteFile> {
  const allowed = (url: URL): URL => {
    if (walk.settings.allowsHost(url)) return url;
    const message = `${url.protocol}//${url.host} is not among the allowedHosts`;
    throw failure('ERR_HOST_NOT_ALLOWED', message);
  };
  for (let url = start, hops = 0; hops <= MAX_HOPS; hops++) {
    const download = await walk.downloads.get(allowed(url).href, 'remote');
    url = allowed(parseUrl(download.url));
    if (download.location) {
      url = parseUrl(download.location, url);
      continue;
    }
    let types = isTypes ? undefined : download.types;
    if (!types) {
      const extension = extensionOf(url, download.contentType, isTypes);
      if (!extension) throw failure('ERR_NO_TYPES', `${url.origin}${url.pathname} is not a module`);
      const path = pathOf(url, extension);
      const scan = walk.scan(download, path);
      types = isTypes ? undefined : scan.selfTypes;
      if (!types) return { url, path, text: download.text, scan };
    }
    url = parseUrl(types, url);
    isTypes = true;
  }
  throw badResponse(`${start.origin}${start.pathname} redirects too many times`);
}
