import { messageOf } from '../core/errors/causes.js';
import type { ErrorStatus } from '../core/errors/status.js';
import { SundryError, type SundryErrorOptions } from '../core/errors/sundry-error.js';
import { TimeoutError } from '../promise/timeout-error.js';

const STATUSES = {
  ERR_CLOSED: 'FAILED_PRECONDITION',
  ERR_MEMBER_DIED: 'UNAVAILABLE',
  ERR_MEMBER_FAILED: 'UNAVAILABLE',
  ERR_MEMBER_UNAVAILABLE: 'UNAVAILABLE',
  ERR_NO_HANDLER: 'UNIMPLEMENTED',
  ERR_NO_SUCH_MEMBER: 'NOT_FOUND',
  ERR_NOT_A_MEMBER: 'FAILED_PRECONDITION',
  ERR_NOT_CLONEABLE: 'INVALID_ARGUMENT',
  ERR_NOT_STARTED: 'FAILED_PRECONDITION',
} satisfies Record<string, ErrorStatus>;

export function clusterError(
  code: keyof typeof STATUSES,
  message: string,
  options?: Omit<SundryErrorOptions, 'status'>,
): SundryError {
  return new SundryError(code, message, { ...options, status: STATUSES[code] });
}

export const noAnswer = (action: string, timeout: number): TimeoutError =>
  new TimeoutError(`${action}: no answer within ${timeout} ms`, { details: { timeout } });

export function notCloneable(action: string, cause: unknown): SundryError {
  const why = messageOf(cause).slice(0, 200);
  return clusterError('ERR_NOT_CLONEABLE', `${action}: the value cannot be sent: ${why}`);
}
