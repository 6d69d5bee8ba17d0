import { invalidArgument } from '../../core/checks/check.js';

/** A service's URL without its last slash. In a page it may be relative. */
export function baseUrl(action: string, url: string | URL): string {
  const page = globalThis.location?.href;
  const href = URL.canParse(url, page) ? new URL(url, page).href : '';
  if (/^https?:\/\/[^/@]+\/[^?#]*$/.test(href)) return href.replace(/\/$/, '');
  const rule = 'the URL must be http or https, without a password or a query';
  throw invalidArgument(action, rule, `${url}`.replace(/[^/]*@|\?.*/g, '…'));
}
