import { httpStatus, isErrorStatus, type ErrorStatus } from '../../core/errors/status.js';
import { SundryError, type ErrorCode } from '../../core/errors/sundry-error.js';
import { isRecord } from '../../core/values/record.js';

/** An error that stands for a response. */
export interface HttpError extends SundryError {
  /** The status code of the response. */
  readonly httpStatus: number;
  /** The milliseconds that its `Retry-After` asks for. */
  readonly retryAfter?: number;
  /** The id in the server's log lines, if it is a server of ours. */
  readonly requestId?: unknown;
}

const STATUSES: readonly ErrorStatus[] = [
  'INVALID_ARGUMENT',
  'UNAUTHENTICATED',
  'PERMISSION_DENIED',
  'NOT_FOUND',
  'ABORTED',
  'RESOURCE_EXHAUSTED',
  'INTERNAL',
  'UNIMPLEMENTED',
  'UNAVAILABLE',
  'DEADLINE_EXCEEDED',
];

const statusOf = (code: number): ErrorStatus =>
  STATUSES.find((status) => httpStatus(status) === code) ??
  (code < 500 ? 'FAILED_PRECONDITION' : 'UNAVAILABLE');

/** The milliseconds that `Retry-After` asks for. A date is read by the server's own clock. */
export function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after') ?? '';
  const wait = /^-?[\d.]+$/.test(value)
    ? Number(value) * 1000
    : // The oldest of HTTP's date formats names no zone.
      Date.parse(/:\d\d \d{4}$/.test(value) ? `${value} GMT` : value) -
      (Date.parse(headers.get('date') ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

function fieldsOf(text: string): Record<string, unknown> {
  try {
    const json: unknown = JSON.parse(text);
    if (isRecord(json)) return json;
  } catch {
    // Proxies answer in HTML or plain text.
  }
  return { message: text.replace(/(<[^<>]*>|\s)+/g, ' ').trim() };
}

/** The error for a failed response. A `SundryError` that our server sent is rebuilt. */
export function responseError(label: string, response: Response, text: string): HttpError {
  const { status, headers } = response;
  const { code, kind, details, detail, message, title, requestId } = fieldsOf(text);
  const said = [detail, message, title].find((field) => typeof field === 'string');
  const isOurs = isErrorStatus(kind) && typeof code === 'string';
  const error = new SundryError(
    isOurs ? (code as ErrorCode) : 'ERR_HTTP_STATUS',
    (isOurs && (detail as string)) ||
      `${label} answered ${status}${said ? `: ${said.slice(0, 200)}` : ''}`,
    { status: isOurs ? kind : statusOf(status), details: isRecord(details) ? details : {} },
  );
  return Object.assign(error, { httpStatus: status, retryAfter: retryAfterOf(headers), requestId });
}

/** For an answer that is not what its protocol promises. */
export function badResponse(message: string, cause?: unknown): SundryError {
  const options = cause === undefined ? {} : { cause };
  return new SundryError('ERR_BAD_RESPONSE', message, { ...options, status: 'INTERNAL' });
}
