import { invalidArgument } from '../../core/checks/check.js';

/** A parameter whose form has been chosen with {@link json}, {@link sqlArray} or {@link spread}. */
export interface SqlValue {
  /** How it is sent. */
  readonly sqlForm: 'json' | 'array' | 'list';
  /** What is sent. */
  readonly value: unknown;
}

// Symbols, so that no parsed request body can pass for a wrapper or for SQL.
const MARK = /* @__PURE__ */ Symbol.for('sundrykit.sqlValue');
export const FRAGMENT = /* @__PURE__ */ Symbol.for('sundrykit.sqlFragment');

const wrap = (sqlForm: SqlValue['sqlForm'], value: unknown): SqlValue =>
  ({ [MARK]: true, sqlForm, value }) as SqlValue;

export function toArray<T>(action: string, items: Iterable<T>): T[] {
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
