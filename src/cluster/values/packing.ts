// Structured cloning drops an error's class, code and details, so errors travel as plain records.
import { builtInError } from '../../core/errors/built-in.js';
import { SundryError, type ErrorCode } from '../../core/errors/sundry-error.js';
import { isError, isMap, isSet } from '../../core/values/kind.js';
import { setOwn } from '../../core/values/record.js';
import { hasFields, isObject } from './survey.js';

type Fields = Record<string, unknown>;

/** A value whose errors are records, and those records. Cloning keeps their identity. */
export type Packed = [value: unknown, errors: Map<object, string>];

/** A deep copy, in which `swap` may give an object a stand-in and the fields to put on that. */
function copy(root: unknown, swap: (value: object) => [object, Fields] | undefined): unknown {
  const copies = new Map<object, object>();
  function visit(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (copies.has(value)) return copies.get(value);
    if (isMap(value)) {
      const map = new Map();
      copies.set(value, map);
      for (const [key, item] of value) map.set(visit(key), visit(item));
      return map;
    }
    if (isSet(value)) {
      const set = new Set();
      copies.set(value, set);
      for (const item of value) set.add(visit(item));
      return set;
    }
    const swapped = swap(value);
    if (!swapped && !hasFields(value)) return value;
    const [target, fields] = swapped ?? [Array.isArray(value) ? Array(value.length) : {}, value];
    copies.set(value, target);
    for (const [key, item] of Object.entries(fields)) setOwn(target as Fields, key, visit(item));
    return target;
  }
  return visit(root);
}

function canSend(value: unknown): boolean {
  try {
    structuredClone(copy(value, (item) => (isError(item) ? [{}, {}] : undefined)));
    return true;
  } catch {
    return false;
  }
}

/** An error may hold a socket or a function. It must still arrive, so such a field is left out. */
function sendableFields(error: Error): Fields {
  const keys = new Set(['name', 'message', 'stack', ...Object.getOwnPropertyNames(error)]);
  const fields = [...keys].map((key) => [key, (error as unknown as Fields)[key]]);
  return Object.fromEntries(fields.filter(([, value]) => canSend(value))) as Fields;
}

export function pack(value: unknown): Packed {
  const errors = new Map<object, string>();
  const packed = copy(value, (item) => {
    if (!isError(item)) return undefined;
    const record = {};
    errors.set(record, item instanceof SundryError ? 'SundryError' : item.name);
    return [record, sendableFields(item)];
  });
  return [packed, errors];
}

function blankError(kind: string, fields: Fields): Error {
  const message = String(fields.message);
  // Given now, so that `cause` and `errors` are not enumerable, as on the original.
  const options = 'cause' in fields ? { cause: undefined } : {};
  if (kind === 'SundryError') return new SundryError(fields.code as ErrorCode, message, options);
  return builtInError(kind, message, options);
}

export function unpack([value, errors]: Packed): unknown {
  return copy(value, (item) => {
    const kind = errors.get(item);
    if (kind === undefined) return undefined;
    const error = blankError(kind, item as Fields);
    const { name, ...rest } = item as Fields;
    return [error, name === error.name ? rest : (item as Fields)];
  });
}
