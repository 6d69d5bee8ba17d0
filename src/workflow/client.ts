import type { AbortOptions } from '../core/async/lifecycle.js';
import { checkString, invalidArgument } from '../core/checks/check.js';
import { secureHex } from '../core/values/bytes.js';
import type { Execution, ExecutionStatus, StartOptions, WorkflowClient } from './client-types.js';
import { workflowError } from './errors.js';
import { attributesOf, type Attributes, type HistoryEvent } from './history.js';
import { checkLabel, checkName, toTypeName } from './names.js';
import { outcomeOf } from './outcome.js';
import type { WorkflowHistory } from './replay/replay-workflow.js';
import { executionAttributes } from './requests.js';
import { cut, encodeValue, type ValueLimit } from './values.js';

/** An execution with neither of the two is running. */
export interface ExecutionState {
  readonly closing?: HistoryEvent;
  /** Why it, or a child that it waits for, cannot go on. */
  readonly halt?: unknown;
}

/** An engine's view of one execution. */
export interface Tracker {
  state(): Promise<ExecutionState>;
  /** The state once it is no longer running. */
  settled(signal: AbortSignal | undefined): Promise<ExecutionState>;
  history(): Promise<WorkflowHistory>;
}

/** What an engine gives its client. The arguments are checked and encoded. */
export interface Backend {
  readonly limit: ValueLimit;
  start(workflowId: string, attributes: Attributes): Promise<Tracker>;
  find(workflowId: string): Promise<Tracker | undefined>;
  signal(workflowId: string, attributes: Attributes): Promise<void>;
  cancel(workflowId: string): Promise<void>;
  terminate(workflowId: string, attributes: Attributes): Promise<void>;
  close(): Promise<void>;
}

const STATUSES: Readonly<Record<string, ExecutionStatus>> = {
  WorkflowExecutionCompleted: 'completed',
  WorkflowExecutionFailed: 'failed',
  WorkflowExecutionCanceled: 'cancelled',
  WorkflowExecutionTerminated: 'terminated',
  WorkflowExecutionTimedOut: 'timedOut',
};

export function statusOf({ closing, halt }: ExecutionState): ExecutionStatus {
  if (closing) return STATUSES[closing.eventType];
  return halt ? 'halted' : 'running';
}

function createExecution(backend: Backend, workflowId: string, tracker: Tracker): Execution {
  return {
    workflowId,
    async result({ signal } = {}) {
      signal?.throwIfAborted();
      const { closing, halt } = await tracker.settled(signal);
      const outcome = closing ? outcomeOf(`Workflow "${workflowId}"`, closing) : { error: halt };
      if ('error' in outcome) throw outcome.error;
      return outcome.value;
    },
    status: async () => statusOf(await tracker.state()),
    history: () => tracker.history(),
    async signal(signalName, value) {
      checkLabel('signal', signalName);
      const input = encodeValue(`The value of signal "${signalName}"`, value, backend.limit);
      await backend.signal(workflowId, { signalName, input });
    },
    cancel: () => backend.cancel(workflowId),
    async terminate(reason) {
      if (reason !== undefined) checkString('terminate', { reason });
      await backend.terminate(workflowId, { reason: reason && cut(reason, 256) });
    },
  };
}

/** Refuses to join an execution of another workflow. Its version may differ, as after a deploy. */
async function checkSameWorkflow(execution: Execution, name: string): Promise<Execution> {
  const { workflowId } = execution;
  const [started] = (await execution.history()).events;
  const owner = attributesOf(started).workflowType?.name;
  if (owner === name) return execution;
  const message = `start: cannot resume "${workflowId}" as workflow "${name}", since that id belongs to workflow "${owner}"`;
  throw workflowError('ERR_WORKFLOW_ALREADY_STARTED', message, { workflowId });
}

export function createClient<W>(backend: Backend): WorkflowClient<W> {
  async function get(workflowId: string): Promise<Execution> {
    checkName('get', { workflowId });
    const tracker = await backend.find(workflowId);
    if (tracker) return createExecution(backend, workflowId, tracker);
    const message = `get: there is no workflow with the id "${workflowId}"`;
    throw workflowError('ERR_WORKFLOW_NOT_FOUND', message, { workflowId });
  }

  async function start(name: string, value: unknown, options: StartOptions = {}) {
    const { workflowId = secureHex(16), resume } = options;
    if (resume && options.workflowId === undefined) {
      throw invalidArgument('start', 'resume needs a workflowId', undefined);
    }
    const attributes = {
      ...executionAttributes('start', options),
      workflowType: toTypeName('start', name),
      input: encodeValue(`The input of workflow "${name}"`, value, backend.limit),
    };
    const join = (execution: Execution) =>
      checkSameWorkflow(execution, attributes.workflowType.name);
    const earlier = resume ? await backend.find(workflowId) : undefined;
    if (earlier) return join(createExecution(backend, workflowId, earlier));
    try {
      return createExecution(backend, workflowId, await backend.start(workflowId, attributes));
    } catch (error) {
      // Another caller has started it since the search.
      const isTaken = (error as { code?: string }).code === 'ERR_WORKFLOW_ALREADY_STARTED';
      if (resume && isTaken) return join(await get(workflowId));
      throw error;
    }
  }

  async function run(name: string, value: unknown, options: StartOptions & AbortOptions = {}) {
    options.signal?.throwIfAborted();
    return (await start(name, value, options)).result(options);
  }

  const close = (): Promise<void> => backend.close();
  return { start, run, get, close, [Symbol.asyncDispose]: close } as WorkflowClient<W>;
}
