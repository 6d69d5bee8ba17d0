import { checkCount, checkOneOf, checkPositive, invalidArgument } from '../core/checks/check.js';
import type { Attributes } from './history.js';
import { checkName } from './names.js';
import type { ActivityOptions, ExecutionOptions, RoutingOptions, Seconds } from './types.js';

/** SWF has eight characters for a duration. */
export const MAX_SECONDS = 99_999_999;

/** A duration as SWF's text. A fraction stays, for the embedded engine; the SWF side rounds up. */
export function toDuration(action: string, key: string, value: Seconds): string {
  if (value === 'NONE' || value === Infinity) return 'NONE';
  const seconds = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof seconds === 'number' && seconds >= 0 && seconds <= MAX_SECONDS) return String(seconds);
  throw invalidArgument(action, `${key} must be 0 to ${MAX_SECONDS} seconds`, value);
}

/** The milliseconds of {@link toDuration}'s text. */
export const durationMs = (text: string | undefined): number =>
  text === undefined || text === 'NONE' ? Infinity : Math.round(Number(text) * 1000);

/** A timer's milliseconds. It may be of any length, and a time that has passed counts as none. */
export function timerMs(value: unknown): number {
  const seconds = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (Number.isFinite(seconds)) return Math.round((seconds as number) * 1000);
  throw invalidArgument('timer', 'seconds must be finite', value);
}

function limitAttributes(action: string, { limit }: ActivityOptions): Attributes {
  if (limit === undefined) return {};
  const { key, concurrency = 1 } = Object(limit) as typeof limit;
  if (typeof key !== 'string' || key === '' || key.length > 256) {
    throw invalidArgument(action, 'limit.key must be a string of 1 to 256 characters', key);
  }
  checkPositive(action, { 'limit.concurrency': concurrency });
  checkCount(action, { 'limit.concurrency': concurrency });
  return { limit: { key, concurrency } };
}

function routing(action: string, { taskList, taskPriority }: RoutingOptions): Attributes {
  const attributes: Attributes = {};
  if (taskList !== undefined) {
    const name = typeof taskList === 'string' ? taskList : taskList?.name;
    checkName(action, { taskList: name });
    attributes.taskList = { name };
  }
  if (taskPriority !== undefined) {
    if ((Number(taskPriority) | 0) !== Number(taskPriority)) {
      throw invalidArgument(action, 'taskPriority must be a 32-bit integer', taskPriority);
    }
    attributes.taskPriority = String(Number(taskPriority));
  }
  return attributes;
}

/** All four timeouts are always sent: SWF refuses a task that lacks one with no registered default. */
export function activityAttributes(action: string, options: ActivityOptions): Attributes {
  const duration = (key: keyof ActivityOptions & `${string}Timeout`, fallback: Seconds): string =>
    toDuration(action, key, options[key] ?? fallback);
  const scheduleToStartTimeout = duration('scheduleToStartTimeout', 60);
  const startToCloseTimeout = duration('startToCloseTimeout', 300);
  const both = (durationMs(scheduleToStartTimeout) + durationMs(startToCloseTimeout)) / 1000;
  return {
    ...routing(action, options),
    ...limitAttributes(action, options),
    ...(options.waitForCancellation && { waitForCancellation: true }),
    scheduleToStartTimeout,
    startToCloseTimeout,
    scheduleToCloseTimeout: duration('scheduleToCloseTimeout', both > MAX_SECONDS ? 'NONE' : both),
    heartbeatTimeout: duration('heartbeatTimeout', 60),
  };
}

export function executionAttributes(action: string, options: ExecutionOptions): Attributes {
  const { workflowId, childPolicy = 'TERMINATE', tagList } = options;
  const duration = (key: keyof ExecutionOptions & `${string}Timeout`, fallback: Seconds): string =>
    toDuration(action, key, options[key] ?? fallback);
  if (workflowId !== undefined) checkName(action, { workflowId });
  checkOneOf(action, { childPolicy }, ['TERMINATE', 'REQUEST_CANCEL', 'ABANDON']);
  const isTag = (tag: unknown): boolean => typeof tag === 'string' && tag.length <= 256;
  if (tagList && !(Array.isArray(tagList) && tagList.length <= 5 && tagList.every(isTag))) {
    throw invalidArgument(action, 'tagList must be up to 5 strings of 256 characters', tagList);
  }
  return {
    ...routing(action, options),
    childPolicy,
    tagList: tagList && [...tagList],
    executionStartToCloseTimeout: duration('executionStartToCloseTimeout', 'NONE'),
    taskStartToCloseTimeout: duration('taskStartToCloseTimeout', 60),
  };
}

/** The settings that a run hands on when it continues as new. */
export function inheritedAttributes(started: Attributes): Attributes {
  const { taskList, taskPriority, childPolicy, tagList } = started;
  const { executionStartToCloseTimeout, taskStartToCloseTimeout } = started;
  const timeouts = { executionStartToCloseTimeout, taskStartToCloseTimeout };
  return { taskList, taskPriority, childPolicy, tagList, ...timeouts };
}
