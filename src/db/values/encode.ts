import { toBytes } from '../../core/values/bytes.js';
import { isArrayBuffer, isBlob, isDate, isSet } from '../../core/values/kind.js';
import { unsendable } from '../errors.js';
import { dateText } from './date-text.js';
import { isNumberArray, toJsonText } from './json-text.js';
import { JsonScalar } from './json-scalars.js';
import { isSqlValue } from './wrappers.js';

/** A parameter as the protocol carries it. */
export type WireValue = string | Uint8Array | null;

/** What the server expects in a parameter's place. */
export type PlaceKind = 'json' | 'json[]' | 'bytes' | 'bytes[]' | 'other[]' | 'other';

/** A value whose form depends on its place, or that has yet to be read. */
export type Undecided = (kind: PlaceKind) => WireValue | Promise<WireValue>;

const LONE_SURROGATE = /\p{Surrogate}/u;

const isList = (value: unknown): value is Iterable<unknown> =>
  Array.isArray(value) || isSet(value) || isNumberArray(value);

const isPrimitive = (value: unknown): boolean => typeof value !== 'object' || value === null;

const holdsBlob = (value: unknown): boolean =>
  Array.isArray(value) ? value.some(holdsBlob) : isBlob(value);

async function readBlobs(value: unknown): Promise<unknown> {
  if (Array.isArray(value)) return Promise.all(value.map(readBlobs));
  return isBlob(value) ? new Uint8Array(await value.arrayBuffer()) : value;
}

export const hexOf = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex');

function arrayText(items: Iterable<unknown>, place: string, itemKind: PlaceKind): string {
  const texts = Array.from(items, (item) => {
    if (isList(item) && !(itemKind === 'bytes' && isNumberArray(item))) {
      return arrayText(item, place, itemKind);
    }
    if (isSqlValue(item) && item.sqlForm === 'array') {
      return arrayText(item.value as unknown[], place, itemKind);
    }
    const encoded = encode(item, place);
    const value = typeof encoded === 'function' ? (encoded(itemKind) as WireValue) : encoded;
    if (value === null) return 'NULL';
    if (typeof value !== 'string') return `"\\\\x${hexOf(value)}"`;
    return `"${value.replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${texts.join(',')}}`;
}

/** With `isSqlArray`, the SQL or the caller has ruled JSON out. */
function encodeList(items: unknown[], place: string, isSqlArray: boolean): WireValue | Undecided {
  if (isSqlArray && items.every(isPrimitive)) return arrayText(items, place, 'other');
  return (kind) => {
    if (kind === 'json' && !isSqlArray) return toJsonText(items, place);
    const itemKind = kind === 'json[]' ? 'json' : kind === 'bytes[]' ? 'bytes' : 'other';
    if (!holdsBlob(items)) return arrayText(items, place, itemKind);
    return readBlobs(items).then((read) => arrayText(read as unknown[], place, itemKind));
  };
}

function encodeAsJson(value: object, place: string): WireValue | Undecided {
  const text = toJsonText(value, place);
  // A URL or a decimal stands for its text, which only JSON wants in quotation marks.
  if (text?.startsWith('"')) return (kind) => (kind === 'json' ? text : JSON.parse(text));
  if (text !== '{}') return text;
  return (kind) => {
    if (!kind.endsWith('[]')) return text;
    throw unsendable(place, 'an object, where the statement takes an array');
  };
}

function encodeObject(value: object, place: string, isSqlArray: boolean): WireValue | Undecided {
  if (Array.isArray(value) || isSet(value)) return encodeList([...value], place, isSqlArray);
  if (isDate(value)) {
    if (Number.isNaN(value.getTime())) throw unsendable(place, 'an invalid Date');
    return dateText(value);
  }
  if (isNumberArray(value)) {
    return (kind) => {
      if (kind === 'bytes') return toBytes('query', value);
      return kind === 'json' ? toJsonText(value, place) : arrayText(value, place, 'other');
    };
  }
  if (ArrayBuffer.isView(value) || isArrayBuffer(value)) return toBytes('query', value);
  if (isSqlValue(value)) {
    if (value.sqlForm === 'list') throw unsendable(place, 'a spread(), which needs a $name');
    if (value.sqlForm === 'json') return toJsonText(value.value, place);
    return encodeList(value.value as unknown[], place, true);
  }
  if (value instanceof JsonScalar) {
    return (kind) => (kind === 'json' ? JSON.stringify(value.value) : value.value);
  }
  if (isBlob(value)) return () => readBlobs(value) as Promise<Uint8Array>;
  // The driver's own way for a class to say what it sends.
  const { toPostgres } = value as { toPostgres?: unknown };
  if (typeof toPostgres !== 'function') return encodeAsJson(value, place);
  const encodePart = (part: unknown): unknown => {
    const encoded = encode(part, place, true);
    return typeof encoded === 'function' ? encoded('other') : encoded;
  };
  const converted: unknown = toPostgres.call(value, encodePart);
  if (converted === value) throw unsendable(place, 'an object whose toPostgres gives itself');
  return encode(converted, place, true);
}

/** A value as the server takes it. What would arrive as something else is refused. */
export function encode(value: unknown, place: string, isSqlArray = false): WireValue | Undecided {
  switch (typeof value) {
    case 'string':
      if (!LONE_SURROGATE.test(value)) return value;
      throw unsendable(place, 'a string with half of a surrogate pair; use toWellFormed()');
    case 'number':
    case 'boolean':
    case 'bigint':
      return `${value}`;
    case 'undefined':
      return null;
    case 'object':
      return value === null ? null : encodeObject(value, place, isSqlArray);
    default:
      throw unsendable(place, `a ${typeof value}`);
  }
}
