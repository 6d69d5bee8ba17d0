import { isBlob, isDate, isError, isMap, isPromise, isSet } from '../../core/values/kind.js';
import { isPlainObject } from '../../core/values/record.js';
import { unsendable } from '../errors.js';
import { FRAGMENT, isSqlValue } from './wrappers.js';

const BOXES = ['[object String]', '[object Number]', '[object Boolean]'];

/** Says what an object is, if JSON would show it as `{}` or lose its content in another way. */
function describeIfOpaque(value: object): string | undefined {
  if (Array.isArray(value)) return undefined;
  if (FRAGMENT in value) return 'a sql`…` fragment; put it in another, or in sql.join';
  if (isMap(value)) return 'a Map; convert it with Object.fromEntries';
  if (isPromise(value)) return 'a promise; await it first';
  if (isBlob(value) || ArrayBuffer.isView(value)) return 'bytes, which JSON cannot hold';
  // An iterator is not read here, since a retried transaction would find it empty.
  if (Symbol.iterator in value && 'next' in value) {
    return 'an iterator; make an array of it with [...items]';
  }
  if (Symbol.asyncIterator in value) return 'a stream; read it first';
  if (isPlainObject(value) || BOXES.includes({}.toString.call(value))) return undefined;
  const isOpaque = isError(value) || Object.keys(value).length === 0;
  return isOpaque
    ? `an object of the class ${value.constructor?.name}, whose content JSON cannot show; convert it, or give it toJSON or toPostgres`
    : undefined;
}

/** As `JSON.stringify`, but a Set is an array, and what would arrive as something else is refused. */
export function toJsonText(root: unknown, place: string): string | null {
  let problem: string | undefined;
  let isRoot = true;

  function check(this: Record<string, unknown>, key: string, value: unknown): unknown {
    let what: string | undefined;
    if (typeof value === 'number') {
      if (!Number.isFinite(value)) what = `${value}, which JSON cannot hold`;
    } else if (value === null) {
      if (isDate(this[key])) what = 'an invalid Date';
    } else if (typeof value === 'object') {
      if (isSqlValue(value)) value = value.value;
      if (isSet(value) || isNumberArray(value)) value = [...value];
      else if (typeof value === 'object' && value) what = describeIfOpaque(value);
    } else if (isRoot && (typeof value === 'function' || typeof value === 'symbol')) {
      what = `a ${typeof value}`;
    }
    if (what) problem ??= isRoot ? what : `an object that holds ${what}`;
    isRoot = false;
    return problem ? undefined : value;
  }

  let text: string | undefined;
  try {
    text = JSON.stringify(root, check);
  } catch {
    problem ??= 'an object that JSON cannot hold, with a bigint or a cycle';
  }
  if (problem) throw unsendable(place, problem);
  return text ?? null;
}

/** A typed array that may mean numbers. `Uint8Array` and `DataView` always mean bytes. */
export function isNumberArray(value: unknown): value is ArrayBufferView & Iterable<number> {
  if (!ArrayBuffer.isView(value)) return false;
  const kind = (value as Uint8Array)[Symbol.toStringTag] as string;
  return kind !== 'Uint8Array' && kind !== 'DataView';
}
