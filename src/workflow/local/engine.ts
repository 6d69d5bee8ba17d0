import { closedError } from '../../core/errors/common.js';
import { raceSignal } from '../../promise/abort.js';
import { deferred, type Deferred } from '../../promise/deferred.js';
import { noop } from '../../promise/thenable.js';
import type { Backend, ExecutionState, Tracker } from '../client.js';
import { alreadyStarted, notOpen } from '../errors.js';
import type { Attributes } from '../history.js';
import { log } from '../log.js';
import { requireFunction } from '../names.js';
import type { Activities, Workflows } from '../types.js';
import type { ValueLimit } from '../values.js';
import { ActivityPool } from './activity-pool.js';
import type { Clock } from './clock.js';
import { Deciders } from './deciders.js';
import { Effects } from './effects.js';
import type { Journal } from './journal.js';
import { Rounds } from './rounds.js';
import type { Run } from './run.js';
import { Service } from './service.js';
import { Store } from './store.js';

interface EngineSettings {
  readonly workflows: Workflows;
  readonly activities: Activities;
  readonly concurrency: number;
  readonly limit: ValueLimit;
  readonly retention: number;
  readonly clock: Clock;
  readonly journal: Journal | undefined;
  newRunId(): string;
}

/** The embedded engine: each round takes in what has happened, decides, commits, and then acts. */
export class Engine implements Backend {
  readonly limit: ValueLimit;
  readonly #settings: EngineSettings;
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

  constructor(settings: EngineSettings) {
    this.#settings = settings;
    this.limit = settings.limit;
    const store = (this.#store = new Store(settings));
    const service = (this.#service = new Service(store, settings.workflows, settings.newRunId));
    const pool = (this.#pool = new ActivityPool(settings));
    const rounds = (this.#rounds = new Rounds({
      commit: () => this.#commit(),
      onIdle: () => this.#skipTime(),
      onFailure: (error) => {
        log('error', 'The workflow engine has stopped', { err: error });
        this.#shutDown(error);
      },
    }));
    const post = (change: () => void): void => rounds.post(change);
    const onHalt = (): void => post(() => (this.#hasNewHalt = true));
    this.#deciders = new Deciders({ ...settings, store, service, onHalt });
    this.#effects = new Effects({ store, service, pool, post, clock: settings.clock });
    this.#recovered = [...store.runs.values()].filter((run) => !run.closing);
    if (this.#recovered.length) post(noop);
  }

  start(workflowId: string, attributes: Attributes): Promise<Tracker> {
    return this.#rounds.submit(() => {
      requireFunction('workflow', this.#settings.workflows, attributes.workflowType!);
      if (this.#store.findOpen(workflowId)) throw alreadyStarted(workflowId);
      return this.#track(this.#service.start(workflowId, attributes));
    });
  }

  find(workflowId: string): Promise<Tracker | undefined> {
    return this.#rounds.submit(() => {
      const run = this.#store.runs.get(workflowId);
      return run && this.#track(run);
    });
  }

  /** Each execution's latest run, with its state. */
  async list(): Promise<[Run, ExecutionState][]> {
    await this.#rounds.submit(noop);
    return this.#rounds.submit(() =>
      [...this.#store.runs.values()].map((run) => [run, this.#stateOf(run)]),
    );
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
    const shutDown = (): void => this.#shutDown(error);
    // One last round records what has finished.
    return (this.#closed ??= this.#rounds
      .submit(() => this.#rounds.stop(error))
      .then(shutDown, shutDown));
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
    const { clock } = this.#settings;
    const recovered = this.#recovered;
    this.#recovered = [];
    for (const run of [...recovered, ...this.#store.undecided]) await this.#deciders.advance(run);
    const changes = await this.#store.commit();
    if (this.#closed) return false;

    for (const run of recovered) {
      if (this.#deciders.haltOf(run)) continue;
      for (const event of [run.events[0], ...run.open.values()]) this.#effects.follow(run, event);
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
    this.#effects.stopAll();
    this.#settings.clock.waitInRealTime(false);
    this.#settings.journal?.close();
    for (const waiters of this.#waiters.values()) waiters.forEach(({ reject }) => reject(error));
    for (const { reject } of this.#advances) reject(error);
  }
}
