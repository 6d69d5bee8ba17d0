import { createHash } from 'node:crypto';
import { workflowError } from './errors.js';
import type { Attributes, RunIds, TypeName } from './history.js';
import { requireFunction } from './names.js';
import type { Activities, ActivityContext } from './types.js';
import {
  decodeValue,
  encodeFailure,
  encodeResult,
  encodeValue,
  type ValueLimit,
} from './values.js';

const HEARTBEAT_LIMIT: ValueLimit = { length: 2048 };

/** Marks an activity that needs a transaction. ESM and CJS share the symbol. */
export const TRANSACTIONAL = /* @__PURE__ */ Symbol.for('sundrykit.workflow.transactional');

export const isTransactional = (activity: unknown): boolean => TRANSACTIONAL in Object(activity);

/** For the engines that have no database. */
export function checkNoneTransactional(action: string, activities: Activities): void {
  const name = Object.keys(activities).find((key) => isTransactional(activities[key]));
  if (name === undefined) return;
  const message = `${action}: the activity "${name}" is transactional, which needs the PostgreSQL engine`;
  throw workflowError('ERR_UNSUPPORTED', message);
}

/** What a worker must know of a call. SWF tells it only the id, so the id holds all of it. */
interface CallFacts {
  readonly call: string;
  readonly attempt: number;
  readonly heartbeatTimeout?: string;
}

export const formatActivityId = ({ call, attempt, heartbeatTimeout }: CallFacts): string =>
  `${call}-${attempt}-${heartbeatTimeout}`;

/** An id from another decider, such as swfp's, counts as a first attempt. */
export function parseActivityId(id: string): CallFacts {
  const [, call = id, attempt = 1, heartbeatTimeout] = /^(\d+)-(\d+)-([\d.]+|NONE)$/.exec(id) ?? [];
  return { call, attempt: Number(attempt), heartbeatTimeout };
}

/** Names one call of one run, in characters that SWF allows in an id. */
export function callKey({ workflowId, runId }: RunIds, call: string): string {
  return createHash('sha256').update(`${workflowId}/${runId}/${call}`).digest('hex').slice(0, 32);
}

export interface ActivityTask {
  readonly activityId: string;
  readonly activityType: TypeName;
  readonly workflowExecution: RunIds;
  readonly input?: string;
}

export interface ActivityHost {
  readonly activities: Activities;
  readonly limit: ValueLimit;
  readonly signal: AbortSignal;
  onHeartbeat(details: string | undefined): void;
}

export interface ActivityReport {
  readonly ending: 'Completed' | 'Failed';
  readonly attributes: Attributes;
}

class Context implements ActivityContext {
  // Own, so that a spread copies them, and shared: a literal's getters outlive minor collections.
  static readonly #lazy: PropertyDescriptorMap & ThisType<Context> = {
    idempotencyKey: {
      enumerable: true,
      get() {
        return callKey(this, this.#call);
      },
    },
    signal: {
      enumerable: true,
      get() {
        return this.#host.signal;
      },
    },
  };

  declare readonly idempotencyKey: string;
  declare readonly signal: AbortSignal;
  readonly workflowId: string;
  readonly runId: string;
  readonly attempt: number;
  readonly Promise = Promise;
  readonly heartbeat: ActivityContext['heartbeat'];
  readonly #call: string;
  readonly #host: ActivityHost;

  constructor({ activityId, workflowExecution }: ActivityTask, host: ActivityHost, what: string) {
    ({ workflowId: this.workflowId, runId: this.runId } = workflowExecution);
    ({ call: this.#call, attempt: this.attempt } = parseActivityId(activityId));
    this.#host = host;
    this.heartbeat = (progress) =>
      host.onHeartbeat(encodeValue(`The heartbeat of ${what}`, progress, HEARTBEAT_LIMIT));
    Object.defineProperties(this, Context.#lazy);
  }
}

/** Calls an activity, for any engine, and gives what to record. It never rejects. */
export async function runActivity(task: ActivityTask, host: ActivityHost): Promise<ActivityReport> {
  const { activityType } = task;
  const what = `activity "${activityType.name}"`;
  const context = new Context(task, host, what);
  try {
    const activity = requireFunction('activity', host.activities, activityType);
    const value = await activity.call(host.activities, decodeValue(task.input) as never, context);
    return encodeResult(`The result of ${what}`, value, host.limit);
  } catch (error) {
    return { ending: 'Failed', attributes: encodeFailure(error, host.limit) };
  }
}
