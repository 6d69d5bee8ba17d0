import { Queue } from '../../promise/queue.js';
import { workflowError } from '../errors.js';
import { attributesOf, makeEvent, timeOf, weightOf } from '../history.js';
import type { Attributes, HistoryEvent, RunIds } from '../history.js';
import { Run } from '../run.js';
import type { Clock } from './clock.js';
import type { Entry, Journal } from './journal.js';

/** The journal is rewritten when it has this many dropped characters, and more of them than kept. */
const MIN_DROPPED = 1_000_000;
/** An expired run stays in the file for another `retention` at most, or for this long. */
const MIN_GRACE = 60_000;

export type Change = readonly [run: Run, event: HistoryEvent];

interface StoreOptions {
  readonly clock: Clock;
  readonly journal: Journal | undefined;
  readonly retention: number;
}

/** The latest run of each workflow id. Changes are made in memory, and then committed together. */
export class Store {
  readonly runs = new Map<string, Run>();
  /** The runs that have news. */
  readonly undecided = new Set<Run>();
  readonly #options: StoreOptions;
  readonly #ended = new Queue<Run>();
  #changes: Change[] = [];
  #keptWeight = 0;
  /** The weight of the dropped runs that the file still has. */
  #droppedWeight = 0;
  /** When the first of the expired runs that the file still has was dropped. */
  #expiredSince: number | undefined;

  constructor(options: StoreOptions) {
    this.#options = options;
    const { journal } = options;
    journal?.open((entry) => this.#load(entry));
    // A rewritten file does not have the runs in the order in which they ended.
    const ended = [...this.runs.values()].filter((run) => this.#willExpire(run));
    ended.sort((a, b) => timeOf(a.closing!) - timeOf(b.closing!));
    for (const run of ended) this.#ended.push(run);
    try {
      this.purge();
    } catch (error) {
      journal?.close();
      throw error;
    }
  }

  /** The open run with this id. */
  findOpen(workflowId: string): Run | undefined {
    const run = this.runs.get(workflowId);
    return run?.closing ? undefined : run;
  }

  start(ids: RunIds, attributes: Attributes): Run {
    const run = this.#create(ids, attributes.continuedExecutionRunId !== undefined);
    this.record(run, 'WorkflowExecutionStarted', attributes);
    return run;
  }

  /** Adds an event to a run, and gives its id. */
  record(run: Run, type: string, attributes: Attributes): number {
    const eventId = run.events.length + 1;
    this.add(run, makeEvent(type, attributes, { eventId, time: this.#options.clock.now() }));
    return eventId;
  }

  add(run: Run, event: HistoryEvent): void {
    this.#apply(run, event);
    this.#changes.push([run, event]);
    if (this.#willExpire(run)) this.#ended.push(run);
  }

  /** Gives a run another history. Its clients follow it. */
  replace(old: Run, events: readonly HistoryEvent[]): void {
    const run = this.#create(old.ids, true);
    for (const event of events) this.add(run, event);
  }

  /** Makes the changes since the last commit durable, and gives them. */
  async commit(): Promise<Change[]> {
    const { journal } = this.#options;
    const changes = this.#changes;
    this.#changes = [];
    if (changes.length) await journal?.append(changes.map(([run, event]) => entryOf(run, event)));
    this.dropExpired();
    const { clock, retention } = this.#options;
    const isOverdue =
      clock.now() - (this.#expiredSince ?? Infinity) >= Math.max(retention, MIN_GRACE);
    if (isOverdue || this.#droppedWeight > Math.max(MIN_DROPPED, this.#keptWeight)) this.#rewrite();
    return changes;
  }

  dropExpired(): void {
    for (let run; (run = this.#ended.first) && this.#hasExpired(run); this.#ended.remove()) {
      if (this.runs.get(run.ids.workflowId) === run) this.#expire(run);
    }
  }

  /** Takes the runs that have passed `retention` out of the file now. */
  purge(): void {
    if (this.#expiredSince !== undefined) this.#rewrite();
  }

  #load([workflowId, runId, event]: Entry): void {
    const isContinued = attributesOf(event).continuedExecutionRunId !== undefined;
    const run =
      event.eventId === 1
        ? this.#create({ workflowId, runId }, isContinued)
        : this.runs.get(workflowId);
    if (run?.ids.runId !== runId || run.events.length + 1 !== event.eventId) {
      const { path } = this.#options.journal!;
      const message = `${path} is damaged: event ${event.eventId} of workflow "${workflowId}" is out of order; restore the file from a backup`;
      throw workflowError('ERR_JOURNAL_DAMAGED', message, { path });
    }
    this.#apply(run, event);
    // At once, so that memory need not hold all that the file has.
    if (this.#willExpire(run) && this.#hasExpired(run)) this.#expire(run);
  }

  #create(ids: RunIds, isSameExecution: boolean): Run {
    const previous = this.runs.get(ids.workflowId);
    if (previous) this.#forget(previous);
    // An execution keeps its place in a listing, and a new one goes last.
    if (!isSameExecution) this.runs.delete(ids.workflowId);
    const run = new Run(ids, isSameExecution ? previous : undefined);
    this.runs.set(ids.workflowId, run);
    return run;
  }

  #apply(run: Run, event: HistoryEvent): void {
    run.apply(event);
    this.#keptWeight += weightOf(event);
    if (run.hasNews) this.undecided.add(run);
    else this.undecided.delete(run);
  }

  #willExpire({ closing }: Run): boolean {
    const hasEnded = closing !== undefined && !attributesOf(closing).newExecutionRunId;
    return hasEnded && this.#options.retention < Infinity;
  }

  #hasExpired({ closing }: Run): boolean {
    return timeOf(closing!) + this.#options.retention <= this.#options.clock.now();
  }

  #expire(run: Run): void {
    this.runs.delete(run.ids.workflowId);
    this.#forget(run);
    this.#expiredSince ??= this.#options.clock.now();
  }

  #forget({ weight }: Run): void {
    this.#keptWeight -= weight;
    this.#droppedWeight += weight;
  }

  #rewrite(): void {
    this.#options.journal?.rewrite(this.#entries());
    this.#droppedWeight = 0;
    this.#expiredSince = undefined;
  }

  *#entries(): Generator<Entry> {
    for (const run of this.runs.values()) for (const event of run.events) yield entryOf(run, event);
  }
}

const entryOf = ({ ids }: Run, event: HistoryEvent): Entry => [ids.workflowId, ids.runId, event];
