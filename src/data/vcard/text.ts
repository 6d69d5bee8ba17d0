// The rules of vCard text that reading and writing share.
import type { VCardName } from './types.js';

const BACKSLASH = 0x5c;

export const NAME_PARTS = [
  'familyName',
  'givenName',
  'additionalNames',
  'honorificPrefixes',
  'honorificSuffixes',
] as const;

export const ADDRESS_PARTS = [
  'postOfficeBox',
  'extendedAddress',
  'street',
  'locality',
  'region',
  'postalCode',
  'country',
] as const;

/** The kind of media that a property holds, which its `mediaType` leaves out. */
export const mediaKind = (name: string): string =>
  name === 'KEY' ? 'application/' : name === 'SOUND' ? 'audio/' : 'image/';

/** The media subtypes of keys, by their names in version 3.0. */
export const KEY_TYPES: Readonly<Record<string, string>> = { PGP: 'pgp-keys', X509: 'pkix-cert' };

/** The type in which Samsung's phones keep a label. */
export const SAMSUNG_LABEL = /^X-CUSTOM\([^;:()"\n]*\)$/i;

export const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** Spaces, tabs and NUL padding. */
export function trimEnd(text: string): string {
  let end = text.length;
  for (; end > 0; end--) {
    const code = text.charCodeAt(end - 1);
    if (code !== 32 && code !== 9 && code !== 0) break;
  }
  return end === text.length ? text : text.slice(0, end);
}

export const trimStart = (text: string): string =>
  text !== '' && text.charCodeAt(0) <= 32 ? text.replace(/^[ \t]+/, '') : text;

export const trim = (text: string): string => trimEnd(trimStart(text));

/** Base64 without its layout. In a long picture, three searches are far quicker than one pattern. */
export const withoutSpaces = (text: string): string =>
  text.length < 256 || text.includes(' ') || text.includes('\t') || text.includes('\n')
    ? text.replace(/\s/g, '')
    : text;

export const escapeText = (text: string, special = /[\\,;]/g): string =>
  /[\\,;\n]/.test(text) ? text.replace(special, '\\$&').replaceAll('\n', '\\n') : text;

export function unescapeText(text: string): string {
  let plain = '';
  let start = 0;
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', at + 2)) {
    const next = text.charAt(at + 1);
    if (next === '' || !'\\,;:"nN'.includes(next)) continue;
    plain += text.slice(start, at) + (next === 'n' || next === 'N' ? '\n' : next);
    start = at + 2;
  }
  return start === 0 ? text : plain + text.slice(start);
}

export function splitUnescaped(text: string, separator: string): string[] {
  const parts: string[] = [];
  const wanted = separator.charCodeAt(0);
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === BACKSLASH) {
      i++;
    } else if (code === wanted) {
      parts.push(text.slice(start, i));
      start = i + 1;
    }
  }
  parts.push(text.slice(start));
  return parts;
}

export function joinName(name: VCardName): string {
  const { honorificPrefixes, givenName, additionalNames, familyName, honorificSuffixes } = name;
  const parts = [honorificPrefixes, givenName, additionalNames, familyName, honorificSuffixes];
  return parts.flat().filter(Boolean).join(' ');
}

const EXTENDED = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?$/;
const DATE =
  /^(\d{4}|-)-?(\d\d)-?(\d\d)(?:T(\d\d):?(\d\d)(?::?(\d\d))?(?:(Z)|([+-]\d\d):?(\d\d))?)?$/i;

/** Writes an ISO 8601 date or time with its separators, or without. Other text is left alone. */
export function respellDate(text: string, isBasic: boolean): string {
  if (!isBasic && EXTENDED.test(text)) return text;
  const [, year, month, day, hour, minute, second, utc = '', ...offset] = DATE.exec(text) ?? [];
  if (!year) return text;
  const [dash, colon] = isBasic ? ['', ''] : ['-', ':'];
  const join = (parts: string[]): string => parts.filter(Boolean).join(colon);
  const time = hour ? `T${join([hour, minute, second])}${utc.toUpperCase()}${join(offset)}` : '';
  return (year === '-' ? '--' : year + dash) + month + dash + day + time;
}
