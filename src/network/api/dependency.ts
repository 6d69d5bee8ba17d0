import type { ErrorStatus } from '../../core/errors/status.js';
import type { AnswerableError } from './problem.js';

/** The codes with which the SDK reports on a database, a file, a setting or another service. */
const DEPENDENCY_CODE =
  /^ERR_(CONNECTION_(FAILED|LOST|HELD)|QUERY_FAILED|COMMIT_UNKNOWN|ROLLED_BACK|TRANSACTION_(CLOSED|LEFT_OPEN)|UNREADABLE_VALUE|(INVALID_)?MIGRATION\w*|CLOSED|LOCKED|FILE_ACCESS|MISSING_PEER|INVALID_SETTINGS|NETWORK|TIMEOUT|SWF_REQUEST|NANO_RPC)$/;

/** An application may well use these two codes for faults of its own callers. */
const BAD_SQL_VALUE = /^ERR_(MISSING|INVALID)_PARAMETER query: /;

/** A constraint on values (not NOT NULL), or the application's own RAISE, has refused the data. */
const REFUSED_DATA = /^(23(?!502)|P0001)/;

/**
 * The status to answer with, if an error is the failure of something that the server depends on.
 * Its own status speaks of the server as a caller: a wrong database password is `UNAUTHENTICATED`.
 */
export function dependencyStatus(error: AnswerableError): ErrorStatus | undefined {
  const { code, status, details, httpStatus = 0 } = error;
  const isDependency =
    (DEPENDENCY_CODE.test(code) && !REFUSED_DATA.test(details.sqlState as string)) ||
    BAD_SQL_VALUE.test(`${code} ${error.message}`) ||
    (code === 'ERR_HTTP_STATUS' && httpStatus >= 500) ||
    details.option === 'maxResponseBytes';
  if (!isDependency) return undefined;
  if (status === 'DEADLINE_EXCEEDED') return status;
  return /CONNECTION_F|UNAVAILABLE|EXHAUSTED|ABORTED/.test(code + status)
    ? 'UNAVAILABLE'
    : 'INTERNAL';
}
