// How each kind of value is read. A reader gives undefined for a value that its field cannot hold.
import { Params, type Wanted } from './params.js';
import { BASE64, unquote, type Property } from './property.js';
import * as rules from './text.js';
import type { VCard, VCardEntry, VCardMedia, VCardProperty, VCardValue } from './types.js';

const valueType = (pattern: RegExp): Wanted => ({ name: 'VALUE', pattern });
const [URI, TEXT, BINARY, DATE, OFFSET] = [
  /^ur[il]$/i,
  /^text$/i,
  /^(ur[il]|binary|inline)$/i,
  /^(date|timestamp)/i,
  /^(text|utc-offset)$/i,
].map(valueType);
const TYPES = { name: 'TYPE' };
const FIRST_CHOICE = { name: 'PREF', pattern: /^1$/ };
const SAMSUNG_LABEL = { name: 'TYPE', pattern: rules.SAMSUNG_LABEL, count: 1 };
const PHONETIC = { name: 'TYPE', pattern: /\bX-IRMC-N\b/i };
const MEDIA_TYPE = { name: 'MEDIATYPE' };
const FORMAT = { name: 'TYPE', pattern: /^(?!(home|work|pref)$)/i, count: 1 };
const OMITTED_YEAR = { name: 'X-APPLE-OMIT-YEAR' };

/** The parts of a name or address. Those that have no key are kept in their order. */
function readParts(property: Property, keys: readonly string[], firstList: number): object {
  const parts = property.split(';');
  const fields: Record<string, unknown> = {};
  for (let i = 0; i < keys.length && i < parts.length; i++) {
    if (parts[i] === '') continue;
    const value = i < firstList ? property.text(parts[i]) : property.list(property.items(parts[i]));
    if (value.length > 0) fields[keys[i]] = value;
  }
  if (parts.length <= keys.length) return fields;
  const extraParts = parts.slice(keys.length).map((part) => property.list(property.items(part)));
  while (extraParts.at(-1)?.length === 0) extraParts.pop();
  if (extraParts.length > 0) fields.extraParts = extraParts;
  return fields;
}

export const readName = (property: Property): object => readParts(property, rules.NAME_PARTS, 2);

export const readAddress = (property: Property): object =>
  readParts(property, rules.ADDRESS_PARTS, Infinity);

export const readText = (property: Property): string => property.text();

export const readValue = (property: Property): VCardValue => ({ value: property.text() });

/** The text in `X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=42=C3=BC=72=6F)`. */
function readSamsungLabel(property: Property, written: string): string {
  const [, settings, text] = /\(((?:(?:CHARSET|ENCODING)=[^,]*,)*)(.*)\)/i.exec(written)!;
  if (!/QUOTED-PRINTABLE/i.test(settings)) return text;
  const charset = /CHARSET=([^,]*)/i.exec(settings)?.[1];
  return text.replace(/[ -~]+/g, (ascii) => property.decode(unquote(ascii), true, charset));
}

/** Gives an entry what its TYPE says. */
export function addTypes(entry: VCardEntry, property: Property, labelKey: string): void {
  if (property.params.all.size === 0) return;
  const [samsung] = property.take(SAMSUNG_LABEL);
  let types = property.params.types.slice();
  property.take(TYPES);
  // Version 4.0 has PREF=1 where the others have a type.
  if (property.version === '4.0' && (property.takeIf(FIRST_CHOICE) || types.includes('pref'))) {
    types = [...types.filter((type) => type !== 'pref'), 'pref'];
  }
  if (types.length > 0) entry.types = types;
  const label = samsung && readSamsungLabel(property, samsung);
  if (label) Object.assign(entry, { [labelKey]: label, samsungLabel: true });
}

