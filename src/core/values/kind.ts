// Tells what kind of built-in value something is, whichever realm made it. `instanceof` alone says
// no to what comes from an iframe or a `vm` context, and under Jest to all that Node itself makes.
/* eslint-disable no-restricted-syntax -- this is where `instanceof` on built-in classes belongs */

const tagOf = (value: unknown): unknown =>
  (value as { [Symbol.toStringTag]?: unknown } | null | undefined)?.[Symbol.toStringTag];

/** The slow look at a value's class, which only objects of another realm have to take. */
function isForeign(value: unknown, className: string): boolean {
  return (
    typeof value === 'object' &&
    !(value instanceof Object) &&
    {}.toString.call(value) === `[object ${className}]`
  );
}

export const isError = (value: unknown): value is Error =>
  value instanceof Error || isForeign(value, 'Error') || isForeign(value, 'DOMException');

/** Whether a value is an error of one of the language's classes, or of a class that extends it. */
export function isErrorOf<E extends Error>(
  value: unknown,
  type: abstract new (...args: never[]) => E,
): value is E {
  if (value instanceof type) return true;
  const isBuiltIn = (globalThis as Record<string, unknown>)[type.name] === type;
  if (!isBuiltIn || !isError(value)) return false;
  for (let link = value; (link = Object.getPrototypeOf(link));) {
    if (link.constructor.name === type.name) return true;
  }
  return false;
}

export const isDate = (value: unknown): value is Date =>
  value instanceof Date || isForeign(value, 'Date');

export const isRegExp = (value: unknown): value is RegExp =>
  value instanceof RegExp || isForeign(value, 'RegExp');

export const isMap = <Key = unknown, Value = unknown>(value: unknown): value is Map<Key, Value> =>
  value instanceof Map || isForeign(value, 'Map');

export const isSet = <Item = unknown>(value: unknown): value is Set<Item> =>
  value instanceof Set || isForeign(value, 'Set');

/** A native promise. Other thenables do not count. */
export const isPromise = <T = unknown>(value: unknown): value is Promise<T> =>
  value instanceof Promise || isForeign(value, 'Promise');

export const isArrayBuffer = (value: unknown): value is ArrayBuffer =>
  value instanceof ArrayBuffer || isForeign(value, 'ArrayBuffer');

/** A Node `Buffer` counts. */
export const isUint8Array = (value: unknown): value is Uint8Array =>
  value instanceof Uint8Array || isForeign(value, 'Uint8Array');

/** A runtime may lack one of the web's classes, hold two copies of it, or leave out its tag. */
function isOfWebClass(value: unknown, className: string): boolean {
  if (typeof value !== 'object' || !value || value.constructor === Object) return false;
  if (tagOf(value) === className) return true;
  const type = (globalThis as Record<string, unknown>)[className];
  return typeof type === 'function' && value instanceof type;
}

export const isUrl = (value: unknown): value is URL => isOfWebClass(value, 'URL');

export const isSearchParams = (value: unknown): value is URLSearchParams =>
  isOfWebClass(value, 'URLSearchParams');

export const isBlob = (value: unknown): value is Blob =>
  isOfWebClass(value, 'Blob') || isOfWebClass(value, 'File');

export const isFormData = (value: unknown): value is FormData => isOfWebClass(value, 'FormData');

export const isHeaders = (value: unknown): value is Headers => isOfWebClass(value, 'Headers');

export const isRequest = (value: unknown): value is Request => isOfWebClass(value, 'Request');

export const isResponse = (value: unknown): value is Response => isOfWebClass(value, 'Response');
