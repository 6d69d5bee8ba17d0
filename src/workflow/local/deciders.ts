import { workflowsFor } from '../cron.js';
import { Replayer } from '../replay/replayer.js';
import type { Run } from '../run.js';
import { completedTask, newTask } from '../task.js';
import type { Workflows } from '../types.js';
import type { ValueLimit } from '../values.js';
import type { Clock } from './clock.js';
import type { Service } from './service.js';
import type { Store } from './store.js';

interface Parts {
  readonly store: Store;
  readonly service: Service;
  readonly clock: Clock;
  readonly workflows: Workflows;
  readonly limit: ValueLimit;
  onHalt(run: Run, error: unknown): void;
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

  /**
   * Brings the workflow up to its history, and records its decisions if it has news. `check` may
   * throw a reason of its own to halt.
   */
  async advance(run: Run, check?: (run: Run) => void): Promise<void> {
    const { store, service, clock } = this.#parts;
    store.undecided.delete(run);
    if (run.closing || this.#halts.has(run)) return;
    const live = this.#liveOf(run);
    const task = newTask(run, clock.now());
    let decisions;
    try {
      await live.replayer.feed(run.events.slice(live.fed));
      live.replayer.checkConfirmed(task[0]);
      live.fed = run.events.length;
      check?.(run);
      if (!run.hasNews) return;
      await live.replayer.feed(task);
      decisions = await live.replayer.decide();
    } catch (error) {
      return this.halt(run, error);
    }

    for (const event of task) store.add(run, event);
    live.fed = run.events.length;
    const ending = completedTask(run, live.replayer);
    const completedId = store.record(run, 'DecisionTaskCompleted', ending);
    for (const decision of decisions) service.carryOut(run, decision, completedId);
  }

  /** Lets go of a run's workflow, and of its halt. */
  release(run: Run): void {
    this.#live.delete(run);
    this.#halts.delete(run);
  }

  #liveOf(run: Run): { readonly replayer: Replayer; fed: number } {
    const { workflows, limit } = this.#parts;
    if (!this.#live.has(run)) {
      const onFault = (error: Error): void => this.halt(run, error);
      const replayer = new Replayer(workflowsFor(run.started, workflows), {
        ...run.ids,
        limit,
        onFault,
      });
      this.#live.set(run, { replayer, fed: 0 });
    }
    return this.#live.get(run)!;
  }

  halt(run: Run, error: unknown): void {
    if (run.closing || this.#halts.has(run)) return;
    this.#live.delete(run);
    this.#halts.set(run, error);
    this.#parts.onHalt(run, error);
  }
}
