import { closedError } from '../../core/errors/common.js';
import { raceSignal } from '../../promise/abort.js';
import { deferred, type Deferred } from '../../promise/deferred.js';
import { noop } from '../../promise/thenable.js';
import { ActivityPool } from '../activity-pool.js';
import { statusOf } from '../backend.js';
import type { EngineBackend, ExecutionState, Listed, ListFilter } from '../backend.js';
import type { Rewind, Tracker } from '../backend.js';
import { CRON_WORKFLOW, workflowsFor } from '../cron.js';
import type { EngineSettings } from '../engine-settings.js';
import { alreadyStarted, hasCode, notFound, notOpen } from '../errors.js';
import type { Attributes } from '../history.js';
import { requireFunction } from '../names.js';
import { inIsolation } from '../replay/isolation.js';
import type { Run } from '../run.js';
import type { Activities, Workflows } from '../types.js';
import type { ValueLimit } from '../values.js';
import type { Clock } from './clock.js';
import { Deciders } from './deciders.js';
import { Effects } from './effects.js';
import type { Journal } from './journal.js';
import { Rounds } from './rounds.js';
import { Service } from './service.js';
import { Store } from './store.js';

/** How often an idle engine looks for executions that have passed their retention. */
const EXPIRY_INTERVAL = 10_000;

interface Settings extends EngineSettings {
  readonly workflows: Workflows;
  readonly activities: Activities;
  readonly concurrency: number;
  /** Runs no workflow and no activity, for a caller that only reads and records. */
  readonly isPassive: boolean;
  readonly clock: Clock;
  readonly journal: Journal | undefined;
  newRunId(): string;
}

/** The embedded engine: each round takes in what has happened, decides, commits, and then acts. */
export class Engine implements EngineBackend {
  readonly limit: ValueLimit;
  readonly #ending = deferred();
  readonly done = this.#ending.promise;
  readonly #expiry: NodeJS.Timeout | undefined;
  readonly #settings: Settings;
  readonly #store: Store;
  readonly #service: Service;
  readonly #pool: ActivityPool;
  readonly #deciders: Deciders;
  readonly #effects: Effects;
  readonly #rounds: Rounds;
  readonly #waiters = new Map<Run['execution'], Set<Deferred<ExecutionState>>>();
  readonly #advances = new Set<Deferred<void> & { readonly until: number }>();
  /** The open runs of the journal, until their code has been checked against it. */
  #recovered: Run[];
  #hasNewHalt = false;
  #closed: Promise<void> | undefined;

  constructor(settings: Settings) {
    // A program that does not ask has not agreed to be ended by it.
    this.done.catch(noop);
    this.#settings = settings;
    this.limit = settings.limit;
    const store = (this.#store = new Store(settings));
    const service = (this.#service = new Service(store, settings.newRunId));
    const pool = (this.#pool = new ActivityPool(settings));
    const rounds = (this.#rounds = new Rounds({
      commit: () => this.#commit(),
      onIdle: () => this.#skipTime(),
      onFailure: (error) => {
        settings.report.stopped(error);
        this.#ending.reject(error);
        this.#shutDown(error);
      },
    }));
    const onHalt = ({ ids }: Run, error: unknown): void =>
      rounds.post(() => {
        this.#hasNewHalt = true;
        settings.report.halted(error, ids.workflowId);
      });
    const deciders = (this.#deciders = new Deciders({ ...settings, store, service, onHalt }));
    this.#effects = new Effects({ ...settings, store, service, pool, deciders, rounds });
    this.#recovered = [...store.runs.values()].filter((run) => !run.closing);
    if (this.#recovered.length) rounds.post(noop);
    if (settings.retention < Infinity) {
      this.#expiry = setInterval(() => rounds.post(noop), EXPIRY_INTERVAL).unref();
    }
  }

  now(): number {
    return this.#settings.clock.now();
  }

  start(
    workflowId: string,
    attributes: Attributes,
    how?: { onlyIfNew: boolean },
  ): Promise<Tracker> {
    return this.#rounds.submit(() => {
      const workflows = workflowsFor(attributes, this.#settings.workflows);
      requireFunction('workflow', workflows, attributes.workflowType!);
      const holder = how?.onlyIfNew ? this.#latest(workflowId) : this.#store.findOpen(workflowId);
      if (holder) throw alreadyStarted(workflowId);
      return this.#track(this.#service.start(workflowId, attributes));
    });
  }

  find(workflowId: string): Promise<Tracker | undefined> {
    return this.#rounds.submit(() => {
      const run = this.#latest(workflowId);
      return run && this.#track(run);
    });
  }

