import type { AbortOptions, Closable } from '../../core/async/lifecycle.js';
import { closedError } from '../../core/errors/common.js';
import { raceSignal } from '../../promise/abort.js';
import { deferred } from '../../promise/deferred.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import type { ExecutionState } from '../backend.js';
import type { EngineSettings } from '../engine-settings.js';
import { hasCode } from '../errors.js';
import { log } from '../log.js';
import type { Activities, Workflows } from '../types.js';
import type { Host } from './backend.js';
import { finite, keysOf, type Context } from './context.js';
import { isTransient, type Database } from './database.js';
import { Decider } from './decider.js';
import { Loop } from './loop.js';
import { Watcher } from './watcher.js';
import { Worker } from './worker.js';

const PURGE_SIZE = 500;
/** The longest wait between tries while the database is out of reach. */
const LONGEST_PAUSE = 1000;

interface Settings extends EngineSettings {
  readonly database: Database;
  readonly workflows: Workflows | undefined;
  readonly activities: Activities | undefined;
  readonly taskList: string;
  readonly concurrency: number;
  readonly cacheSize: number;
  readonly lease: number;
  readonly pollInterval: number;
}

/** One process's part in a PostgreSQL engine: it starts its roles, wakes them, and drains them. */
export class Engine implements Host {
  readonly context: Context;
  readonly #ending = deferred();
  readonly done = this.#ending.promise;
  readonly #decider: Decider | undefined;
  readonly #worker: Worker | undefined;
  readonly #watcher: Watcher;
  readonly #upkeep: Loop;
  /** How this process describes itself to the others. */
  readonly #entry: object;
  #listening: Promise<Closable | undefined> | undefined;
  #draining: Promise<void> | undefined;
  #isAborted = false;
  #stopped: { readonly error: unknown } | undefined;

  constructor(settings: Settings) {
    const { database, taskList, workflows, activities, concurrency, cacheSize } = settings;
    this.done.catch(noop);
    const context = (this.context = {
      ...settings,
      hear: (what: string) => this.#hear(what),
      onLoopError: (error: unknown) => this.#onLoopError(error),
      persist: <T>(write: () => Promise<T>) => this.#persist(write),
    });
    const watcher = (this.#watcher = new Watcher(context));
    this.#decider =
      workflows &&
      new Decider(context, {
        workflows,
        cacheSize,
        onEnd: (id, closing) => watcher.settle(id, { closing }),
      });
    this.#worker = activities && new Worker(context, { activities, concurrency });
    this.#upkeep = new Loop(() => this.#keepUp(), context.onLoopError);
    const keys = { workflows: keysOf(workflows), activities: keysOf(activities) };
    this.#entry = { id: database.processId, taskList, ...keys };
  }

  get #hasRole(): boolean {
    return this.#decider !== undefined || this.#worker !== undefined;
  }

  async start(): Promise<void> {
    const { database, lease, maxRecoveries, retention } = this.context;
    if (this.#hasRole) {
      await this.#register(lease);
      await database.call('wake_halted', { ...this.#entry, maxRecoveries: finite(maxRecoveries) });
      await this.#listen();
    }
    for (const loop of [this.#decider?.loop, this.#worker?.loop, this.#worker?.renewals]) {
      loop?.start();
    }
    if (this.#hasRole || retention < Infinity) this.#upkeep.start();
  }

  checkOpen(): void {
    if (this.#stopped) throw this.#stopped.error;
  }

  wait(
    id: number,
    read: () => Promise<ExecutionState>,
    signal?: AbortSignal,
  ): Promise<ExecutionState> {
    this.checkOpen();
    // What has ended before the listening began was announced to nobody.
    if (!this.#listening) void this.#listen().then(() => this.#watcher.lookAtAll());
    return this.#watcher.wait(id, read, signal);
  }

  async close({ signal }: AbortOptions = {}): Promise<void> {
    const draining = (this.#draining ??= this.#drain());
    try {
      await raceSignal(draining, signal);
    } catch (reason) {
      this.#abort();
      await draining;
      throw reason;
    }
  }

  async #drain(): Promise<void> {
    // At once, so that no other process leaves to this one what only it could run.
    const leaving = this.#upkeep
      .stop()
      .then(() => (this.#hasRole ? this.#register(0).catch(noop) : undefined));
    await Promise.all([this.#worker?.drain(), this.#decider?.drain(), leaving]);
    // Only now, since the activities that were finishing may have used the client.
    const { error } = (this.#stopped ??= { error: closedError('The workflow engine') });
    await this.#watcher.close(error);
    await (await this.#listening)?.close();
    this.#ending.resolve();
  }

  #abort(): void {
    this.#isAborted = true;
    this.#worker?.abort();
  }

  #hear(what: string): void {
    if (what === 'decide') this.#decider?.loop.wake();
    else if (what === 'work') this.#worker?.loop.wake();
    else if (what === 'halt') this.#watcher.lookAtAll();
    else if (what.startsWith('end ')) this.#watcher.settle(Number(what.slice(4)));
    else if (what === 'stop') {
      this.#worker?.renewals.wake();
      // A limit may have room again.
      this.#worker?.loop.wake();
    }
  }

  /** Polling is behind it, so a database that cannot notify, as behind a pooler, is only slower. */
  #listen(): Promise<Closable | undefined> {
    const { db, schema } = this.context.database;
    const onReconnect = (): void => ['decide', 'stop', 'halt'].forEach((what) => this.#hear(what));
    return (this.#listening ??= db
      .listen(schema, (what) => this.#hear(what), { onReconnect })
      .catch((err) => {
        log('warn', 'Cannot listen, and so only polls', { err });
        if (isTransient(err)) this.#listening = undefined;
        return undefined;
      }));
  }

  async #register(lease: number): Promise<void> {
    await this.context.database.call('register_process', { ...this.#entry, lease });
  }

  async #keepUp(): Promise<number> {
    const { database, lease, retention } = this.context;
    if (this.#hasRole) await Promise.all([this.#register(lease), this.#listen()]);
    if (retention === Infinity) return lease / 4;
    const request = { retention: Math.min(retention, 1e14), limit: PURGE_SIZE };
    const [{ count }] = await database.call<{ count: number }>('purge_executions', request);
    return count === PURGE_SIZE ? 0 : lease / 4;
  }

  #onLoopError(error: unknown): number {
    const { report, lease } = this.context;
    if (this.#stopped) return Infinity;
    if (!hasCode(error, 'ERR_CLOSED')) {
      report.failed(error);
      return Math.min(LONGEST_PAUSE, lease / 4);
    }
    // The database has been closed under the engine, and will not come back.
    this.#stopped = { error };
    report.stopped(error);
    this.#ending.reject(error);
    this.#abort();
    this.#draining ??= this.#drain();
    return Infinity;
  }

  async #persist<T>(write: () => Promise<T>): Promise<T> {
    for (
      let pause = 20, waited = 0;
      ;
      waited += pause, pause = Math.min(2 * pause, LONGEST_PAUSE)
    ) {
      try {
        return await write();
      } catch (error) {
        // Past the lease, the task is another's anyway, so a drain waits no longer.
        const isGivenUp = this.#isAborted || (this.#draining && waited > this.context.lease);
        if (isGivenUp || !isTransient(error)) throw error;
        await sleep(pause);
      }
    }
  }
}
