import type { DatabaseError } from 'pg';
import { messageOf } from '../core/errors/causes.js';
import type { ErrorStatus } from '../core/errors/status.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { isError, isErrorOf } from '../core/values/kind.js';
import type { Statement } from './sql/statement.js';

/** By SQLSTATE, or else by its class: the first two characters. */
const STATUSES: Readonly<Record<string, ErrorStatus>> = {
  '08': 'UNAVAILABLE',
  '08P01': 'INTERNAL',
  '0A': 'UNIMPLEMENTED',
  '22': 'INVALID_ARGUMENT',
  '22003': 'OUT_OF_RANGE',
  '23': 'INVALID_ARGUMENT',
  '23001': 'FAILED_PRECONDITION',
  '23503': 'FAILED_PRECONDITION',
  '23505': 'ALREADY_EXISTS',
  '23P01': 'ALREADY_EXISTS',
  '25': 'FAILED_PRECONDITION',
  '28': 'UNAUTHENTICATED',
  '3D': 'NOT_FOUND',
  '40': 'ABORTED',
  '42501': 'PERMISSION_DENIED',
  '53': 'RESOURCE_EXHAUSTED',
  '54': 'RESOURCE_EXHAUSTED',
  '55': 'FAILED_PRECONDITION',
  '55P03': 'ABORTED',
  '57': 'UNAVAILABLE',
  '57014': 'DEADLINE_EXCEEDED',
  P0: 'FAILED_PRECONDITION',
  XX001: 'DATA_LOSS',
};

const statusOf = (sqlState: string): ErrorStatus | undefined =>
  STATUSES[sqlState] ?? STATUSES[sqlState.slice(0, 2)];

/** Whether the server sent this error, and not the driver or the socket. */
export const isFromServer = (error: unknown): error is DatabaseError & { code: string } =>
  isError(error) && 'severity' in error;

/** A server's message without the statement's values, which it may quote. */
function withoutValues(error: DatabaseError, { values }: Statement): string {
  let { message } = error;
  // Data errors quote parts of values too, and a function can raise anything.
  const isDataError = error.code?.startsWith('22');
  const isFreeText = isDataError || error.where !== undefined;
  if (isDataError && values.length > 0) message = message.replace(/".*"/s, '"…"');
  const names: unknown[] = [error.constraint, error.table, error.column];
  for (const value of values.flat(Infinity)) {
    if (value == null || typeof value === 'object') continue;
    const text = String(value);
    if (text === '' || !message.includes(text) || names.includes(text)) continue;
    const escaped = text.slice(0, 200).replace(/[^\w\s]/g, (c) => (c < '\x80' ? `\\${c}` : c));
    const pattern = `(?<!\\w)${escaped}${text.length > 200 ? '[^]*' : '(?!\\w)'}`;
    message = isFreeText
      ? message.replace(new RegExp(pattern, 'g'), '…')
      : message.replaceAll(`"${text}"`, '"…"');
  }
  return message;
}

/** A statement that the server refused. The driver's error is dropped, since it holds values. */
export function queryError(
  error: DatabaseError & { code: string },
  statement: Statement,
): SundryError {
  const { code: sqlState, constraint, schema, table, column, position } = error;
  // The server counts characters, not UTF-16 units.
  const before = position && [...statement.text].slice(0, Number(position) - 1);
  const line = before ? before.filter((character) => character === '\n').length + 1 : undefined;
  const facts = Object.entries({ sqlState, constraint, schema, table, column, line });
  const where = line ? `, on line ${line}` : '';
  return new SundryError('ERR_QUERY_FAILED', `query: ${withoutValues(error, statement)}${where}`, {
    status: statusOf(sqlState) ?? 'INTERNAL',
    details: Object.fromEntries(facts.filter(([, value]) => value !== undefined)),
  });
}

/** The message of a failure, which for a host with several addresses lies in its parts. */
function reasonOf(cause: unknown): string {
  return isErrorOf(cause, AggregateError)
    ? cause.errors.map(messageOf).join('; ')
    : messageOf(cause);
}

export function connectionFailed(target: string, cause: unknown): SundryError {
  const sqlState = isFromServer(cause) ? cause.code : undefined;
  const isSelfSigned = /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/.test(
    String((cause as DatabaseError).code),
  );
  const hint = isSelfSigned
    ? ' (give its authority as ssl.ca or PGSSLROOTCERT, or set PG_SSL_ALLOW_SELFSIGNED)'
    : '';
  const message = `Cannot connect to ${target}: ${reasonOf(cause)}${hint}`;
  return new SundryError('ERR_CONNECTION_FAILED', message, {
    status: (sqlState && statusOf(sqlState)) || 'UNAVAILABLE',
    details: sqlState ? { sqlState } : {},
    cause,
  });
}

/** `wasSent` says whether the server may have received the statement. */
export function connectionLost(cause: unknown, wasSent: boolean): SundryError {
  const when = wasSent ? 'while the statement ran' : 'before the statement was sent';
  const message = `query: the connection was lost ${when}: ${reasonOf(cause)}`;
  return new SundryError('ERR_CONNECTION_LOST', message, {
    status: 'UNAVAILABLE',
    details: { wasSent, ...(isFromServer(cause) && { sqlState: cause.code }) },
    cause: isFromServer(cause) ? undefined : cause,
  });
}

/** A call that the state of the database or transaction does not allow. */
export function misuse(code: `ERR_${string}`, message: string): SundryError {
  return new SundryError(code, message, { status: 'FAILED_PRECONDITION' });
}
