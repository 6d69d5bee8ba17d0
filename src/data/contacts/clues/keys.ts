// Each key is the same for the usual spellings of one value, and empty for a value that tells nothing.
import type { VCard, VCardAddress } from '../../vcard/types.js';
import { isDate } from '../../../core/values/kind.js';
import { respellDate } from '../../vcard/text.js';
import { wordsOf } from './person-name.js';

const STREET_WORDS =
  /^(?:st|street|str|strasse|rd|road|ave?|avenue|dr|drive|ln|lane|blvd|boulevard|ct|court|pl|place|way|apt|apartment|flat|unit|suite|ste|no)$/;
const LEGAL_FORMS =
  /^(?:the|inc|incorporated|ltd|limited|llc|llp|plc|co|company|corp|corporation|gmbh|ag|sa|bv)$/;

export function emailKey(written: string): string {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^mailto:|^[^<]*<|>$/g, '');
  const at = text.lastIndexOf('@');
  if (at < 1) return '';
  const [mailbox, domain] = [text.slice(0, at), text.slice(at + 1)];
  // Only Google is known to ignore dots, and what follows a plus sign.
  const isGoogle = domain === 'gmail.com' || domain === 'googlemail.com';
  return isGoogle ? `${mailbox.replace(/\+.*|\./g, '')}@gmail.com` : text;
}

/** The house and its street. The town is compared apart, since it is often left out. */
export function streetKey({ street, extendedAddress, postOfficeBox }: VCardAddress): string {
  const line = (street || extendedAddress || postOfficeBox || '').split(
    /[\n,](?<=\p{L}.{0,9})/u,
  )[0];
  const words = wordsOf(line.slice(0, 200)).map((word) =>
    word.replace(/(?<=...)str(?:asse)?$/, ''),
  );
  const short = words.map((word) => (/^(?:north|south|east|west)$/.test(word) ? word[0] : word));
  return short
    .filter((word) => !STREET_WORDS.test(word))
    .sort()
    .join(' ');
}

export const postalKey = ({ postalCode = '' }: VCardAddress): string =>
  postalCode.toLowerCase().replace(/(?<=^\d{5})-\d{4}$|[\s-]/g, '');

export const firmKey = ({ organization }: VCard): string =>
  wordsOf(organization?.name ?? '')
    .filter((word) => !LEGAL_FORMS.test(word))
    .join('');

/** A date as `1990-05-17` or `--05-17`, or as it is written if it is neither. */
export function dateKey(date: Date | string | undefined): string {
  const text = isDate(date) ? (date.toJSON() ?? '') : respellDate(date ?? '', false);
  return /^(?:\d{4}|-)-\d\d-\d\d/.exec(text)?.[0].replace(/^(?:1604|0000|1900)/, '-') ?? text;
}
