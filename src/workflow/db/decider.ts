import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { crashed, hasCode } from '../errors.js';
import type { HistoryEvent } from '../history.js';
import { inIsolation } from '../replay/isolation.js';
import { Replayer } from '../replay/replayer.js';
import { Run } from '../run.js';
import { newTask } from '../task.js';
import type { Workflows } from '../types.js';
import { decodeFailure, encodeFailure } from '../values.js';
import { completeTask, type Decided } from './commit.js';
import { keysOf, type Context } from './context.js';
import { isTransient } from './database.js';
import { applyCommits, applyNews, readHistories, type Reading } from './histories.js';
import { Loop } from './loop.js';

/** Small enough that the server commits one batch while this process decides the next. */
const BATCH_SIZE = 32;
/** The news of one execution that go into one commit. */
const MAX_NEWS_BYTES = 1 << 24;
/** The characters of history that the cache holds, whatever their number of executions. */
const MAX_CACHED_WEIGHT = 1 << 27;
/** How long a commit that waits for a lock holds up the next batch. */
const COMMIT_PATIENCE = 500;

interface Claimed {
  readonly id: number;
  readonly run: number;
  readonly eventCount: number;
  readonly lapses: number;
  readonly isOpen: boolean;
  readonly isHalted: boolean;
}

/** A workflow that is kept alive between its tasks, so that a task costs only its news. */
interface Live {
  readonly runNumber: number;
  readonly run: Run;
  readonly replayer: Replayer;
  fed: number;
}

interface Job extends Claimed {
  readonly claim: string;
  readonly now: number;
  readonly reading: Reading;
  live: Live | undefined;
}

type Verdict = { readonly halt: unknown } | (Partial<Decided> & { readonly timeout?: string });

interface DeciderOptions {
  readonly workflows: Workflows;
  readonly cacheSize: number;
  onEnd(id: number, closing: HistoryEvent): void;
}

/** Claims executions that have news, replays them, and commits what they decide. */
export class Decider {
  readonly loop: Loop;
  readonly #context: Context;
  readonly #options: DeciderOptions;
  readonly #keys: string[];
  /** The least recently used first. One is here only while its history is as committed. */
  readonly #cache = new Map<number, Live>();
  #cachedWeight = 0;
  /** The faults that showed after their task, for the next one to halt with. */
  readonly #lateFaults = new Map<number, Error>();
  readonly #writes = new Set<Promise<void>>();
  #lastCommits: Promise<unknown> | undefined;

