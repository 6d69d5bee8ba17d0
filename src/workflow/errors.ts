import type { ErrorStatus } from '../core/errors/status.js';
import { SundryError, type ErrorCode } from '../core/errors/sundry-error.js';

const STATUSES = {
  ERR_ACTIVITY_CANCELLED: 'CANCELLED',
  ERR_ACTIVITY_CRASHED: 'ABORTED',
  ERR_ACTIVITY_TIMEOUT: 'DEADLINE_EXCEEDED',
  ERR_JOURNAL_DAMAGED: 'DATA_LOSS',
  ERR_LIMIT_EXCEEDED: 'RESOURCE_EXHAUSTED',
  ERR_UNKNOWN_ACTIVITY: 'NOT_FOUND',
  ERR_UNKNOWN_WORKFLOW: 'NOT_FOUND',
  ERR_UNSUPPORTED: 'FAILED_PRECONDITION',
  ERR_WORKFLOW_ALREADY_STARTED: 'ALREADY_EXISTS',
  ERR_WORKFLOW_CANCELLED: 'CANCELLED',
  ERR_WORKFLOW_CRASHED: 'ABORTED',
  ERR_WORKFLOW_FOREIGN_PROMISE: 'FAILED_PRECONDITION',
  ERR_WORKFLOW_MISMATCH: 'FAILED_PRECONDITION',
  ERR_WORKFLOW_NOT_FOUND: 'NOT_FOUND',
  ERR_WORKFLOW_NOT_RETRYABLE: 'FAILED_PRECONDITION',
  ERR_WORKFLOW_REFUSED: 'FAILED_PRECONDITION',
  ERR_WORKFLOW_TERMINATED: 'ABORTED',
  ERR_WORKFLOW_TIMEOUT: 'DEADLINE_EXCEEDED',
  ERR_WORKFLOW_VALUE: 'INVALID_ARGUMENT',
} as const satisfies Record<ErrorCode, ErrorStatus>;

export type WorkflowErrorCode = keyof typeof STATUSES;

export function workflowError(
  code: WorkflowErrorCode,
  message: string,
  details: Record<string, unknown> = {},
): SundryError {
  return new SundryError(code, message, { status: STATUSES[code], details });
}

export function alreadyStarted(workflowId: string): SundryError {
  const message = `start: workflow "${workflowId}" is already open; pass { resume: true } to join it`;
  return workflowError('ERR_WORKFLOW_ALREADY_STARTED', message, { workflowId });
}

export function notFound(action: string, workflowId: string): SundryError {
  const message = `${action}: there is no workflow with the id "${workflowId}"`;
  return workflowError('ERR_WORKFLOW_NOT_FOUND', message, { workflowId });
}

export function notRetryable(workflowId: string, why: string): SundryError {
  const message = `retry: cannot retry "${workflowId}", since ${why}`;
  return workflowError('ERR_WORKFLOW_NOT_RETRYABLE', message, { workflowId });
}

export function notOnSwf(what: string): SundryError {
  return workflowError('ERR_UNSUPPORTED', `${what} needs the embedded or the PostgreSQL engine`);
}

/** For code that was running each time its process died, and may be the cause. */
export function crashed(kind: 'activity' | 'workflow', name: string, times: number): SundryError {
  const message = `The ${kind} "${name}" was running ${times} times when its process died, which is more than maxRecoveries allows; mend the cause, and retry the execution`;
  const code = kind === 'activity' ? 'ERR_ACTIVITY_CRASHED' : 'ERR_WORKFLOW_CRASHED';
  return workflowError(code, message, { name });
}

export const hasCode = (error: unknown, code: ErrorCode): boolean =>
  (error as SundryError | undefined)?.code === code;

export function notOpen(action: string, workflowId: string): SundryError {
  const message = `${action}: no workflow with the id "${workflowId}" is open`;
  return workflowError('ERR_WORKFLOW_NOT_FOUND', message, { workflowId });
}
