import type { Client, Notification } from 'pg';
import { onAbort } from '../../promise/abort.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { log } from '../log.js';
import type { Reply } from '../protocol/reply.js';
import { Wire } from '../protocol/wire.js';
import type { Statement } from '../sql/statement.js';
import type { ColumnTypes, TextRow } from '../values/column-types.js';
import { Executor, type RunOptions } from './executor.js';

/** Runs one statement, wherever its owner sends statements. */
export type Run = (statement: Statement, options?: RunOptions) => Promise<Reply>;

/** Asks the server to stop a session's statement, and resolves once the server has acted on it. */
export interface Canceller {
  send(signal: AbortSignal): Promise<void>;
  readonly timeout: number;
}

/** What all the connections of a database share. */
export interface ConnectionSettings {
  readonly types: ColumnTypes;
  readonly prepare: boolean;
}

const CANCEL_INTERVAL = 200;

/** One session with PostgreSQL. Unless it pipelines, its holder runs one statement at a time. */
export class Connection {
  onLost: (() => void) | undefined;
  onNotification: ((notification: Notification) => void) | undefined;
  readonly types: ColumnTypes;
  readonly #client: Client;
  readonly #wire: Wire;
  readonly #executor: Executor;
  readonly #canceller: Canceller | undefined;
  #isBehindPooler: boolean | undefined;

  /** Takes over a client that is about to connect. Only the embedded engine has no canceller. */
  constructor(client: Client, { types, prepare }: ConnectionSettings, canceller?: Canceller) {
    this.types = types;
    this.#client = client;
    this.#canceller = canceller;
    if (!canceller) this.#isBehindPooler = false;
    this.#wire = new Wire(client, types, {
      onLost: () => this.onLost?.(),
      onNotification: (notification) => this.onNotification?.(notification),
      onSessionChanged: () => this.#executor.cache.clear(),
    });
    const mayPrepare = async (): Promise<boolean> => prepare && !(await this.isBehindPooler());
    this.#executor = new Executor(this.#wire, types, mayPrepare);
  }

  /** `I` outside a transaction, `T` in one, and `E` in one that has failed. */
  get status(): string {
    return this.#wire.status;
  }

  get isLost(): boolean {
    return this.#wire.isLost;
  }

  /** A pooler greets its clients with a process ID of its own making. */
  async isBehindPooler(): Promise<boolean> {
    const { processID } = this.#client as Client & { processID: number };
    return (this.#isBehindPooler ??= (await this.backendPid()) !== `${processID}`);
  }

  async backendPid(): Promise<string | null> {
    return (await this.ask('SELECT pg_catalog.pg_backend_pid()'))[0][0];
  }

  /** Whether the open socket stops the process from ending. */
  keepProcessAlive(isNeeded: boolean): void {
    this.#wire.keepProcessAlive(isNeeded);
  }

  /** Cuts the connection. The server rolls back what was open. */
  destroy(reason: unknown = 'it was closed'): void {
    this.#wire.destroy(reason);
  }

  /** Says goodbye, and does not wait for a server that may be gone. */
  end(): void {
    this.#wire.sayGoodbye();
    this.destroy();
  }

  /** Runs SQL of our own, and gives its rows as text. */
  ask(sql: string): Promise<TextRow[]> {
    return this.#executor.ask(sql);
  }

  run(statement: Statement, options: RunOptions = {}): Promise<Reply> {
    return options.signal
      ? this.#runUntilAborted(statement, options, options.signal)
      : this.#executor.execute(statement, options);
  }

  async #runUntilAborted(
    statement: Statement,
    options: RunOptions,
    signal: AbortSignal,
  ): Promise<Reply> {
    signal.throwIfAborted();
    let isRunning = true;
    let cancelling: Promise<void> | undefined;
    const ended = new AbortController();
    const unlisten = onAbort(
      signal,
      () => (cancelling = this.#cancel(() => isRunning, ended.signal)),
    );
    try {
      return await this.#executor.execute(statement, options);
    } catch (error) {
      signal.throwIfAborted();
      throw error;
    } finally {
      isRunning = false;
      unlisten();
      if (cancelling) {
        ended.abort();
        // A cancellation names the session, so one still on its way would hit the next statement.
        await cancelling;
      }
    }
  }

  async #cancel(isRunning: () => boolean, ended: AbortSignal): Promise<void> {
    const canceller = this.#canceller;
    if (!canceller) return;
    try {
      await timeout(async ({ signal }) => {
        // The server ignores a request that arrives before the statement has started.
        while (isRunning() && !signal.aborted) {
          await canceller.send(signal);
          await sleep(CANCEL_INTERVAL, ended).catch(noop);
        }
      }, canceller.timeout);
    } catch (error) {
      log('warn', 'cannot cancel a statement, so its connection is cut', { err: error });
      this.destroy(error);
    }
  }
}
