import { attributesOf, CLOSING_EVENTS, decisionAttributes } from '../history.js';
import type { Attributes, Decision } from '../history.js';
import type { Run } from '../run.js';
import type { Store } from './store.js';

/** Does in the store what SWF does for its clients and deciders: it turns requests into events. */
export class Service {
  constructor(
    private readonly store: Store,
    private readonly newRunId: () => string,
  ) {}

  start(workflowId: string, attributes: Attributes, runId = this.newRunId()): Run {
    return this.store.start(
      { workflowId, runId },
      { taskList: { name: 'embedded' }, ...attributes },
    );
  }

  /** Carries out a decision of the task that ended with this event. */
  carryOut(run: Run, decision: Decision, decisionTaskCompletedEventId: number): void {
    const { store } = this;
    const attributes = { decisionTaskCompletedEventId, ...decisionAttributes(decision) };
    switch (decision.decisionType) {
      case 'ScheduleActivityTask':
        return void store.record(run, 'ActivityTaskScheduled', attributes);
      case 'StartTimer':
        return void store.record(run, 'TimerStarted', attributes);
      case 'CancelTimer': {
        const startedEventId = run.findOpen(attributes)?.eventId;
        if (startedEventId) store.record(run, 'TimerCanceled', { ...attributes, startedEventId });
        return;
      }
      case 'RequestCancelActivityTask': {
        const scheduled = run.findOpen(attributes);
        if (!scheduled) return;
        store.record(run, 'ActivityTaskCancelRequested', attributes);
        if (attributesOf(scheduled).waitForCancellation) return;
        return void store.record(run, 'ActivityTaskCanceled', {
          scheduledEventId: scheduled.eventId,
          startedEventId: 0,
        });
      }
      case 'RequestCancelExternalWorkflowExecution': {
        const target = store.findOpen(attributes.workflowId!);
        return void (target && store.record(target, 'WorkflowExecutionCancelRequested', {}));
      }
      case 'StartChildWorkflowExecution':
        return this.#startChild(run, attributes);
      case 'SignalExternalWorkflowExecution':
        return this.#signalOther(run, attributes);
      case 'ContinueAsNewWorkflowExecution':
        return this.#continueAsNew(run, attributes);
      default:
        return this.#close(run, CLOSING_EVENTS[decision.decisionType], attributes);
    }
  }

  /** Ends a run from outside, and applies its child policy. */
  stop(run: Run, how: 'Terminated' | 'TimedOut', attributes: Attributes): void {
    const { childPolicy } = run.started;
    this.#close(run, `WorkflowExecution${how}`, { ...attributes, childPolicy });
    const cause = { cause: 'CHILD_POLICY_APPLIED' };
    for (const child of this.childrenOf(run)) {
      if (childPolicy === 'TERMINATE') this.stop(child, 'Terminated', cause);
      if (childPolicy === 'REQUEST_CANCEL') {
        this.store.record(child, 'WorkflowExecutionCancelRequested', cause);
      }
    }
  }

  /** The open children of a run. */
  childrenOf(run: Run): Run[] {
    return [...run.open.values()].flatMap((event) => {
      const { workflowId } = attributesOf(event);
      return (workflowId && this.store.findOpen(workflowId)) || [];
    });
  }

  /** The run that started this one, while it is open. */
  parentOf(run: Run): Run | undefined {
    const ids = run.started.parentWorkflowExecution;
    if (run.started.parentInitiatedEventId === undefined) return undefined;
    const parent = ids && this.store.findOpen(ids.workflowId);
    return parent?.ids.runId === ids?.runId ? parent : undefined;
  }

  #startChild(run: Run, attributes: Attributes): void {
    const { store } = this;
    const { workflowId = '', decisionTaskCompletedEventId, ...settings } = attributes;
    const { workflowType } = settings;
    const initiatedEventId = store.record(run, 'StartChildWorkflowExecutionInitiated', attributes);
    const facts = { workflowType, initiatedEventId };
    // A child whose workflow is missing starts all the same, and halts until a deploy brings it.
    if (store.findOpen(workflowId)) {
      const cause = 'WORKFLOW_ALREADY_RUNNING';
      const failure = { ...facts, workflowId, cause, decisionTaskCompletedEventId };
      return void store.record(run, 'StartChildWorkflowExecutionFailed', failure);
    }
    const parent = { parentWorkflowExecution: run.ids, parentInitiatedEventId: initiatedEventId };
    const child = this.start(workflowId, { ...settings, ...parent });
    store.record(run, 'ChildWorkflowExecutionStarted', { ...facts, workflowExecution: child.ids });
  }

  #signalOther(run: Run, attributes: Attributes): void {
    const { store } = this;
    const { workflowId = '', signalName, input, decisionTaskCompletedEventId } = attributes;
    const initiatedEventId = store.record(
      run,
      'SignalExternalWorkflowExecutionInitiated',
      attributes,
    );
    const target = store.findOpen(workflowId);
    if (!target) {
      const cause = 'UNKNOWN_EXTERNAL_WORKFLOW_EXECUTION';
      const failure = { workflowId, cause, initiatedEventId, decisionTaskCompletedEventId };
      return void store.record(run, 'SignalExternalWorkflowExecutionFailed', failure);
    }
    store.record(target, 'WorkflowExecutionSignaled', { signalName, input });
    const facts = { workflowExecution: target.ids, initiatedEventId };
    store.record(run, 'ExternalWorkflowExecutionSignaled', facts);
  }

  #continueAsNew(run: Run, attributes: Attributes): void {
    const newExecutionRunId = this.newRunId();
    const next = run.nextStart(attributes);
    const { workflowType } = next;
    const closing = { ...attributes, workflowTypeVersion: undefined, workflowType };
    this.store.record(run, 'WorkflowExecutionContinuedAsNew', { ...closing, newExecutionRunId });
    this.start(run.ids.workflowId, next, newExecutionRunId);
  }

  #close(run: Run, type: string, attributes: Attributes): void {
    this.store.record(run, type, attributes);
    const parent = this.parentOf(run);
    if (!parent) return;
    const { result, reason, details, timeoutType } = attributes;
    const { workflowType, parentInitiatedEventId: initiatedEventId } = run.started;
    this.store.record(parent, `Child${type}`, {
      ...{ result, reason, details, timeoutType },
      workflowExecution: run.ids,
      workflowType,
      initiatedEventId,
      startedEventId: initiatedEventId! + 1,
    });
  }
}
