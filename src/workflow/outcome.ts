import { workflowError, type WorkflowErrorCode } from './errors.js';
import { attributesOf, UNSTORABLE, type HistoryEvent } from './history.js';
import { decodeFailure, decodeValue } from './values.js';

export type Outcome = { readonly value: unknown } | { readonly error: unknown };

const REFUSALS: Readonly<Record<string, WorkflowErrorCode>> = {
  ACTIVITY_TYPE_DOES_NOT_EXIST: 'ERR_UNKNOWN_ACTIVITY',
  WORKFLOW_TYPE_DOES_NOT_EXIST: 'ERR_UNKNOWN_WORKFLOW',
  WORKFLOW_ALREADY_RUNNING: 'ERR_WORKFLOW_ALREADY_STARTED',
  UNKNOWN_EXTERNAL_WORKFLOW_EXECUTION: 'ERR_WORKFLOW_NOT_FOUND',
};

const TIMEOUT_OPTIONS: Readonly<Record<string, string>> = {
  START_TO_CLOSE: 'startToCloseTimeout',
  SCHEDULE_TO_START: 'scheduleToStartTimeout',
  SCHEDULE_TO_CLOSE: 'scheduleToCloseTimeout',
  HEARTBEAT: 'heartbeatTimeout',
};

const finalErrors = new WeakSet<object>();

/** Whether a call failed after its work was done, in a way that another attempt cannot mend. */
export const isFinal = (error: unknown): boolean => finalErrors.has(error as object);

/** The error for a decision that the engine would not carry out. */
export function refusal(what: string, cause: string): Error {
  return workflowError(REFUSALS[cause] ?? 'ERR_WORKFLOW_REFUSED', `${what} was refused: ${cause}`, {
    cause,
  });
}

/** What the event that ends an activity, a timer, a child or an execution means to its caller. */
export function outcomeOf(what: string, event: HistoryEvent): Outcome {
  const attributes = attributesOf(event);
  const { cause, reason, timeoutType, details } = attributes;
  const { eventType } = event;
  const isActivity = eventType.startsWith('Activity');
  if (eventType.endsWith('Failed')) {
    const error = cause ? refusal(what, cause) : decodeFailure(attributes);
    if (reason === UNSTORABLE) finalErrors.add(Object(error));
    return { error };
  }
  if (eventType.endsWith('TimedOut')) {
    const code = isActivity ? 'ERR_ACTIVITY_TIMEOUT' : 'ERR_WORKFLOW_TIMEOUT';
    const facts = { timeoutType, ...(details !== undefined && { progress: decodeValue(details) }) };
    const option = isActivity ? TIMEOUT_OPTIONS[timeoutType!] : 'executionStartToCloseTimeout';
    return { error: workflowError(code, `${what} timed out (the ${option} option)`, facts) };
  }
  if (eventType.endsWith('Canceled')) {
    const code = isActivity ? 'ERR_ACTIVITY_CANCELLED' : 'ERR_WORKFLOW_CANCELLED';
    return { error: workflowError(code, `${what} was cancelled`) };
  }
  if (eventType.endsWith('Terminated')) {
    const why = reason ?? cause;
    const message = `${what} was terminated${why ? `: ${why}` : ''}`;
    return { error: workflowError('ERR_WORKFLOW_TERMINATED', message, { reason: why }) };
  }
  return { value: decodeValue(attributes.result) };
}
