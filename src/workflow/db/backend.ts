import { invalidArgument } from '../../core/checks/check.js';
import { readOptions } from '../../db/call-options.js';
import type { Transaction } from '../../db/types.js';
import type { EngineBackend, ExecutionState, Listed, ListFilter } from '../backend.js';
import type { Rewind, Tracker } from '../backend.js';
import { CRON_WORKFLOW } from '../cron.js';
import { alreadyStarted, notFound, notOpen } from '../errors.js';
import type { Attributes, HistoryEvent } from '../history.js';
import { Run } from '../run.js';
import { decodeFailure, type ValueLimit } from '../values.js';
import { executionSpec, signalMessage } from './commit.js';
import { finite, type Context } from './context.js';
import type { Reply } from './database.js';
import { applyCommits, applyNews, readHistories } from './histories.js';

/** The engine as its client sees it. */
export interface Host {
  readonly context: Context;
  readonly done: Promise<void>;
  checkOpen(): void;
  wait(
    id: number,
    read: () => Promise<ExecutionState>,
    signal?: AbortSignal,
  ): Promise<ExecutionState>;
  close(): Promise<void>;
}

interface Found {
  readonly id: number;
  readonly name: string;
}

/** The client's side of the PostgreSQL engine, by itself or within a caller's transaction. */
export class PostgresBackend implements EngineBackend {
  readonly limit: ValueLimit;
  readonly done: Promise<void>;
  readonly #host: Host;
  readonly #transaction: Transaction | undefined;

  constructor(host: Host, transaction?: Transaction) {
    this.#host = host;
    this.#transaction = transaction;
    this.limit = host.context.limit;
    this.done = host.done;
  }

  within(transaction: unknown): PostgresBackend {
    const { target } = readOptions('transaction', { transaction });
    if (target) return new PostgresBackend(this.#host, transaction as Transaction);
    throw invalidArgument(
      'transaction',
      'expected an open transaction of sundrykit/db',
      transaction,
    );
  }

  now(): number {
    return this.#host.context.database.now();
  }

  async start(
    workflowId: string,
    given: Attributes,
    how?: { onlyIfNew: boolean },
  ): Promise<Tracker> {
    const attributes = { taskList: { name: this.#host.context.taskList }, ...given };
    const spec = { ...executionSpec(workflowId, attributes), ...how };
    const { id } = await this.#change<{ id: number | null }>('start_executions', spec);
    if (id === null) throw alreadyStarted(workflowId);
    return this.#track(workflowId, { id, name: given.workflowType!.name });
  }

  async find(workflowId: string): Promise<Tracker | undefined> {
    const [found] = await this.#call<Found>('find_execution', { workflowId });
    return found && this.#track(workflowId, found);
  }

  signal(workflowId: string, attributes: Attributes): Promise<void> {
    return this.#tell('signal', workflowId, signalMessage(workflowId, attributes));
  }

  cancel(workflowId: string): Promise<void> {
    const type = 'WorkflowExecutionCancelRequested';
    return this.#tell('cancel', workflowId, { workflowId, type });
  }

  async terminate(workflowId: string, attributes: Attributes): Promise<void> {
    const request = { workflowId, attributes: JSON.stringify(attributes) };
    const [{ isOpen }] = await this.#call<{ isOpen: boolean }>('terminate_execution', request);
    if (!isOpen) throw notOpen('terminate', workflowId);
  }

  async list({ statuses, name, limit, after }: ListFilter): Promise<Listed[]> {
    const [last] = after ? await this.#call<Found>('find_execution', { workflowId: after }) : [];
    if (after && !last) throw notFound('list', after);
    const request = {
      statuses,
      name,
      except: CRON_WORKFLOW,
      limit: finite(limit),
      after: last?.id,
    };
    const rows = await this.#call<Listed>('list_executions', request);
    return rows.map((row) => ({ workflowId: row.workflowId, name: row.name, status: row.status }));
  }

  async reopen(workflowId: string, rewind: Rewind): Promise<boolean> {
    const [found] = await this.#call<Found>('find_execution', { workflowId });
    if (!found) return false;
    const { run, runNumber, news } = await this.#read(workflowId, found.id);
    if (run.closing?.eventType !== 'WorkflowExecutionFailed') return false;
    applyNews(run, runNumber, news);
    const rewound = new Run(run.ids);
    for (const event of await rewind(run.events)) rewound.apply(event);
    const replies = await this.#call('reopen_execution', {
      id: found.id,
      run: runNumber,
      seen: news.map(({ id }) => id),
      events: JSON.stringify(rewound.events),
      eventCount: rewound.events.length,
      published: rewound.published,
    });
    this.#host.context.hear('decide');
    return replies.length > 0;
  }

  async resume(workflowId: string): Promise<void> {
    await this.#call('resume_execution', { workflowId });
  }

  close(): Promise<void> {
    return this.#host.close();
  }

  async #call<Head>(name: string, request: object): Promise<Reply<Head>[]> {
    this.#host.checkOpen();
    return this.#host.context.database.call(name, request, this.#transaction);
  }