  constructor(context: Context, options: DeciderOptions) {
    this.#context = context;
    this.#options = options;
    this.#keys = keysOf(options.workflows);
    this.loop = new Loop(() => this.#turn(), context.onLoopError);
  }

  async drain(): Promise<void> {
    await this.loop.stop();
    await Promise.all(this.#writes);
    this.#cache.clear();
  }

  async #turn(): Promise<number> {
    const { database, taskList, lease, pollInterval, suspectAfter } = this.#context;
    const claim = database.newClaim();
    const [{ claimed, now, next }] = await database.call<{
      claimed: Claimed[];
      now: number;
      next: number | null;
    }>('claim_decisions', { taskList, keys: this.#keys, room: BATCH_SIZE, claim, lease });
    database.setClock(now);
    if (!claimed.length) return Math.min(pollInterval, Math.max((next ?? Infinity) - now, 1));

    // One that may be what ends the process goes after the others, alone, and not always first.
    const suspects = claimed.filter(({ lapses }) => lapses >= suspectAfter);
    if (suspects[0]?.lapses % 2) suspects.reverse();
    const others = claimed.filter(({ lapses }) => lapses < suspectAfter);
    if (others.length) await this.#handle(others, claim);
    for (const suspect of suspects) {
      await this.#lastCommits;
      await this.#handle([suspect], claim);
    }
    return 0;
  }

  async #handle(batch: readonly Claimed[], claim: string): Promise<void> {
    const { database, persist } = this.#context;
    const lives = batch.map((claimed) => this.#takeFromCache(claimed));
    const items = batch.map(({ id, eventCount, isOpen }, i) => {
      const known = lives[i]?.run.events.length ?? 0;
      return { id, after: isOpen && known < eventCount ? known : undefined };
    });
    const readings = await persist(() =>
      readHistories(database, items, { maxBytes: MAX_NEWS_BYTES }),
    );
    const now = database.now();
    const jobs = batch.map((claimed, i): Job => ({
      ...claimed,
      claim,
      now,
      reading: readings.get(claimed.id)!,
      live: lives[i],
    }));
    const verdicts: Verdict[] = [];
    await inIsolation(async () => {
      for (const job of jobs) verdicts.push(await this.#decide(job).catch((halt) => ({ halt })));
    });
    const commits = jobs.map((job, i) => this.#keep(this.#commit(job, verdicts[i])));
    const before = this.#lastCommits;
    this.#lastCommits = timeout(Promise.all(commits), COMMIT_PATIENCE).catch(noop);
    await before;
  }

  /** Adds a job's news and decisions to its run in memory. It throws the reason to halt. */
  async #decide(job: Job): Promise<Verdict> {
    const { id, reading, lapses } = job;
    if (!job.isOpen) return {};
    const live = (job.live ??= this.#newLive(job));
    const { run, replayer } = live;
    applyCommits(run, reading.commits);
    if (this.#lateFaults.has(id)) throw this.#lateFaults.get(id);
    if (lapses > this.#context.maxRecoveries) {
      throw crashed('workflow', run.started.workflowType!.name, lapses);
    }
    applyNews(run, job.run, reading.news);
    const now = Math.max(job.now, reading.news.at(-1)?.time ?? 0);
    const task = newTask(run, now);
    await replayer.feed(run.events.slice(live.fed));
    replayer.checkConfirmed(task[0]);
    live.fed = run.events.length;
    if (reading.taskHalt) throw decodeFailure({ details: reading.taskHalt });
    if (reading.news.some((news) => news.type === 'timeout' && news.run === job.run)) {
      const { childPolicy } = run.started;
      return { timeout: JSON.stringify({ timeoutType: 'START_TO_CLOSE', childPolicy }) };
    }
    if (reading.hasMore) return { effects: [{ do: 'wake' }] };
    if (!run.hasNews) return {};

    await replayer.feed(task);
    const decisions = await replayer.decide();
    for (const event of task) run.apply(event);
    live.fed = run.events.length;
    return completeTask(run, { replayer, decisions, now });
  }

  async #commit(job: Job, verdict: Verdict): Promise<void> {
    if ('halt' in verdict) return this.#halt(job, verdict.halt);
    const { id, live, eventCount } = job;
    const events = live?.run.events ?? [];
    try {
      const added = JSON.stringify(events.slice(eventCount));
      if (!(await this.#write(job, { ...verdict, events: added, eventCount: events.length }))) {
        // A signal that is on its way has kept it from ending, or its lease has passed.
        return void setTimeout(() => this.loop.wake(), 60).unref();
      }
    } catch (error) {
      if (isTransient(error) || hasCode(error, 'ERR_CLOSED')) throw error;
      // What the database refuses for good must not come back for ever.
      return this.#halt(job, error);
    }
    if (live!.run.closing) this.#options.onEnd(id, live!.run.closing);
    else if (!verdict.next && !verdict.timeout) this.#addToCache(id, live!);
    if (verdict.effects?.length) this.#context.hear('work');
    // News that came while it was leased woke nobody who could claim it.
    this.loop.wake();
  }

  async #halt(job: Job, error: unknown): Promise<void> {
    const { report, hear } = this.#context;
    this.#lateFaults.delete(job.id);
    const isCommitted = await this.#write(job, {
      halt: encodeFailure(error, { length: 30_000 }).details,
      hasCrashed: hasCode(error, 'ERR_WORKFLOW_CRASHED') || undefined,
      parksAll: job.reading.hasMore,
    });
    this.loop.wake();
    if (!isCommitted || job.isHalted) return;
    report.halted(error, job.live!.run.ids.workflowId);
    hear('halt');
  }

  async #write({ id, claim, reading }: Job, changes: object): Promise<boolean> {
    const { database, persist } = this.#context;
    const item = { id, claim, seen: reading.news.map((news) => news.id), ...changes };
    const write = () => database.callInBatch<{ isCommitted: boolean }>('commit_decisions', item);
    return (await persist(write)).isCommitted;
  }

  #keep(write: Promise<unknown>): Promise<void> {
    const kept: Promise<void> = write
      .catch(this.#context.onLoopError)
      .then(() => void this.#writes.delete(kept));
    this.#writes.add(kept);
    return kept;
  }

  #newLive({ id, run: runNumber, reading }: Job): Live {
    const { limit, database } = this.#context;
    const ids = reading.ids!;
    const onFault = (error: Error): void => {
      // An outside promise has woken it. A task is needed to halt in.
      this.#lateFaults.set(id, error);
      const wake = { workflowId: ids.workflowId, type: 'wake' };
      const sent = database.callInBatch<{ isOpen: boolean }>('tell_executions', wake);
      void this.#keep(sent.then(({ isOpen }) => isOpen || this.#lateFaults.delete(id)));
      // Only the process that has seen it knows of it, and another may get the task.
      setTimeout(() => this.#lateFaults.delete(id), this.#context.lease).unref();
    };
    const replayer = new Replayer(this.#options.workflows, { ...ids, limit, onFault });
    return { runNumber, run: new Run(ids), replayer, fed: 0 };
  }

  #takeFromCache({ id, run, eventCount, isOpen }: Claimed): Live | undefined {
    const live = this.#evict(id);
    const fits = isOpen && live?.runNumber === run && live.run.events.length <= eventCount;
    return fits ? live : undefined;
  }

  #addToCache(id: number, live: Live): void {
    this.#evict(id);
    this.#cache.set(id, live);
    this.#cachedWeight += live.run.weight;
    for (const oldest of this.#cache.keys()) {
      const hasRoom = this.#cachedWeight <= MAX_CACHED_WEIGHT || oldest === id;
      if (hasRoom && this.#cache.size <= this.#options.cacheSize) break;
      this.#evict(oldest);
    }
  }

  #evict(id: number): Live | undefined {
    const live = this.#cache.get(id);
    this.#cache.delete(id);
    this.#cachedWeight -= live?.run.weight ?? 0;
    return live;
  }
}
