import { attributesOf, isClosing } from '../history.js';
import type { Attributes, HistoryEvent, RunIds } from '../history.js';
import { openingEventId, REFUSED } from '../replay/command.js';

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
  /** Shared by the runs of one execution, so that a client can follow it as it continues as new. */
  readonly execution: { latest: Run };
  readonly #openByKey = new Map<string | undefined, HistoryEvent>();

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

  apply(event: HistoryEvent): void {
    const type = event.eventType;
    const endedId = openingEventId(event);
    const ended = this.open.get(endedId ?? 0);
    this.events.push(event);
    if (OPENING.test(type)) {
      this.open.set(event.eventId, event);
      this.#openByKey.set(keyOf(attributesOf(event)), event);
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
