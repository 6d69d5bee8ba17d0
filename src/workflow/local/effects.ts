import { getOwn } from '../../core/values/record.js';
import { noop } from '../../promise/thenable.js';
import { ActivityCall, type CallRequest, type Lane } from '../activity-call.js';
import type { ActivityPool } from '../activity-pool.js';
import { runActivity } from '../activity.js';
import type { EngineSettings } from '../engine-settings.js';
import { crashed } from '../errors.js';
import { attributesOf, RECOVERED, timeOf, type Attributes, type HistoryEvent } from '../history.js';
import { findFunction, unknownFunction } from '../names.js';
import { openingEventId } from '../replay/command.js';
import { durationMs } from '../requests.js';
import type { Run } from '../run.js';
import type { Activities } from '../types.js';
import type { Clock } from './clock.js';
import type { Deciders } from './deciders.js';
import type { Rounds } from './rounds.js';
import type { Service } from './service.js';
import type { Store } from './store.js';

interface Parts extends EngineSettings {
  readonly activities: Activities;
  readonly store: Store;
  readonly service: Service;
  readonly clock: Clock;
  readonly pool: ActivityPool;
  readonly deciders: Deciders;
  readonly rounds: Rounds;
}

/** An alarm or an activity's call. */
interface Work {
  stop(): void;
}

const SUSPECTS: Lane = { key: 'suspects', concurrency: 1 };

const recoveriesOf = (run: Run, scheduled: HistoryEvent): number =>
  run.noteOn(scheduled, RECOVERED)?.recoveries ?? 0;

/** Whether what an event began, the run itself or a part of it, has yet to end. */
const isOpen = (run: Run, { eventId }: HistoryEvent): boolean =>
  !run.closing && (eventId === 1 || run.open.has(eventId));

/** Starts and stops the activities and timers that committed events stand for. */
export class Effects {
  readonly #parts: Parts;
  /** For each run, its work, by the event that began it. */
  readonly #work = new Map<Run, Map<number, Work>>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  follow(run: Run, event: HistoryEvent): void {
    if (run.closing) return this.#stopRun(run);
    const work = this.#workOf(run);
    const endedId = openingEventId(event) ?? 0;
    work.get(endedId)?.stop();
    work.delete(endedId);
    if (event.eventType === 'ActivityTaskCancelRequested') {
      const call = work.get(run.findOpen(attributesOf(event))?.eventId ?? 0);
      if (call instanceof ActivityCall) call.cancel();
    }
    this.#begin(run, event, false);
  }

  /** Takes up what a run had open before this event, when the engine last stopped. */
  recover(run: Run, firstNewEventId: number): void {
    if (run.closing) return;
    for (const event of [run.events[0], ...run.open.values()]) {
      if (event.eventId < firstNewEventId) this.#begin(run, event, true);
    }
  }

  /** Throws if a run has an open activity that this process cannot or must not run. */
  checkRecoverable(run: Run): void {
    for (const event of run.open.values()) {
      const { activityType } = attributesOf(event);
      if (!activityType || this.#work.get(run)?.has(event.eventId)) continue;
      const { activities, maxRecoveries } = this.#parts;
      if (!findFunction(activities, activityType)) {
        throw unknownFunction('activity', activities, activityType);
      }
      const recoveries = recoveriesOf(run, event);
      if (recoveries >= maxRecoveries) throw crashed('activity', activityType.name, recoveries + 1);
    }
  }

  /** Records that a run's open activities have no crashes against them. */
  forgetCrashes(run: Run): void {
    for (const event of run.open.values()) {
      if (recoveriesOf(run, event) === 0) continue;
      this.#parts.store.record(run, RECOVERED, { scheduledEventId: event.eventId, recoveries: 0 });
    }
  }

  /** For an orderly close, which is no crash. */
  forgetCrashesOfRunning(): void {
    for (const run of this.#work.keys()) {
      if (!run.closing && !this.#parts.deciders.haltOf(run)) this.forgetCrashes(run);
    }
  }

  stopAll(): void {
    for (const run of this.#work.keys()) this.#stopRun(run);
  }

  #workOf(run: Run): Map<number, Work> {
    if (!this.#work.has(run)) this.#work.set(run, new Map());
    return this.#work.get(run)!;
  }

  #stopRun(run: Run): void {
    this.#work.get(run)?.forEach((work) => work.stop());
    this.#work.delete(run);
  }

  #begin(run: Run, event: HistoryEvent, isRecovery: boolean): void {
    if (!isOpen(run, event) || this.#workOf(run).has(event.eventId)) return;
    const work =
      event.eventType === 'ActivityTaskScheduled'
        ? this.#startActivity(run, event, isRecovery)
        : this.#startAlarm(run, event);
    if (work) this.#workOf(run).set(event.eventId, work);
  }

  #startAlarm(run: Run, event: HistoryEvent): Work | undefined {
    const { store, service, clock, rounds } = this.#parts;
    const { startToFireTimeout, timerId } = attributesOf(event);
    const isTimeout = event.eventId === 1;
    const due = isTimeout ? run.deadline : timeOf(event) + durationMs(startToFireTimeout);
    if (due === Infinity) return undefined;
    function ring(): void {
      if (!isOpen(run, event)) return;
      if (isTimeout) service.stop(run, 'TimedOut', { timeoutType: 'START_TO_CLOSE' });
      else store.record(run, 'TimerFired', { timerId, startedEventId: event.eventId });
    }
    return { stop: clock.at(due, () => rounds.post(ring)) };
  }

  #lanesOf({ activityType, limit }: Attributes): Lane[] {
    const lanes: Lane[] = [];
    const concurrency = getOwn(this.#parts.limits, activityType!.name);
    if (concurrency) lanes.push({ key: `activity ${activityType!.name}`, concurrency });
    if (limit) lanes.push({ ...limit, key: `key ${limit.key}` });
    return lanes;
  }

  /** Runs an activity once it is on record that it has begun again, should it end the process. */
  #executeAgain(run: Run, event: HistoryEvent): CallRequest['execute'] {
    const { store, rounds } = this.#parts;
    const facts = { scheduledEventId: event.eventId, recoveries: recoveriesOf(run, event) + 1 };
    return async (task, host) => {
      await rounds
        .submit(() => isOpen(run, event) && store.record(run, RECOVERED, facts))
        .catch(noop);
      // If it has been stopped meanwhile, nobody reads this.
      return host.signal.aborted ? { ending: 'Failed', attributes: {} } : runActivity(task, host);
    };
  }

  #startActivity(run: Run, event: HistoryEvent, isRecovery: boolean): Work | undefined {
    const { store, pool, rounds, activities, deciders, suspectAfter } = this.#parts;
    const scheduled = attributesOf(event);
    if (!findFunction(activities, scheduled.activityType!)) {
      deciders.halt(run, unknownFunction('activity', activities, scheduled.activityType!));
      return undefined;
    }
    const report = (ending: string, outcome: Attributes): void =>
      rounds.post(() => {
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
    const lanes = this.#lanesOf(scheduled);
    if (recoveriesOf(run, event) >= suspectAfter) lanes.push(SUSPECTS);
    const execute = isRecovery ? this.#executeAgain(run, event) : undefined;
    const call = pool.start({ ids: run.ids, scheduled, lanes, execute, report });
    if (run.noteOn(event, 'ActivityTaskCancelRequested')) call.cancel();
    return call;
  }
}
