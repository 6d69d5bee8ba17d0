import { httpStatus } from '../../core/errors/status.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { errorLog } from '../../core/log/error-log.js';
import { dependencyStatus } from './dependency.js';
import type { Reply } from './reply.js';

export const log = /* @__PURE__ */ errorLog('network');

export const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  429: 'Too Many Requests',
  499: 'Client Closed Request',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
};

/** Sends an error with a status code that no gRPC status maps to. */
export const withStatusCode = (error: SundryError, statusCode: number): SundryError =>
  Object.assign(error, { statusCode });

/** The error for a request that is at fault. */
export function refusal(
  statusCode: number,
  code: string,
  message: string,
  details?: Record<string, unknown>,
): SundryError {
  const status =
    statusCode === 404 ? 'NOT_FOUND' : statusCode < 500 ? 'INVALID_ARGUMENT' : 'INTERNAL';
  return withStatusCode(new SundryError(`ERR_${code}`, message, { status, details }), statusCode);
}

/** An error with what it may say of its own answer. */
export interface AnswerableError extends SundryError {
  readonly statusCode?: number;
  readonly retryAfter?: number;
  readonly statusText?: string;
  readonly replyHeaders?: Headers;
  readonly httpStatus?: number;
}

/** Takes out what described the answer that was not given. A ban on caching holds for an error too. */
function clearHeaders(headers: Headers): void {
  const bans = headers.get('cache-control')?.match(/no-store|no-cache|private|max-age=0\b/gi);
  for (const name of [...headers.keys()]) {
    if (/^(content-(?!security)|cache-control|etag|expires|last-mod)/.test(name)) {
      headers.delete(name);
    }
  }
  if (bans) headers.set('cache-control', bans.join(', '));
}

/** Makes the reply an RFC 9457 problem. A 500 or a dependency's failure keeps its message to itself. */
export function writeProblem(reply: Reply, error: unknown, requestId: string): void {
  const ours: AnswerableError | undefined = error instanceof SundryError ? error : undefined;
  const masked = ours && !ours.statusCode ? dependencyStatus(ours) : undefined;
  const status = ours?.statusCode ?? httpStatus(masked ?? ours);
  // Another service's refusal is passed on, but it may be our own key that it refused.
  if (status >= 500 || ours?.httpStatus) {
    log(status < 500 ? 'warn' : 'error', 'request failed', { err: error });
  }
  const { message: detail, details } =
    masked || status === 500 ? ({} as SundryError) : ours!.toJSON();

  const { headers } = reply;
  clearHeaders(headers);
  reply.status = status;
  void reply.write({
    type: 'about:blank',
    title: TITLES[status] ?? ours?.statusText,
    status,
    detail,
    code: ours?.code,
    kind: masked ?? ours?.status,
    details,
    requestId,
  });
  headers.set('content-type', (reply.type = 'application/problem+json'));
  const retryAfter = (ours?.retryAfter ?? details?.retryAfter) as number;
  if (retryAfter >= 0) headers.set('retry-after', `${Math.ceil(retryAfter / 1000)}`);
  ours?.replyHeaders?.forEach((value, name) =>
    headers[name === 'set-cookie' ? 'append' : 'set'](name, value),
  );
}
