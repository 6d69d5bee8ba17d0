// How each kind of value is read. A reader gives undefined for a value that its field cannot hold.
import type { Property } from './property.js';
import * as rules from './text.js';
import type { VCard, VCardMedia, VCardValue } from './types.js';

/** Drops the fields that are undefined, empty text or an empty list. */
export function withoutBlanks<T extends object>(fields: T): T {
  const isBlank = (value: unknown): boolean =>
    value === undefined || (value as string).length === 0;
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value))) as T;
}

/** The parts of a name or address. Those that have no key are kept in their order. */
function readParts(property: Property, keys: readonly string[], firstList: number): object {
  const parts = property.split(';');
  while (parts.at(-1) === '') parts.pop();
  const entries = keys.map((key, i) => {
    const part = parts[i] ?? '';
    return [key, i < firstList ? property.text(part) : property.list(property.items(part))];
  });
  const extraParts = parts.slice(keys.length).map((part) => property.list(property.items(part)));
  while (extraParts.at(-1)?.length === 0) extraParts.pop();
  return withoutBlanks({ ...(Object.fromEntries(entries) as object), extraParts });
}

export const readName = (property: Property): object => readParts(property, rules.NAME_PARTS, 2);

export const readAddress = (property: Property): object =>
  readParts(property, rules.ADDRESS_PARTS, Infinity);

export const readText = (property: Property): string => property.text();

export const readValue = (property: Property): VCardValue => ({ value: property.text() });

export function readTypes(property: Property): string[] {
  const written = property.take('TYPE').flatMap((value) => value.toLowerCase().split(','));
  const types = new Set(written.map(rules.trim).filter(Boolean));
  // Version 4.0 has PREF=1 where the others have a type.
  if (property.version === '4.0') {
    const hasType = types.delete('pref');
    if (property.takeIf('PREF', /^1$/) || hasType) types.add('pref');
  }
  return [...types];
}

export function readPhone(property: Property): VCardValue {
  property.take('VALUE', /^(uri|text)$/i);
  return { value: rules.trim(property.text().replace(/^tel:/i, '')) };
}

export function readOrganization(property: Property): VCard['organization'] {
  const [name, ...units] = property.split(';').map((part) => property.text(part));
  while (units.at(-1) === '') units.pop();
  return withoutBlanks({ name, units });
}

function shortMediaType(name: string, written = ''): string {
  const type = written.toLowerCase().replace(new RegExp(`^${rules.mediaKind(name)}`), '');
  const known = Object.keys(rules.KEY_TYPES).find((key) => rules.KEY_TYPES[key] === type);
  return known ?? type.toUpperCase();
}

export function readMedia(property: Property): VCardMedia | undefined {
  // Android's phonetic name is text, although it stands in SOUND.
  if (/\bX-IRMC-N\b/i.test(String(property.extras().params?.TYPE))) return undefined;
  const isBase64 = property.takeIf('ENCODING', /^(b|base64)$/i);
  property.take('VALUE', /^(ur[il]|binary|inline)$/i);
  const text = property.text();
  const [prefix = '', dataType] = /^data:([^;,]*);base64,/i.exec(text) ?? [];
  const named =
    dataType ||
    (property.take('MEDIATYPE')[0] ?? property.take('TYPE', /^(?!(home|work|pref)$)/i, 1)[0]);
  const mediaType = shortMediaType(property.name, named);
  if (!isBase64 && !prefix) return withoutBlanks({ uri: text, mediaType });
  const value = text.slice(prefix.length).replace(/\s/g, '');
  return value ? withoutBlanks({ value, encoding: 'b' as const, mediaType }) : {};
}

export function readDate(property: Property): string {
  property.take('VALUE', /^(date|timestamp)/i);
  const date = rules.respellDate(property.text(), false);
  const year = /^\d{4}(?=-)/.exec(date)?.[0];
  const hasNoYear = year && property.takeIf('X-APPLE-OMIT-YEAR', new RegExp(`^${year}$`));
  return hasNoYear ? `-${date.slice(4)}` : date;
}

export function readTimezone(property: Property): string {
  property.take('VALUE', /^(text|utc-offset)$/i);
  return property.text().replace(/^([+-]\d\d)(\d\d)$/, '$1:$2');
}

export function readGeo(property: Property): VCard['geo'] {
  const match = /^(?:geo:)?([+-]?\d{1,3}(?:\.\d+)?) *[;,] *([+-]?\d{1,3}(?:\.\d+)?)$/i.exec(
    property.text(),
  );
  return match ? { latitude: Number(match[1]) + 0, longitude: Number(match[2]) + 0 } : undefined;
}

export function readAgent(property: Property): VCard['agent'] {
  return { [property.takeIf('VALUE', /^ur[il]$/i) ? 'uri' : 'value']: property.text() };
}

export function readClass(property: Property): string | undefined {
  return /^(PUBLIC|PRIVATE|CONFIDENTIAL)$/.exec(property.text().toUpperCase())?.[0];
}

/** The value as text, and escaped as in version 3.0 if it has separators that text would lose. */
export function readUnknown(property: Property): { value: string; raw?: string } {
  if (/^b(ase64)?$/i.test(String(property.extras().params?.ENCODING))) {
    return { value: property.text().replace(/\s/g, '') };
  }
  const parts = property.split(';').map((part) => property.items(part));
  const escape = (item: string): string => rules.escapeText(property.exact(item));
  const raw = rules.trimEnd(parts.map((items) => items.map(escape).join(',')).join(';'));
  return { value: rules.unescapeText(raw), ...(parts.flat().length > 1 && { raw }) };
}
