import { showValue } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';

const CODE_PAGES: Readonly<Record<string, string>> = {
  874: 'windows-874',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

/** The one spelling of an encoding's name: WHATWG's in lower case, or `utf-32le` or `utf-32be`. */
export function canonicalEncoding(action: string, label: string): string {
  const name = String(label).trim().toLowerCase();
  const bare = name.replace(/[-_ ]/g, '');
  const utf = /^utf(16|32)(le|be)?$/.exec(bare);
  if (utf) return `utf-${utf[1]}${utf[2] ?? 'le'}`;
  // Node does not know these two.
  if (bare === 'iso885916') return 'iso-8859-16';
  if (name === 'x-user-defined') return name;

  const page = /^(?:cp|ms|win|windows)(\d+)$/.exec(bare)?.[1];
  const alias = page ? (CODE_PAGES[page] ?? `cp${page}`) : name.replaceAll('_', '-');
  for (const spelling of [name, bare, alias]) {
    try {
      return new TextDecoder(spelling).encoding;
    } catch {
      // The next spelling may be a label.
    }
  }
  throw badInput('ERR_UNKNOWN_ENCODING', `${action}: ${showValue(label)} is no known encoding`);
}
