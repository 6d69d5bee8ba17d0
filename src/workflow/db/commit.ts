// Turns a task's decisions into events, and into the effects that the schema's functions carry out.
import { secureHex } from '../../core/values/bytes.js';
import { CLOSED_STATUSES } from '../backend.js';
import { attributesOf, CLOSING_EVENTS, decisionAttributes, RETRIED } from '../history.js';
import type { Attributes, Decision } from '../history.js';
import type { Replayer } from '../replay/replayer.js';
import { durationMs } from '../requests.js';
import type { Run } from '../run.js';
import { completedTask } from '../task.js';
import { record } from './histories.js';

/** The year 9999, since PostgreSQL's times end somewhere. */
const LATEST = 253_370_764_800_000;

/** The part of a commit that follows from a task. */
export interface Decided {
  effects: object[];
  published?: string;
  ending?: { status: string; type: string; event: string };
  /** The labels of the signals that must not have come, if the run is to end. */
  missed?: string[];
  next?: object;
}

/** What `create_execution` takes. */
export function executionSpec(workflowId: string, attributes: Attributes): object {
  const { workflowType, taskList, childPolicy } = attributes;
  const columns = { workflowId, ...workflowType, taskList: taskList!.name, childPolicy };
  return { ...columns, runId: secureHex(16), attributes: JSON.stringify(attributes) };
}

/** What `tell` takes for a signal. */
export function signalMessage(workflowId: string, { signalName, input }: Attributes): object {
  const [label, attributes] = [JSON.stringify(signalName), JSON.stringify({ signalName, input })];
  return { workflowId, type: 'WorkflowExecutionSignaled', label, attributes };
}

function startActivity({ ids }: Run, openedBy: number, scheduled: Attributes): object {
  const { activityType, taskList, taskPriority = 0, limit } = scheduled;
  return {
    do: 'startActivity',
    openedBy,
    ...activityType,
    taskList: taskList!.name,
    priority: Number(taskPriority),
    limitKey: limit && JSON.stringify(limit.key),
    limitConcurrency: limit?.concurrency,
    attributes: JSON.stringify({ ids, scheduled }),
  };
}

/** Records a decision that leaves the run open, and gives its effect. */
function carryOut(run: Run, type: string, attributes: Attributes, now: number): object | undefined {
  const add = (event: string, more?: Attributes): number =>
    record(run, event, more ? { ...attributes, ...more } : attributes, now);
  const { workflowId = '', ...rest } = attributes;
  const settings = { ...rest, decisionTaskCompletedEventId: undefined };
  switch (type) {
    case 'ScheduleActivityTask':
      return startActivity(run, add('ActivityTaskScheduled'), settings);
    case 'StartTimer': {
      const due = Math.min(now + durationMs(attributes.startToFireTimeout), LATEST);
      return { do: 'startTimer', type: 'TimerFired', openedBy: add('TimerStarted'), due };
    }
    case 'CancelTimer': {
      const openedBy = run.findOpen(attributes)?.eventId;
      if (openedBy) add('TimerCanceled', { startedEventId: openedBy });
      return openedBy ? { do: 'cancelTimer', openedBy } : undefined;
    }
    case 'RequestCancelActivityTask': {
      const scheduled = run.findOpen(attributes);
      if (!scheduled) return undefined;
      add('ActivityTaskCancelRequested');
      const waits = attributesOf(scheduled).waitForCancellation;
      return { do: 'cancelActivity', openedBy: scheduled.eventId, waits };
    }
    case 'StartChildWorkflowExecution': {
      const openedBy = add('StartChildWorkflowExecutionInitiated');
      const parent = { parentWorkflowExecution: run.ids, parentInitiatedEventId: openedBy };
      return {
        do: 'startChild',
        openedBy,
        ...executionSpec(workflowId, { ...settings, ...parent }),
      };
    }
    case 'RequestCancelExternalWorkflowExecution':
      return { do: 'cancelChild', workflowId };
    default: {
      const openedBy = add('SignalExternalWorkflowExecutionInitiated');
      return { do: 'signal', openedBy, ...signalMessage(workflowId, attributes) };
    }
  }
}

function close(run: Run, type: string, attributes: Attributes, now: number): Partial<Decided> {
  if (type === 'WorkflowExecutionContinuedAsNew') {
    return { next: executionSpec(run.ids.workflowId, run.nextStart(attributes)) };
  }
  record(run, type, attributes, now);
  return { ending: { status: CLOSED_STATUSES[type], type, event: JSON.stringify(run.closing) } };
}

/** The timer for the run's own timeout, if this is its first task or the first since a retry. */
function timeoutEffects({ deadline, events }: Run): object[] {
  if (deadline === Infinity) return [];
  const last = events.findLast((e) => [RETRIED, 'DecisionTaskCompleted'].includes(e.eventType));
  if (last?.eventType === 'DecisionTaskCompleted') return [];
  return [{ do: 'startTimer', type: 'timeout', due: Math.min(deadline, LATEST) }];
}

/** Completes the task with which a run's history ends. */
export function completeTask(
  run: Run,
  { replayer, decisions, now }: { replayer: Replayer; decisions: Decision[]; now: number },
): Decided {
  const completed = completedTask(run, replayer);
  const decided: Decided = { effects: timeoutEffects(run), published: completed.published };
  const decisionTaskCompletedEventId = record(run, 'DecisionTaskCompleted', completed, now);
  for (const decision of decisions) {
    const type = decision.decisionType;
    const attributes = { decisionTaskCompletedEventId, ...decisionAttributes(decision) };
    if (CLOSING_EVENTS[type]) {
      Object.assign(decided, close(run, CLOSING_EVENTS[type], attributes, now));
    } else {
      const effect = carryOut(run, type, attributes, now);
      if (effect) decided.effects.push(effect);
    }
  }
  if (run.hasNews) decided.effects.push({ do: 'wake' });
  if (decided.ending && replayer.missedSignals.length) {
    decided.missed = replayer.missedSignals.map((name) => JSON.stringify(name));
  }
  return decided;
}
