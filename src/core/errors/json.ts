import { isError } from '../values/kind.js';
import type { ErrorStatus } from './status.js';

/** An error as plain JSON. It leaves out the stack, so that it can be sent elsewhere. */
export interface ErrorJson {
  /** The name of the error's class. */
  name: string;
  /** The error's message. */
  message: string;
  /** The error's code, where it has one. */
  code?: string;
  /** The status of a `SundryError`. */
  status?: ErrorStatus;
  /** The details of a `SundryError`. */
  details?: Record<string, unknown>;
  /** The cause: another `ErrorJson`, or whatever value was thrown. */
  cause?: unknown;
}

const MAX_DEPTH = 64;
const ERROR_KEYS = ['name', 'code', 'status', 'message', 'details', 'cause'];

/** A copy that `JSON.stringify` accepts, whatever errors, bigints or cycles the value holds. */
export function toJsonValue(value: unknown, parents: readonly unknown[] = []): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || !value) return value;
  if (parents.includes(value) || parents.length > MAX_DEPTH) return '[Circular]';
  const convert = (item: unknown): unknown => toJsonValue(item, [...parents, value]);

  const fields = value as Record<string, unknown> & { toJSON?: () => unknown };
  if (!isError(value)) {
    if (typeof fields.toJSON === 'function') return convert(fields.toJSON());
    if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, convert);
  }
  return Object.fromEntries(
    (isError(value) ? ERROR_KEYS : Object.keys(value))
      .filter((key) => fields[key] !== undefined)
      .map((key) => [key, convert(fields[key])]),
  );
}
