import { isDate, isMap, isSet } from '../../core/values/kind.js';
import { isPlainObject } from '../../core/values/record.js';

/** A deep copy of the data that built-in datatypes hold. Functions and other classes are shared. */
export function copyOf(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (isSet(value)) return new Set([...value].map(copyOf));
  if (isMap(value)) return new Map(copyOf([...value]) as []);
  if (isPlainObject(value)) return Object.fromEntries(copyOf(Object.entries(value)) as []);
  if (isDate(value)) return new Date(value);
  // A Buffer's own slice would share its memory.
  return ArrayBuffer.isView(value) ? Uint8Array.prototype.slice.call(value) : value;
}
