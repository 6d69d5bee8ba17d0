import type { ErrorStatus } from '../core/errors/status.js';
import { SundryError } from '../core/errors/sundry-error.js';
import type { HttpError } from '../network/http/errors.js';

export const ACTION = 'setupTypeAcquisition';

const STATUSES = {
  ERR_BAD_SPECIFIER: 'INVALID_ARGUMENT',
  ERR_HOST_NOT_ALLOWED: 'PERMISSION_DENIED',
  ERR_NO_SUCH_PACKAGE: 'NOT_FOUND',
  ERR_NO_MATCHING_VERSION: 'NOT_FOUND',
  ERR_NO_TYPES: 'NOT_FOUND',
  ERR_PACKAGE_TOO_LARGE: 'RESOURCE_EXHAUSTED',
} satisfies Record<string, ErrorStatus>;

export const failure = (code: keyof typeof STATUSES, message: string): SundryError =>
  new SundryError(code, message, { status: STATUSES[code] });

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof SundryError && codes.includes(error.code);

export const hasStatus = (error: unknown, status: number): boolean =>
  (error as HttpError | undefined)?.httpStatus === status;
