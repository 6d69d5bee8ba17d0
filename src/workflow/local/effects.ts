import { attributesOf, timeOf, type Attributes, type HistoryEvent } from '../history.js';
import { openingEventId } from '../replay/command.js';
import { durationMs } from '../requests.js';
import type { ActivityPool } from './activity-pool.js';
import type { Clock } from './clock.js';
import type { Run } from './run.js';
import type { Service } from './service.js';
import type { Store } from './store.js';

interface Parts {
  readonly store: Store;
  readonly service: Service;
  readonly clock: Clock;
  readonly pool: ActivityPool;
  /** Queues a change of the store for the next round. */
  post(change: () => void): void;
}

/** Whether what an event began, the run itself or a part of it, has yet to end. */
const isOpen = (run: Run, { eventId }: HistoryEvent): boolean =>
  !run.closing && (eventId === 1 || run.open.has(eventId));

/** Starts and stops the activities and timers that committed events stand for. */
export class Effects {
  readonly #parts: Parts;
  /** For each run, the functions that stop its work, by the event that began it. */
  readonly #stops = new Map<Run, Map<number, () => void>>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  follow(run: Run, event: HistoryEvent): void {
    if (run.closing) return this.#stopRun(run);
    const stops = this.#stops.get(run) ?? new Map<number, () => void>();
    this.#stops.set(run, stops);
    const endedId = openingEventId(event) ?? 0;
    stops.get(endedId)?.();
    stops.delete(endedId);
    if (stops.has(event.eventId)) return;
    const stop = this.#begin(run, event);
    if (stop) stops.set(event.eventId, stop);
  }

  stopAll(): void {
    for (const run of this.#stops.keys()) this.#stopRun(run);
  }

  #stopRun(run: Run): void {
    this.#stops.get(run)?.forEach((stop) => stop());
    this.#stops.delete(run);
  }

  #begin(run: Run, event: HistoryEvent): (() => void) | undefined {
    if (!isOpen(run, event)) return undefined;
    const { store, service } = this.#parts;
    const { executionStartToCloseTimeout, startToFireTimeout, timerId } = attributesOf(event);
    switch (event.eventType) {
      case 'WorkflowExecutionStarted':
        return this.#setAlarm({ run, event }, executionStartToCloseTimeout, () =>
          service.stop(run, 'TimedOut', { timeoutType: 'START_TO_CLOSE' }),
        );
      case 'TimerStarted':
        return this.#setAlarm({ run, event }, startToFireTimeout, () =>
          store.record(run, 'TimerFired', { timerId, startedEventId: event.eventId }),
        );
      case 'ActivityTaskScheduled':
        return this.#startActivity(run, event);
    }
    return undefined;
  }

  #setAlarm(
    { run, event }: { run: Run; event: HistoryEvent },
    duration: string | undefined,
    change: () => void,
  ): (() => void) | undefined {
    const { clock, post } = this.#parts;
    const due = timeOf(event) + durationMs(duration);
    if (due === Infinity) return undefined;
    return clock.at(due, () => post(() => isOpen(run, event) && change()));
  }

  #startActivity(run: Run, event: HistoryEvent): () => void {
    const { store, pool, post } = this.#parts;
    const report = (ending: string, outcome: Attributes): void =>
      post(() => {
        if (!isOpen(run, event)) return;
        // The start is recorded with the end, which saves a write and changes no recovery.
        const scheduledEventId = event.eventId;
        const startedEventId = store.record(run, 'ActivityTaskStarted', { scheduledEventId });
        store.record(run, `ActivityTask${ending}`, {
          scheduledEventId,
          startedEventId,
          ...outcome,
        });
      });
    return pool.start({ ids: run.ids, scheduled: attributesOf(event), report });
  }
}
