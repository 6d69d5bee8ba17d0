import { invalidArgument } from '../../core/checks/check.js';
import { badInput } from '../../core/errors/common.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { isArrayBuffer, isDate, isMap, isPromise, isSet } from '../../core/values/kind.js';

/** A parameter whose form has been chosen with {@link json}, {@link sqlArray} or {@link spread}. */
export interface SqlValue {
  /** How it is sent. */
  readonly sqlForm: 'json' | 'array' | 'list';
  /** What is sent. */
  readonly value: unknown;
}

// A symbol, so that no parsed request body can pass for a wrapper.
const MARK = /* @__PURE__ */ Symbol.for('sundrykit.sqlValue');

const wrap = (sqlForm: SqlValue['sqlForm'], value: unknown): SqlValue =>
  ({ [MARK]: true, sqlForm, value }) as SqlValue;

function toArray(action: string, items: Iterable<unknown>): unknown[] {
  if (typeof items === 'object' && items?.[Symbol.iterator]) return [...items];
  throw invalidArgument(action, 'items must be an array or other iterable', typeof items);
}

/** Sends a value as JSON, even a string, an array or `null`. */
export function json(value: unknown): SqlValue {
  return wrap('json', value);
}

/** Sends items as one SQL array, even inside `IN (…)` or `ARRAY[…]`. */
export function sqlArray(items: Iterable<unknown>): SqlValue {
  return wrap('array', toArray('sqlArray', items));
}

/** Sends items as `$1, $2, …` wherever the name stands. Arrays among them become `($1, $2)`. */
export function spread(items: Iterable<unknown>): SqlValue {
  return wrap('list', toArray('spread', items));
}

export function isSqlValue(value: unknown): value is SqlValue {
  return typeof value === 'object' && value !== null && MARK in value;
}

export function unsendable(place: string, what: string): SundryError {
  return badInput('ERR_INVALID_PARAMETER', `query: ${place} is ${what}`, { parameter: place });
}

export function toJsonText(value: unknown, place: string): string | null {
  try {
    return JSON.stringify(value) ?? null;
  } catch {
    throw unsendable(place, 'an object that JSON cannot hold, with a bigint or a cycle');
  }
}

/** A value as the driver takes it. What would arrive as something else is refused. */
export function toDriverValue(value: unknown, place: string): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') {
    throw unsendable(place, `a ${typeof value}`);
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (isDate(value)) {
    if (Number.isNaN(value.getTime())) throw unsendable(place, 'an invalid Date');
    return value;
  }
  if (Array.isArray(value) || isSet(value)) {
    return Array.from(value, (item) => toDriverValue(item, place));
  }
  if (isSqlValue(value)) {
    if (value.sqlForm === 'list') throw unsendable(place, 'a spread(), which needs a $name');
    return (value.sqlForm === 'json' ? toJsonText : toDriverValue)(value.value, place);
  }
  if (isArrayBuffer(value)) return new Uint8Array(value);
  if (isMap(value)) throw unsendable(place, 'a Map; convert it with Object.fromEntries');
  if (isPromise(value)) throw unsendable(place, 'a promise; await it first');
  // The driver's own way for a class to say what it sends.
  if (typeof (value as { toPostgres?: unknown }).toPostgres === 'function') return value;
  return toJsonText(value, place);
}
