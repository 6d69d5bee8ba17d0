import { invalidArgument } from '../checks/check.js';
import { isRecord } from '../values/record.js';
import type { ErrorJson } from './json.js';
import { isErrorStatus } from './status.js';
import { SundryError, type ErrorCode } from './sundry-error.js';

const MAX_CAUSES = 64;

function isErrorJson(value: unknown): value is ErrorJson {
  return isRecord(value) && typeof value.name === 'string' && typeof value.message === 'string';
}

function rebuild(json: ErrorJson, depth: number): Error {
  const { name, message, code, status, details, cause } = json;
  const causeOption = cause !== undefined && {
    cause: isErrorJson(cause) && depth < MAX_CAUSES ? rebuild(cause, depth + 1) : cause,
  };
  if (isErrorStatus(status) && typeof code === 'string') {
    const options = { ...causeOption, status, details: isRecord(details) ? details : {} };
    return Object.assign(new SundryError(code as ErrorCode, message, options), { name });
  }
  return Object.assign(new Error(message, { ...causeOption }), { name }, code && { code });
}

/**
 * Rebuilds an error and its causes from their JSON form. What was a `SundryError` is one again;
 * any other error comes back as an `Error` with its name and code.
 */
export function restoreError(json: ErrorJson): Error {
  if (!isErrorJson(json)) {
    throw invalidArgument('restoreError', 'json must have a name and a message', json);
  }
  return rebuild(json, 0);
}
