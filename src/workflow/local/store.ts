import { Queue } from '../../promise/queue.js';
import { workflowError } from '../errors.js';
import { attributesOf, makeEvent, timeOf } from '../history.js';
import type { Attributes, HistoryEvent, RunIds } from '../history.js';
import type { Clock } from './clock.js';
import type { Entry, Journal } from './journal.js';
import { Run } from './run.js';

/** The journal is rewritten when it has this many dropped events, and more of them than kept. */
const MIN_DROPPED = 5000;
const EVENTS_PER_REWRITTEN_RECORD = 100;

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
  #eventCount = 0;

  constructor(options: StoreOptions) {
    this.#options = options;
    const { journal } = options;
    for (const [workflowId, runId, event] of journal?.open() ?? []) {
      const run =
        event.eventId === 1
          ? this.#create({ workflowId, runId }, attributesOf(event))
          : this.runs.get(workflowId);
      if (run?.ids.runId !== runId || run.events.length + 1 !== event.eventId) {
        journal!.close();
        const message = `${journal!.path} is damaged: event ${event.eventId} of workflow "${workflowId}" is out of order; restore the file from a backup`;
        throw workflowError('ERR_JOURNAL_DAMAGED', message, { path: journal!.path });
      }
      this.#apply(run, event);
    }
  }

  /** The open run with this id. */
  findOpen(workflowId: string): Run | undefined {
    const run = this.runs.get(workflowId);
    return run?.closing ? undefined : run;
  }

  start(ids: RunIds, attributes: Attributes): Run {
    const run = this.#create(ids, attributes);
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
  }

  /** Makes the changes since the last commit durable, and gives them. */
  async commit(): Promise<Change[]> {
    const { journal } = this.#options;
    const changes = this.#changes;
    this.#changes = [];
    if (changes.length) await journal?.append(changes.map(([run, event]) => entryOf(run, event)));
    this.#dropExpired();
    const dropped = (journal?.eventCount ?? 0) - this.#eventCount;
    if (dropped > Math.max(MIN_DROPPED, this.#eventCount)) journal!.rewrite(this.#records());
    return changes;
  }

  #create(ids: RunIds, { continuedExecutionRunId }: Attributes): Run {
    const previous = this.runs.get(ids.workflowId);
    if (previous) this.#drop(previous);
    const run = new Run(ids, continuedExecutionRunId ? previous : undefined);
    this.runs.set(ids.workflowId, run);
    return run;
  }

  #apply(run: Run, event: HistoryEvent): void {
    run.apply(event);
    this.#eventCount++;
    if (run.hasNews) this.undecided.add(run);
    else this.undecided.delete(run);
    const hasEnded = run.closing && !attributesOf(event).newExecutionRunId;
    if (hasEnded && this.#options.retention < Infinity) this.#ended.push(run);
  }

  #drop(run: Run): void {
    this.runs.delete(run.ids.workflowId);
    this.#eventCount -= run.events.length;
  }

  #dropExpired(): void {
    const { clock, retention } = this.#options;
    for (let run; (run = this.#ended.first); this.#ended.remove()) {
      if (timeOf(run.closing!) + retention > clock.now()) return;
      if (this.runs.get(run.ids.workflowId) === run) this.#drop(run);
    }
  }

  #records(): Entry[][] {
    const records: Entry[][] = [];
    for (const run of this.runs.values()) {
      run.events.forEach((event, index) => {
        if (index % EVENTS_PER_REWRITTEN_RECORD === 0) records.push([]);
        records.at(-1)!.push(entryOf(run, event));
      });
    }
    return records;
  }
}

const entryOf = ({ ids }: Run, event: HistoryEvent): Entry => [ids.workflowId, ids.runId, event];