  /** With one connection, a call from inside a transaction must meet its own refusal, and so goes alone. */
  async #callForItem<Head>(name: string, item: unknown, tx?: Transaction): Promise<Reply<Head>> {
    const { database } = this.#host.context;
    this.#host.checkOpen();
    return tx || database.poolSize === 1
      ? database.callAlone(name, item, tx)
      : database.callInBatch(name, item);
  }

  async #change<Head>(name: string, item: object): Promise<Reply<Head>> {
    const reply = await this.#callForItem<Head>(name, item, this.#transaction);
    if (!this.#transaction) this.#host.context.hear('decide');
    return reply;
  }

  async #tell(action: string, workflowId: string, message: object): Promise<void> {
    const { isOpen } = await this.#change<{ isOpen: boolean }>('tell_executions', message);
    if (!isOpen) throw notOpen(action, workflowId);
  }

  async #read(workflowId: string, id: number, transaction?: Transaction) {
    this.#host.checkOpen();
    const { database } = this.#host.context;
    const reading = (await readHistories(database, [{ id, after: 0 }], { transaction })).get(id)!;
    if (!reading.ids) throw notFound('history', workflowId);
    const run = new Run(reading.ids);
    applyCommits(run, reading.commits);
    return { run, runNumber: reading.run!, news: reading.news };
  }

  #track(workflowId: string, { id, name }: Found): Tracker {
    // Until the caller's transaction commits, the execution may show nowhere else.
    const openTransaction = () => (this.#transaction?.isOpen ? this.#transaction : undefined);
    const state = async (): Promise<ExecutionState> => {
      type Head = { status: string | null };
      const { status, body } = await this.#callForItem<Head>('read_states', id, openTransaction());
      if (status === null) throw notFound('status', workflowId);
      if (status !== 'running') return { closing: JSON.parse(body!) as HistoryEvent };
      return { halt: body === null ? undefined : decodeFailure({ details: body }) };
    };
    return {
      name,
      state,
      settled: async (signal) => {
        if (!openTransaction()) return this.#host.wait(id, state, signal);
        const rule = 'the transaction must end first, or it would wait for itself';
        throw invalidArgument('result', rule, workflowId);
      },
      history: async () => {
        const { run, runNumber, news } = await this.#read(workflowId, id, openTransaction());
        if (!run.closing) applyNews(run, runNumber, news);
        return { ...run.ids, events: JSON.parse(JSON.stringify(run.events)) as HistoryEvent[] };
      },
      published: async () => {
        this.#host.checkOpen();
        const { database } = this.#host.context;
        const [row] = await database.call('read_published', { id }, openTransaction());
        if (!row) throw notFound('published', workflowId);
        return row.body ?? undefined;
      },
    };
  }
}
