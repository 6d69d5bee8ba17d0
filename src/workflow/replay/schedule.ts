import { checkFunction, checkLimit, invalidArgument } from '../../core/checks/check.js';
import { isRecord } from '../../core/values/record.js';
import { createBackoff } from '../../promise/backoff.js';
import { noop } from '../../promise/thenable.js';
import { callKey, formatActivityId } from '../activity.js';
import type { Attributes } from '../history.js';
import { checkLabel, checkName, toTypeName } from '../names.js';
import { activityAttributes, durationMs, executionAttributes, toDuration } from '../requests.js';
import type { ActivityOptions, ChildWorkflowOptions, RetryPolicy, Schedule } from '../types.js';
import { encodeValue } from '../values.js';
import { Command, type Order } from './command.js';
import type { Instance } from './instance.js';

/** Makes a call reject rather than throw. It may be awaited long after, so that counts as handled. */
function awaitedLater<Args extends unknown[]>(
  call: (...args: Args) => Promise<unknown>,
): (...args: Args) => Promise<never> {
  return (...args) => {
    let promise;
    try {
      promise = call(...args);
    } catch (error) {
      promise = Promise.reject(error);
    }
    promise.catch(noop);
    return promise as Promise<never>;
  };
}

/** The `schedule` of one instance. Its methods need no `this`, so they can be destructured. */
export function createSchedule(instance: Instance): Schedule {
  const { workflowId, runId, limit } = instance.options;
  const jitterRng = instance.rng.fork('sundrykit.retry');
  const { outbox } = instance;
  /** The attributes of the activities that are called without options, by name. */
  const plainCalls = new Map<string, Attributes>();
  let calls = 0;

  function send(order: Order, signal?: AbortSignal): Promise<unknown> {
    return instance.wait((wait) => {
      const command = new Command(order, wait);
      outbox.add(command);
      return outbox.abandon.bind(outbox, command);
    }, signal);
  }

  function sleep(name: string, ms: number, signal?: AbortSignal): Promise<unknown> {
    const [id, due] = [String(++calls), instance.now + ms];
    return send({ kind: 'timer', name, id, due, attributes: { control: name } }, signal);
  }

  async function withRetries(
    name: string,
    { retry, signal }: { retry: RetryPolicy; signal?: AbortSignal },
    orderOf: (attempt: number) => Order,
  ): Promise<unknown> {
    if (!isRecord(retry as unknown)) throw invalidArgument(name, 'retry must be an object', retry);
    const { attempts = 3, shouldRetry = () => true, factor } = retry;
    const { baseDelay = 1000, maxDelay = 300_000, jitter = 0 } = retry;
    checkLimit(name, { attempts });
    checkFunction(name, { shouldRetry });
    const backoff = createBackoff(name, { baseDelay, maxDelay, factor, jitter, rng: jitterRng });
    for (let attempt = 1; ; attempt++) {
      try {
        return await send(orderOf(attempt), signal);
      } catch (error) {
        const isStopped =
          signal?.aborted || (instance.cancellation && error === instance.cancellation);
        if (isStopped || attempt >= attempts || !shouldRetry(error, attempt)) throw error;
        await sleep('sundrykit.retry', Math.round(backoff(attempt)), signal);
      }
    }
  }

  function attributesFor(name: string, options: ActivityOptions): Attributes {
    const activityType = toTypeName('activity', options.activity ?? name);
    const { taskList } = instance.started;
    return {
      taskList,
      activityType,
      ...activityAttributes(`activity "${activityType.name}"`, options),
    };
  }

  function activity(label: string, value?: unknown, options?: ActivityOptions): Promise<unknown> {
    if (!options && !plainCalls.has(label)) plainCalls.set(label, attributesFor(label, {}));
    const attributes = options ? attributesFor(label, options) : plainCalls.get(label)!;
    const { name } = attributes.activityType!;
    const input = encodeValue(`The input of activity "${name}"`, value, limit);
    const call = String(++calls);
    const orderOf = (attempt: number): Order => {
      const id = formatActivityId({ call, attempt, heartbeatTimeout: attributes.heartbeatTimeout });
      return { kind: 'activity', name, id, input, attributes };
    };
    const { retry, signal } = options ?? {};
    if (retry === undefined) return send(orderOf(1), signal);
    return withRetries(`activity "${name}"`, { retry, signal }, orderOf);
  }

  function childWorkflow(
    label: string,
    value?: unknown,
    options?: ChildWorkflowOptions,
  ): Promise<unknown> {
    const { workflow = label, workflowId: id, retry, signal } = options ?? {};
    const workflowType = toTypeName('childWorkflow', workflow);
    const what = `child workflow "${workflowType.name}"`;
    const { taskList } = instance.started;
    const order: Order = {
      kind: 'child',
      name: workflowType.name,
      attributes: { taskList, workflowType, ...executionAttributes(what, options ?? {}) },
      input: encodeValue(`The input of ${what}`, value, limit),
      id: id ?? callKey(instance.options, String(++calls)),
    };
    return retry === undefined
      ? send(order, signal)
      : withRetries(what, { retry, signal }, () => order);
  }

  return {
    Promise,
    workflowId,
    runId,
    rng: instance.rng,
    get isCancelled() {
      return instance.cancellation !== undefined;
    },
    get historyLength() {
      return instance.historyLength;
    },
    now: () => instance.now,
    activity: awaitedLater(activity),
    childWorkflow: awaitedLater(childWorkflow),

    timer: awaitedLater((name, seconds, options) => {
      checkLabel('timer', name);
      const ms = durationMs(toDuration('timer', 'seconds', seconds));
      if (ms === Infinity) throw invalidArgument('timer', 'seconds must be finite', seconds);
      return sleep(name, ms, options?.signal);
    }),

    signal: awaitedLater((name, options) => {
      checkLabel('signal', name);
      const { steps: step, mailbox } = instance;
      return instance.wait(
        (wait) => mailbox.wait(name, { step, receive: (value) => wait.settle({ value }) }),
        options?.signal,
      );
    }),

    signalWorkflow: awaitedLater((id, signalName, value) => {
      checkName('signalWorkflow', { workflowId: id });
      checkLabel('signalWorkflow', signalName);
      const input = encodeValue(`The value of signal "${signalName}"`, value, limit);
      const name = `${signalName} to ${id}`;
      return send({ kind: 'signal', name, id, input, attributes: { signalName } });
    }),

    continueAsNew(value, { version = instance.started.workflowType?.version } = {}) {
      checkName('continueAsNew', { version }, 64);
      const input = encodeValue('The input of continueAsNew', value, limit);
      instance.end({ next: { input, workflowTypeVersion: version } });
      return new Promise(noop);
    },
  };
}
