import { attributesOf, isClosing, RECOVERED, RETRIED, timeOf, weightOf } from './history.js';
import type { Attributes, HistoryEvent, RunIds } from './history.js';
import { openingEventId, REFUSED } from './replay/command.js';
import { durationMs } from './requests.js';

const OPENING = /^(ActivityTaskScheduled|TimerStarted|StartChildWorkflowExecutionInitiated)$/;

/** The key under which a decision names an open activity or timer. */
function keyOf({ activityId, timerId }: Attributes): string | undefined {
  if (activityId !== undefined) return `activity ${activityId}`;
  return timerId === undefined ? undefined : `timer ${timerId}`;
}

/** One run's history, and the state that follows from it alone. */
export class Run {
  readonly events: HistoryEvent[] = [];
  /** The events that opened the activities, timers and children which have not ended. */
  readonly open = new Map<number, HistoryEvent>();
  /** Whether something has happened that the workflow has not seen. */
  hasNews = false;
  closing: HistoryEvent | undefined;
  /** What the workflow has published last. */
  published: string | undefined;
  /** About the characters of its events. */
  weight = 0;
  /** When it times out. */
  deadline = Infinity;
  /** Shared by the runs of one execution, so that a client can follow it as it continues as new. */
  readonly execution: { latest: Run };
  readonly #openByKey = new Map<string | undefined, HistoryEvent>();
  #notes: Map<string, Attributes> | undefined;

  constructor(
    readonly ids: RunIds,
    previous?: Run,
  ) {
    this.execution = previous?.execution ?? { latest: this };
    this.execution.latest = this;
  }

  get started(): Attributes {
    return attributesOf(this.events[0]);
  }

  /** The event that opened the activity or timer which a decision names. */
  findOpen(attributes: Attributes): HistoryEvent | undefined {
    return this.#openByKey.get(keyOf(attributes));
  }

  /** The attributes that the run after this one starts with. `decided` are those of the decision. */
  nextStart(decided: Attributes): Attributes {
    const { workflowTypeVersion, ...settings } = decided;
    return {
      ...this.started,
      ...settings,
      workflowType: { name: this.started.workflowType!.name, version: workflowTypeVersion! },
      continuedExecutionRunId: this.ids.runId,
      published: this.published,
      startAt: undefined,
      decisionTaskCompletedEventId: undefined,
    };
  }

  /** The latest event of a type about an open activity. */
  noteOn(scheduled: HistoryEvent, type: string): Attributes | undefined {
    return this.#notes?.get(`${type} ${scheduled.eventId}`);
  }

  apply(event: HistoryEvent): void {
    const type = event.eventType;
    const endedId = openingEventId(event);
    const ended = this.open.get(endedId ?? 0);
    const attributes = attributesOf(event);
    this.events.push(event);
    this.weight += weightOf(event);
    this.published = attributes.published ?? this.published;
    if (event.eventId === 1 || type === RETRIED) {
      const { startAt = -Infinity, executionStartToCloseTimeout: timeout } = this.started;
      this.deadline = Math.max(timeOf(event), startAt) + durationMs(timeout);
    } else if (type === RECOVERED || type === 'ActivityTaskCancelRequested') {
      const about = attributes.scheduledEventId ?? this.findOpen(attributes)?.eventId;
      (this.#notes ??= new Map()).set(`${type} ${about}`, attributes);
    }
    if (OPENING.test(type)) {
      this.open.set(event.eventId, event);
      this.#openByKey.set(keyOf(attributes), event);
    } else if (ended) {
      this.open.delete(ended.eventId);
      this.#openByKey.delete(keyOf(attributesOf(ended)));
    }
    if (isClosing(event)) this.closing = event;
    if (this.closing || type === 'DecisionTaskStarted') this.hasNews = false;
    else if (endedId !== undefined || REFUSED[type] || type.startsWith('WorkflowExecution')) {
      this.hasNews = true;
    }
  }
}