  async list({ statuses, name: wanted, limit, after }: ListFilter): Promise<Listed[]> {
    await this.#rounds.submit(noop);
    return this.#rounds.submit(() => {
      if (after !== undefined && !this.#latest(after)) throw notFound('list', after);
      const listed: Listed[] = [];
      let hasBegun = after === undefined;
      for (const [workflowId, run] of this.#store.runs) {
        const { name } = run.started.workflowType!;
        if (hasBegun && (wanted === undefined ? name !== CRON_WORKFLOW : name === wanted)) {
          const status = statusOf(this.#stateOf(run));
          if (statuses?.includes(status) ?? true) listed.push({ workflowId, name, status });
          if (listed.length === limit) break;
        }
        hasBegun ||= workflowId === after;
      }
      return listed;
    });
  }

  async reopen(workflowId: string, rewind: Rewind): Promise<boolean> {
    const run = await this.#rounds.submit(() => this.#latest(workflowId));
    if (run?.closing?.eventType !== 'WorkflowExecutionFailed') return false;
    const events = await rewind(run.events);
    return this.#rounds.submit(() => {
      const isUnchanged = this.#latest(workflowId) === run;
      if (isUnchanged) this.#store.replace(run, events);
      return isUnchanged;
    });
  }

  resume(workflowId: string): Promise<void> {
    const resume = (run: Run): void => {
      this.#service.childrenOf(run).forEach(resume);
      if (!this.#deciders.haltOf(run)) return;
      this.#effects.forgetCrashes(run);
      this.#deciders.release(run);
      this.#recovered.push(run);
    };
    return this.#change('retry', workflowId, resume);
  }

  signal(workflowId: string, attributes: Attributes): Promise<void> {
    return this.#change('signal', workflowId, (run) =>
      this.#store.record(run, 'WorkflowExecutionSignaled', attributes),
    );
  }

  cancel(workflowId: string): Promise<void> {
    return this.#change('cancel', workflowId, (run) =>
      this.#store.record(run, 'WorkflowExecutionCancelRequested', {}),
    );
  }

  terminate(workflowId: string, attributes: Attributes): Promise<void> {
    return this.#change('terminate', workflowId, (run) =>
      this.#service.stop(run, 'Terminated', attributes),
    );
  }

  /** Skips to a time, and lets the workflows do all that falls before it. */
  async advanceTo(until: number): Promise<void> {
    const advance = { ...deferred(), until };
    await Promise.all([advance.promise, this.#rounds.submit(() => this.#advances.add(advance))]);
  }

  close(): Promise<void> {
    const error = closedError('The workflow engine');
    // One last round records what has finished.
    const lastRound = (): Promise<void> =>
      this.#rounds.submit(() => {
        this.#rounds.stop(error);
        this.#effects.forgetCrashesOfRunning();
      });
    return (this.#closed ??= lastRound()
      .catch(noop)
      .then(() => {
        this.#shutDown(error);
        this.#ending.resolve();
      }));
  }

  #latest(workflowId: string): Run | undefined {
    this.#store.dropExpired();
    return this.#store.runs.get(workflowId);
  }

  #change(action: string, workflowId: string, change: (run: Run) => unknown): Promise<void> {
    return this.#rounds.submit(() => {
      const run = this.#store.findOpen(workflowId);
      if (!run) throw notOpen(action, workflowId);
      change(run);
    });
  }

  #track({ execution }: Run): Tracker {
    return {
      name: execution.latest.started.workflowType!.name,
      published: () => this.#rounds.submit(() => execution.latest.published),
      state: () => this.#rounds.submit(() => this.#stateOf(execution.latest)),
      settled: (signal) => this.#settled(execution, signal),
      history: () =>
        this.#rounds.submit(() => {
          const { ids, events } = execution.latest;
          return { ...ids, events: JSON.parse(JSON.stringify(events)) as typeof events };
        }),
    };
  }

  async #settled(execution: Run['execution'], signal?: AbortSignal): Promise<ExecutionState> {
    const waiter = deferred<ExecutionState>();
    const waiters = this.#waiters.get(execution) ?? new Set();
    this.#waiters.set(execution, waiters.add(waiter));
    this.#rounds
      .submit(() => this.#stateOf(execution.latest))
      .then((state) => (state.closing || state.halt) && waiter.resolve(state), waiter.reject);
    try {
      return await raceSignal(waiter.promise, signal);
    } finally {
      waiters.delete(waiter);
      if (!waiters.size) this.#waiters.delete(execution);
    }
  }

  #stateOf(run: Run): ExecutionState {
    if (run.closing) return { closing: run.closing };
    let halt = this.#deciders.haltOf(run);
    for (const child of this.#service.childrenOf(run)) halt ??= this.#stateOf(child).halt;
    return { halt };
  }

  #notify(execution: Run['execution']): void {
    const state = this.#stateOf(execution.latest);
    if (!state.closing && !state.halt) return;
    for (const waiter of this.#waiters.get(execution) ?? []) waiter.resolve(state);
  }

  async #commit(): Promise<boolean> {
    const { clock, isPassive } = this.#settings;
    const recovered = this.#recovered;
    this.#recovered = [];
    const firstNewEvents = new Map(recovered.map((run) => [run, run.events.length + 1]));
    if (isPassive) recovered.forEach((run) => this.#haltIfCrashed(run));
    else await this.#decide(recovered);
    const changes = await this.#store.commit();
    if (this.#closed) this.#store.purge();
    if (this.#closed || isPassive) return false;

    for (const [run, firstNew] of firstNewEvents) {
      if (!this.#deciders.haltOf(run)) this.#effects.recover(run, firstNew);
    }
    for (const [run, event] of changes) {
      this.#effects.follow(run, event);
      if (event !== run.closing) continue;
      this.#deciders.release(run);
      this.#notify(run.execution);
    }
    if (this.#hasNewHalt) for (const execution of this.#waiters.keys()) this.#notify(execution);
    this.#hasNewHalt = false;
    // While an activity runs, a skipping clock cannot know that a timer would win against it.
    clock.waitInRealTime(!clock.skips || this.#pool.size > 0);
    return this.#store.undecided.size > 0;
  }

  /** The one halt that shows without the code. */
  #haltIfCrashed(run: Run): void {
    try {
      this.#effects.checkRecoverable(run);
    } catch (error) {
      if (hasCode(error, 'ERR_ACTIVITY_CRASHED')) this.#deciders.halt(run, error);
    }
  }

  async #decide(recovered: readonly Run[]): Promise<void> {
    const { undecided } = this.#store;
    if (!recovered.length && !undecided.size) return;
    const check = (run: Run): void => this.#effects.checkRecoverable(run);
    await inIsolation(async () => {
      for (const run of recovered) await this.#deciders.advance(run, check);
      for (const run of [...undecided]) await this.#deciders.advance(run);
    });
  }

  /** A skipping clock moves only while a caller waits and nothing else can happen. */
  #skipTime(): void {
    const { clock } = this.#settings;
    if (!clock.skips || this.#pool.size) return;
    if (clock.next <= clock.now()) return clock.skipTo(clock.now());
    const [advance] = [...this.#advances].sort((a, b) => a.until - b.until);
    if (advance && advance.until < clock.next) {
      clock.skipTo(advance.until);
      this.#advances.delete(advance);
      advance.resolve();
      return this.#rounds.post(noop);
    }
    if (clock.next < Infinity && (advance || this.#waiters.size)) clock.skipTo(clock.next);
  }

  #shutDown(error: unknown): void {
    clearInterval(this.#expiry);
    this.#effects.stopAll();
    this.#settings.clock.waitInRealTime(false);
    this.#settings.journal?.close();
    for (const waiters of this.#waiters.values()) waiters.forEach(({ reject }) => reject(error));
    for (const { reject } of this.#advances) reject(error);
  }
}
