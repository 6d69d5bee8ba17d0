/** An event of a history, as SWF's API gives it. */
export interface HistoryEvent {
  /** Its place in the history, from 1. */
  readonly eventId: number;
  /** SWF's name for what happened, such as `ActivityTaskCompleted`. */
  readonly eventType: string;
  /** Seconds since 1970. The AWS SDK's `Date` and the AWS CLI's text are read too. */
  readonly eventTimestamp: number | Date | string;
  /** The facts, under a key such as `activityTaskCompletedEventAttributes`. */
  readonly [key: `${string}EventAttributes`]: object | undefined;
}

/** A decision, as SWF's API takes it. */
export interface Decision {
  /** SWF's name for what to do, such as `ScheduleActivityTask`. */
  readonly decisionType: string;
  /** The facts, under a key such as `scheduleActivityTaskDecisionAttributes`. */
  readonly [key: `${string}DecisionAttributes`]: object | undefined;
}

export interface TypeName {
  readonly name: string;
  readonly version: string;
}

export interface RunIds {
  readonly workflowId: string;
  readonly runId: string;
}

/** A call that a retry has cut out of a history. */
export interface EarlierStep {
  readonly kind: 'activity' | 'child' | 'signal';
  readonly name: string;
  readonly input?: string;
  readonly id: string;
  /** Set if it had completed. */
  readonly done?: { readonly result?: string };
}

/** The attributes in use, over all types of event and decision. Each type has a few of them. */
export interface Attributes {
  activityId?: string;
  activityType?: TypeName;
  cause?: string;
  childPolicy?: string;
  continuedExecutionRunId?: string;
  control?: string;
  decisionTaskCompletedEventId?: number;
  details?: string;
  executionContext?: string;
  executionStartToCloseTimeout?: string;
  heartbeatTimeout?: string;
  initiatedEventId?: number;
  input?: string;
  newExecutionRunId?: string;
  parentInitiatedEventId?: number;
  parentWorkflowExecution?: RunIds;
  reason?: string;
  result?: string;
  scheduledEventId?: number;
  scheduleToCloseTimeout?: string;
  scheduleToStartTimeout?: string;
  signalName?: string;
  startedEventId?: number;
  startToCloseTimeout?: string;
  startToFireTimeout?: string;
  tagList?: readonly string[];
  taskList?: { readonly name: string };
  taskPriority?: string;
  taskStartToCloseTimeout?: string;
  timeoutType?: string;
  timerId?: string;
  workflowExecution?: RunIds;
  workflowId?: string;
  workflowType?: TypeName;
  workflowTypeVersion?: string;

  // SWF has none of the following.
  earlierSteps?: readonly EarlierStep[];
  limit?: { readonly key: string; readonly concurrency: number };
  published?: string;
  recoveries?: number;
  startAt?: number;
  waitForCancellation?: boolean;
}

/** The `executionContext` of a task that this engine decided, as opposed to swfp. */
export const DECIDED = 'sundrykit:1';
/** Starts the `executionContext` of a task that decided nothing. The error follows. */
export const HALTED = 'sundrykit:1:halted:';
/** The signal by which an SWF decider reports a fault that showed after its task. */
export const HALT_SIGNAL = 'sundrykit.halt';

/** The `reason` of an ending that the workflow does not hear of: its command goes out again. */
export const SEND_AGAIN = 'sundrykit.again';
/** The `reason` of a failure that came after the work was done, so that no retry repeats it. */
export const UNSTORABLE = 'sundrykit.unstorable';
/** The event, of our own, at which a failed run goes on after a retry. */
export const RETRIED = 'WorkflowExecutionRetried';
/** The event, of our own, that counts how often an activity was begun again after a crash. */
export const RECOVERED = 'ActivityTaskRecovered';

/** The event that each way of ending a run records. */
export const CLOSING_EVENTS: Readonly<Record<string, string>> = {
  CompleteWorkflowExecution: 'WorkflowExecutionCompleted',
  FailWorkflowExecution: 'WorkflowExecutionFailed',
  CancelWorkflowExecution: 'WorkflowExecutionCanceled',
  ContinueAsNewWorkflowExecution: 'WorkflowExecutionContinuedAsNew',
};

export const isClosing = ({ eventType }: HistoryEvent): boolean =>
  /^WorkflowExecution(Completed|Failed|Canceled|ContinuedAsNew|TimedOut|Terminated)$/.test(
    eventType,
  );

const keys = { Event: new Map<string, string>(), Decision: new Map<string, string>() };

/** The key of a type's attributes. It is kept, because making it anew is most of a replay's work. */
function keyOf<Of extends keyof typeof keys>(type: string, of: Of): `${string}${Of}Attributes` {
  let key = keys[of].get(type);
  if (!key) keys[of].set(type, (key = `${type[0].toLowerCase()}${type.slice(1)}${of}Attributes`));
  return key as `${string}${Of}Attributes`;
}

export const attributesOf = (event: HistoryEvent): Attributes =>
  event[keyOf(event.eventType, 'Event')] ?? {};

export const decisionAttributes = (decision: Decision): Attributes =>
  decision[keyOf(decision.decisionType, 'Decision')] ?? {};

export function makeDecision(decisionType: string, attributes: Attributes): Decision {
  return { decisionType, [keyOf(decisionType, 'Decision')]: attributes } as Decision;
}

export function makeEvent(
  eventType: string,
  attributes: Attributes,
  { eventId, time }: { eventId: number; time: number },
): HistoryEvent {
  const key = keyOf(eventType, 'Event');
  return { eventId, eventType, eventTimestamp: time / 1000, [key]: attributes } as HistoryEvent;
}

/** About the characters of an event's JSON. */
export function weightOf(event: HistoryEvent): number {
  const { input, result, details, published, earlierSteps = [] } = attributesOf(event);
  let weight = 250 + (input ?? result ?? details ?? '').length + (published?.length ?? 0);
  for (const step of earlierSteps) {
    weight += 100 + (step.input?.length ?? 0) + (step.done?.result?.length ?? 0);
  }
  return weight;
}

/** An event's time in milliseconds. */
export function timeOf({ eventTimestamp: time }: HistoryEvent): number {
  return typeof time === 'number' ? Math.round(time * 1000) : new Date(time).getTime();
}