/** `VALUE=uri` stays among the parameters for as long as the writer should obey it. */
export function readPhone(property: Property): VCardValue {
  const text = property.text();
  const hasScheme = text[3] === ':' && /^tel/i.test(text);
  const isUri = hasScheme
    ? property.version === '4.0'
    : property.has(URI) && rules.SCHEME.test(text);
  property.take(TEXT);
  if (!isUri) property.take(URI);
  else if (!property.params.all.has('VALUE'))
    property.params = new Params(new Map([...property.params.all, ['VALUE', ['uri']]]));
  return { value: hasScheme ? rules.trim(text.slice(4)) : text };
}

export function readOrganization(property: Property): VCard['organization'] {
  const [name, ...units] = property.split(';').map((part) => property.text(part));
  while (units.at(-1) === '') units.pop();
  if (units.length === 0) return name ? { name } : {};
  return name ? { name, units } : { units };
}

function shortMediaType(name: string, written = ''): string {
  const [lower, kind] = [written.toLowerCase(), rules.mediaKind(name)];
  const type = lower.startsWith(kind) ? lower.slice(kind.length) : lower;
  const known = Object.keys(rules.KEY_TYPES).find((key) => rules.KEY_TYPES[key] === type);
  return known ?? type.toUpperCase();
}

export function readMedia(property: Property): VCardMedia | undefined {
  // Android's phonetic name is text, although it stands in SOUND.
  if (property.has(PHONETIC)) return undefined;
  const isBase64 = property.takeIf(BASE64);
  property.take(BINARY);
  const text = property.text();
  const [prefix = '', dataType] = /^data:([^;,]*);base64,/i.exec(text) ?? [];
  const named = dataType || (property.take(MEDIA_TYPE)[0] ?? property.take(FORMAT)[0]);
  const mediaType = shortMediaType(property.name, named);
  const format = mediaType ? { mediaType } : {};
  if (!isBase64 && !prefix) return text ? { uri: text, ...format } : format;
  const value = rules.withoutSpaces(text.slice(prefix.length));
  return value ? { value, encoding: 'b', ...format } : {};
}

export function readDate(property: Property): string {
  property.take(DATE);
  const date = rules.respellDate(property.text(), false);
  const omitted = property.params.all.get(OMITTED_YEAR.name);
  const hasNoYear = omitted?.every((year) => /^\d{4}$/.test(year) && date.startsWith(`${year}-`));
  return hasNoYear && property.takeIf(OMITTED_YEAR) ? `-${date.slice(4)}` : date;
}

export function readTimezone(property: Property): string {
  property.take(OFFSET);
  return property.text().replace(/^([+-]\d\d)(\d\d)$/, '$1:$2');
}

export function readGeo(property: Property): VCard['geo'] {
  const match = /^(?:geo:)?([+-]?\d{1,3}(?:\.\d+)?) *[;,] *([+-]?\d{1,3}(?:\.\d+)?)$/i.exec(
    property.text(),
  );
  return match ? { latitude: Number(match[1]) + 0, longitude: Number(match[2]) + 0 } : undefined;
}

export function readAgent(property: Property): VCard['agent'] {
  return { [property.takeIf(URI) ? 'uri' : 'value']: property.text() };
}

export function readClass(property: Property): string | undefined {
  return /^(PUBLIC|PRIVATE|CONFIDENTIAL)$/.exec(property.text().toUpperCase())?.[0];
}

/** The value as text, and escaped as in version 3.0 if writing that text would give something else. */
export function readUnknown(property: Property): VCardProperty {
  const { name } = property;
  if (property.has(BASE64)) return { name, value: rules.withoutSpaces(property.text()) };
  let raw = property.value;
  if (!property.isEscaped) {
    const parts = property.split(';').map((part) => property.items(part));
    const escape = (item: string): string => rules.escapeText(property.exact(item));
    raw = rules.trimEnd(parts.map((items) => items.map(escape).join(',')).join(';'));
  }
  const value = rules.unescapeText(raw);
  return rules.escapeText(value) === raw ? { name, value } : { name, value, raw };
}
