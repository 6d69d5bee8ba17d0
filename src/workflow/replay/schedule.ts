import { checkFunction, checkLimit, invalidArgument } from '../../core/checks/check.js';
import { isRecord } from '../../core/values/record.js';
import { createBackoff } from '../../promise/backoff.js';
import { noop } from '../../promise/thenable.js';
import type { Attributes } from '../history.js';
import { checkLabel, checkName, toTypeName } from '../names.js';
import { isFinal } from '../outcome.js';
import { activityAttributes, executionAttributes, timerMs } from '../requests.js';
import type { ActivityOptions, ChildWorkflowOptions, RetryPolicy, Schedule } from '../types.js';
import { encodeAnyValue, encodeValue } from '../values.js';
import type { Order } from './command.js';
import type { Instance } from './instance.js';
import { select } from './select.js';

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
  const { ids, mailbox } = instance;
  /** The attributes of the activities that are called without options, by name. */
  const plainCalls = new Map<string, Attributes>();

  const sleep = (name: string, ms: number, signal?: AbortSignal): Promise<unknown> =>
    instance.send(instance.timerOrder(name, ms), signal);

  async function withRetries(
    name: string,
    { retry, signal }: { retry: RetryPolicy; signal?: AbortSignal },
    order: Order,
  ): Promise<unknown> {
    if (!isRecord(retry as unknown)) throw invalidArgument(name, 'retry must be an object', retry);
    const { attempts = 3, shouldRetry = () => true, factor } = retry;
    const { baseDelay = 1000, maxDelay = 300_000, jitter = 0 } = retry;
    checkLimit(name, { attempts });
    checkFunction(name, { shouldRetry });
    const backoff = createBackoff(name, { baseDelay, maxDelay, factor, jitter, rng: jitterRng });
    let { retries } = instance;
    for (let attempt = 1, failures = 1; ; attempt++, failures++) {
      try {
        return await instance.send({ ...order, attempt }, signal);
      } catch (error) {
        // Retrying a failed execution gives its calls all their attempts again.
        if (retries !== instance.retries) [retries, failures] = [instance.retries, 1];
        const isStopped =
          signal?.aborted || (instance.cancellation && error === instance.cancellation);
        if (isStopped || isFinal(error)) throw error;
        if (failures >= attempts || !shouldRetry(error, attempt)) throw error;
        await sleep('sundrykit.retry', backoff(failures), signal);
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
    const { retry, signal, waitForCancellation: isAwaited } = options ?? {};
    const call = ids.newCall();
    const order: Order = { kind: 'activity', name, call, input, attributes, isAwaited };
    if (retry === undefined) return instance.send(order, signal);
    return withRetries(`activity "${name}"`, { retry, signal }, order);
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
      ...(id === undefined ? { call: ids.newCall() } : { id }),
      isAwaited: options?.waitForCancellation,
    };
    return retry === undefined
      ? instance.send(order, signal)
      : withRetries(what, { retry, signal }, order);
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
      return sleep(name, timerMs(seconds), options?.signal);
    }),

    signal: awaitedLater((name, options) => {
      checkLabel('signal', name);
      return instance.wait((wait) => {
        const receive = (_: string, value: unknown): void => wait.settle({ value });
        const waiter = { names: [name], step: instance.steps, receive };
        mailbox.wait(waiter);
        return () => mailbox.withdraw(waiter);
      }, options?.signal);
    }),

    select: awaitedLater((names, options) => select(instance, names, options)),

    patched(name, options) {
      checkLabel('patched', name);
      return instance.mayAct() && instance.notes.patched(name, options?.retired ?? false);
    },

    publish(state) {
      const text = encodeAnyValue('The published state', state, limit);
      if (instance.mayAct()) instance.published = text;
    },

    signalWorkflow: awaitedLater((id, signalName, value) => {
      checkName('signalWorkflow', { workflowId: id });
      checkLabel('signalWorkflow', signalName);
      const input = encodeValue(`The value of signal "${signalName}"`, value, limit);
      const name = `${signalName} to ${id}`;
      return instance.send({ kind: 'signal', name, id, input, attributes: { signalName } });
    }),

    continueAsNew(value, { version = instance.started.workflowType?.version } = {}) {
      checkName('continueAsNew', { version }, 64);
      const input = encodeValue('The input of continueAsNew', value, limit);
      instance.end({ next: { input, workflowTypeVersion: version } });
      return new Promise(noop);
    },
  };
}
