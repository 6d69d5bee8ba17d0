import { invalidArgument } from '../../core/checks/check.js';
import { ACTION } from '../errors.js';
import type { TypeAcquisitionOptions } from '../types.js';

const MODULE_CDNS = [
  'cdn.jsdelivr.net',
  'cdn.skypack.dev',
  'deno.land',
  'esm.run',
  'esm.sh',
  'jsr.io',
  'raw.githubusercontent.com',
  'unpkg.com',
];

/** Makes the test of where URL imports may lead. JSR's files are URL imports too. */
export function hostFilter(
  jsrUrl: string,
  allowed: TypeAcquisitionOptions['allowedHosts'] = MODULE_CDNS,
): (url: URL) => boolean {
  const toOrigin = (host: string): string => {
    const url = /^https?:\/\//.test(host) ? host : `https://${host}`;
    if (URL.canParse(url) && !url.includes('*')) return new URL(url).origin;
    throw invalidArgument(ACTION, 'allowedHosts must hold hosts or origins', host);
  };
  const origins = typeof allowed === 'function' ? [] : [allowed].flat().map(toOrigin);
  const test = typeof allowed === 'function' ? allowed : (url: URL) => origins.includes(url.origin);
  return (url) =>
    /^https?:$/.test(url.protocol) &&
    !url.username &&
    !url.password &&
    (url.href.startsWith(`${jsrUrl}/`) || test(url));
}
