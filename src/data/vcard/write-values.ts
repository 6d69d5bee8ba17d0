// How each kind of value is written. A writer gives undefined for a value that needs no line.
import { invalidArgument } from '../../core/checks/check.js';
import { plainDecimal } from '../../core/syntax/notation.js';
import { isDate } from '../../core/values/kind.js';
import { getOwn } from '../../core/values/record.js';
import * as rules from './text.js';
import type { VCard, VCardAddress, VCardMedia, VCardName, VCardValue } from './types.js';
import type { Value } from './write-line.js';

export type ValueWriter<Field> = (
  field: Field,
  version: VCard['version'],
  name: string,
) => Value | undefined;

type Writer<Key extends keyof VCard> = ValueWriter<NonNullable<VCard[Key]>>;

export const writeText = (text: unknown): Value => ({ parts: [text] });
export const writeBare = (text: unknown): Value => ({ parts: [text], isBare: true });
export const writeTextEntry = ({ value }: VCardValue): Value => writeText(value);
export const writeBareEntry = ({ value }: VCardValue): Value => writeBare(value);

/** The reader takes `tel:` off a number, and leaves `VALUE=uri` among its parameters. */
export const writePhone: ValueWriter<VCardValue> = ({ value, params }, version) => {
  const isTelUri = params && /^uri$/i.test(`${params.VALUE}`) && !rules.SCHEME.test(value);
  if (!isTelUri) return writeBare(value);
  const isValid = version === '4.0' && /^[!-~]+$/.test(value);
  return isValid ? writeBare(`tel:${value}`) : { ...writeBare(value), staleParam: 'VALUE' };
};

export const writeUid: Writer<'uid'> = (uid, version) =>
  version === '4.0' ? writeBare(uid) : writeText(uid);

export const writeList = (items: string[]): Value | undefined =>
  items.length > 0 ? { parts: [items] } : undefined;

const writeParts = (parts: unknown[], extraParts: unknown[] | undefined): Value => ({
  parts: extraParts ? [...parts, ...extraParts] : parts,
});

export const writeName = (name: VCardName): Value =>
  writeParts(
    rules.NAME_PARTS.map((key) => name[key]),
    name.extraParts,
  );

export const writeAddress = (address: VCardAddress): Value =>
  writeParts(
    rules.ADDRESS_PARTS.map((key) => address[key]),
    address.extraParts,
  );

export const writeOrganization: Writer<'organization'> = ({ name, units }) =>
  name || units?.length ? { parts: ([name] as unknown[]).concat(units ?? []) } : undefined;

function writeUri(uri: string, version: VCard['version'], params?: Value['params']): Value {
  return { ...writeBare(uri), params: { VALUE: version === '2.1' ? 'URL' : 'uri', ...params } };
}

export const writeAgent: Writer<'agent'> = ({ uri, value }, version) => {
  if (uri || (uri === '' && value == null)) return writeUri(uri, version);
  return value == null ? undefined : writeText(value);
};

function longMediaType(name: string, type: string): string {
  const subtype = getOwn(rules.KEY_TYPES, type.toUpperCase()) ?? type.toLowerCase();
  return subtype.includes('/') ? subtype : rules.mediaKind(name) + subtype;
}

export const writeMedia: ValueWriter<VCardMedia> = ({ uri, value, mediaType }, version, name) => {
  if (!uri && !value) return undefined;
  const TYPE = mediaType || undefined;
  const base64 = typeof value === 'string' ? rules.withoutSpaces(value) : value;
  if (version === '4.0') {
    const MEDIATYPE = TYPE && longMediaType(name, `${TYPE}`);
    if (uri) return { ...writeBare(uri), params: { MEDIATYPE } };
    const prefix = `data:${MEDIATYPE?.replace(/[;,]/g, '') ?? ''};base64,`;
    return writeBare(typeof base64 === 'string' ? prefix + base64 : base64);
  }
  if (!uri) return { ...writeBare(base64), params: { ENCODING: 'b', TYPE } };
  // Version 3.0 lets a key be text, but not a link.
  if (name === 'KEY') return { parts: [uri], hasNoCharset: true, params: { TYPE } };
  return writeUri(uri, version, { TYPE });
};

export const writeDate: ValueWriter<Date | string> = (date, version, name) => {
  if (isDate(date)) {
    const iso = date.toJSON() as string | null;
    if (iso?.length !== 24) {
      throw invalidArgument('formatVCard', `${name} must be in the years 0 to 9999`, iso);
    }
    date = name === 'REV' ? `${iso.slice(0, 19)}Z` : iso.slice(0, 10);
  }
  const isBasic = version !== '3.0' && typeof date === 'string';
  return writeBare(isBasic ? rules.respellDate(date, true) : date);
};

export const writeTimezone: Writer<'timezone'> = (zone, version) => {
  if (!/^[+-]\d\d:\d\d$/.test(zone)) {
    return { parts: [zone], params: { VALUE: version === '3.0' ? 'text' : undefined } };
  }
  const params = { VALUE: version === '4.0' ? 'utc-offset' : undefined };
  return { ...writeBare(version === '3.0' ? zone : zone.replace(':', '')), params };
};

export const writeGeo: Writer<'geo'> = ({ latitude, longitude }, version) => {
  const degrees = [latitude, longitude].map((x) => {
    if (typeof x !== 'number' || !(Math.abs(x) < 1000)) {
      throw invalidArgument('formatVCard', 'geo must have a latitude and longitude in degrees', x);
    }
    return plainDecimal(x);
  });
  return writeBare((version === '4.0' ? 'geo:' : '') + degrees.join(version === '3.0' ? ';' : ','));
};
