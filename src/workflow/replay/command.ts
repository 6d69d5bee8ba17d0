import { Buffer } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { attributesOf, makeDecision } from '../history.js';
import type { Attributes, Decision, HistoryEvent } from '../history.js';
import type { Outcome } from '../outcome.js';
import { cut, decodeValue } from '../values.js';
import type { Call } from './call-ids.js';

export type Kind = 'activity' | 'timer' | 'child' | 'signal';

const MADE_UP_CHILD_ID = '0'.repeat(32);

/** What identifies a request, in the code and in the history. A refusal's event lacks some of it. */
export interface Request {
  readonly kind: Kind;
  readonly name?: string;
  readonly input?: string;
}

/** What the workflow asks for. */
export interface Order extends Request {
  /** The id of the timer or the other workflow, where it does not follow from `call`. */
  readonly id?: string;
  readonly call?: Call;
  readonly attempt?: number;
  /** Whether a caller that withdraws it waits for it to end. */
  readonly isAwaited?: boolean;
  /** The decision's other attributes. */
  readonly attributes: Attributes;
  /** When a timer is due, since it may be sent later than it was asked for. */
  readonly due?: number;
}

/** An order that has no answer yet. A fan-out holds thousands, so it is kept small. */
export class Command implements Request {
  readonly kind: Kind;
  readonly name: string | undefined;
  readonly input: string | undefined;
  /** Once the history has it, the recorded id, which is the one to cancel by. */
  id: string;
  isSent = false;
  isAbandoned = false;
  readonly call: Call | undefined;
  readonly attempt: number;
  readonly isAwaited: boolean;
  readonly attributes: Attributes;
  readonly #due: number | undefined;

  constructor(
    order: Order,
    readonly receiver: { settle(outcome: Outcome): void },
  ) {
    this.kind = order.kind;
    this.name = order.name;
    this.input = order.input;
    this.id = order.id ?? '';
    this.call = order.call;
    this.attempt = order.attempt ?? 1;
    this.isAwaited = order.isAwaited ?? false;
    this.attributes = order.attributes;
    this.#due = order.due;
  }

  /** About the bytes of its decision. No timeout counts, so that those can change between replays. */
  get size(): number {
    const { tagList, taskList } = this.attributes;
    const texts = [this.name, this.input, this.#idForSize(), tagList, taskList?.name];
    return 400 + Buffer.byteLength(JSON.stringify(texts));
  }

  /** A text as long as the id, which may not have been chosen yet. */
  #idForSize(): string | false {
    if (this.kind === 'activity') return false;
    if (!this.call) return this.id;
    return this.kind === 'child' ? MADE_UP_CHILD_ID : String(this.call.place);
  }

  toDecision(now: number): Decision {
    const { decision, idKey } = KINDS[this.kind];
    const attributes = Object.assign({}, this.attributes);
    attributes[idKey] = this.id;
    if (this.input !== undefined) attributes.input = this.input;
    if (this.#due !== undefined) {
      attributes.startToFireTimeout = String(Math.max(this.#due - now, 0) / 1000);
    }
    return makeDecision(decision, attributes);
  }
}

interface KindFacts {
  readonly label: string;
  readonly decision: string;
  readonly cancel?: string;
  readonly idKey: 'activityId' | 'timerId' | 'workflowId';
  /** SWF's limit on open ones. Timers leave room for the engine's own. */
  readonly maxOpen: number;
}

export const KINDS: Readonly<Record<Kind, KindFacts>> = {
  activity: {
    label: 'activity',
    decision: 'ScheduleActivityTask',
    cancel: 'RequestCancelActivityTask',
    idKey: 'activityId',
    maxOpen: 1000,
  },
  timer: {
    label: 'timer',
    decision: 'StartTimer',
    cancel: 'CancelTimer',
    idKey: 'timerId',
    maxOpen: 998,
  },
  child: {
    label: 'child workflow',
    decision: 'StartChildWorkflowExecution',
    cancel: 'RequestCancelExternalWorkflowExecution',
    idKey: 'workflowId',
    maxOpen: 1000,
  },
  signal: {
    label: 'signal',
    decision: 'SignalExternalWorkflowExecution',
    idKey: 'workflowId',
    maxOpen: 1000,
  },
};

/** The events that say a decision was not carried out. */
export const REFUSED: Readonly<Record<string, Kind | undefined>> = {
  ScheduleActivityTaskFailed: 'activity',
  StartTimerFailed: 'timer',
  StartChildWorkflowExecutionFailed: 'child',
  SignalExternalWorkflowExecutionFailed: 'signal',
};

/** The request that an event says was carried out, if it is such an event. */
export function acceptedRequest(event: HistoryEvent): Request | undefined {
  const { activityType, workflowType, control, timerId, signalName, workflowId, input } =
    attributesOf(event);
  switch (event.eventType) {
    case 'ActivityTaskScheduled':
      return { kind: 'activity', name: activityType?.name, input };
    case 'TimerStarted':
      // swfp has the name in the id.
      return { kind: 'timer', name: control ?? timerId };
    case 'StartChildWorkflowExecutionInitiated':
      return { kind: 'child', name: workflowType?.name, input };
    case 'SignalExternalWorkflowExecutionInitiated':
      return { kind: 'signal', name: `${signalName} to ${workflowId}`, input };
  }
  return undefined;
}

/** The id of the event that opened what this event ends, if it is such an event. */
export function openingEventId(event: HistoryEvent): number | undefined {
  const { scheduledEventId, startedEventId, initiatedEventId } = attributesOf(event);
  const type = event.eventType;
  if (/^ActivityTask(Completed|Failed|TimedOut|Canceled)$/.test(type)) return scheduledEventId;
  if (type === 'TimerFired' || type === 'TimerCanceled') return startedEventId;
  const endsChild = type.startsWith('ChildWorkflow') && !type.endsWith('Started');
  const ends = endsChild || type === 'ExternalWorkflowExecutionSignaled' || REFUSED[type];
  return ends ? initiatedEventId : undefined;
}

/** Whether the code's input is the recorded one, which swfp wrote with less precision. */
export function isSameInput(asked: Request, recorded: Request, bySwfp: boolean): boolean {
  if (asked.input === recorded.input) return true;
  const value = decodeValue(asked.input);
  if (isDeepStrictEqual(value, decodeValue(recorded.input))) return true;
  if (!bySwfp) return false;
  const text = !value ? '' : typeof value === 'string' ? value : JSON.stringify(value);
  return text === (recorded.input ?? '');
}

export const labelOf = ({ kind, name }: Request): string =>
  KINDS[kind].label + (name === undefined ? '' : ` "${name}"`);

export const describeRequest = (request: Request): string =>
  labelOf(request) + (request.input === undefined ? '' : ` with input ${cut(request.input, 100)}`);
