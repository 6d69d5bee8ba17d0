import { DECIDED, makeEvent } from '../history.js';
import { log } from '../log.js';
import { Replayer } from '../replay/replayer.js';
import type { Workflows } from '../types.js';
import type { ValueLimit } from '../values.js';
import type { Clock } from './clock.js';
import type { Run } from './run.js';
import type { Service } from './service.js';
import type { Store } from './store.js';

interface Parts {
  readonly store: Store;
  readonly service: Service;
  readonly clock: Clock;
  readonly workflows: Workflows;
  readonly limit: ValueLimit;
  onHalt(run: Run): void;
}

/** Keeps each open run's workflow alive between its tasks, so that a task costs only its news. */
export class Deciders {
  readonly #parts: Parts;
  readonly #live = new WeakMap<Run, { readonly replayer: Replayer; fed: number }>();
  readonly #halts = new WeakMap<Run, unknown>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Why the code in this process cannot take a run further. Nothing of that is recorded. */
  haltOf(run: Run): unknown {
    return this.#halts.get(run);
  }

  /** Brings the workflow up to its history, and records its decisions if it has news. */
  async advance(run: Run): Promise<void> {
    const { store, service, clock } = this.#parts;
    store.undecided.delete(run);
    if (run.closing || this.#halts.has(run)) return;
    const live = this.#liveOf(run);
    const [time, next] = [clock.now(), run.events.length + 1];
    const { taskList } = run.started;
    const task = [
      makeEvent('DecisionTaskScheduled', { taskList }, { eventId: next, time }),
      makeEvent('DecisionTaskStarted', { scheduledEventId: next }, { eventId: next + 1, time }),
    ];
    let decisions;
    try {
      await live.replayer.feed(run.events.slice(live.fed));
      live.replayer.checkConfirmed(task[0]);
      live.fed = run.events.length;
      if (!run.hasNews) return;
      await live.replayer.feed(task);
      decisions = await live.replayer.decide();
    } catch (error) {
      return this.#halt(run, error);
    }

    for (const event of task) store.add(run, event);
    live.fed = run.events.length;
    const ending = { scheduledEventId: next, startedEventId: next + 1, executionContext: DECIDED };
    const completedId = store.record(run, 'DecisionTaskCompleted', ending);
    for (const decision of decisions) service.carryOut(run, decision, completedId);
  }

  /** Lets go of the workflow of a run that has ended. */
  release(run: Run): void {
    this.#live.delete(run);
    this.#halts.delete(run);
  }

  #liveOf(run: Run): { readonly replayer: Replayer; fed: number } {
    const { workflows, limit } = this.#parts;
    if (!this.#live.has(run)) {
      const onFault = (error: Error): void => this.#halt(run, error);
      const replayer = new Replayer(workflows, { ...run.ids, limit, onFault });
      this.#live.set(run, { replayer, fed: 0 });
    }
    return this.#live.get(run)!;
  }

  #halt(run: Run, error: unknown): void {
    if (run.closing || this.#halts.has(run)) return;
    log('error', 'A workflow has halted', { ...run.ids, err: error });
    this.#live.delete(run);
    this.#halts.set(run, error);
    this.#parts.onHalt(run);
  }
}
