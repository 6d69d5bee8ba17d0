import pg, {
  type Client,
  type Connection as Wire,
  type Notification,
  type QueryConfig,
  type QueryResult,
} from 'pg';
import { onAbort } from '../../promise/abort.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { connectionLost, isFromServer, queryError } from '../errors.js';
import { log } from '../log.js';
import type { Statement } from '../sql/statement.js';
import { toJsonText } from '../sql/values.js';

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** `array` gives each row as a list of values. */
  readonly rowMode?: 'array';
}

export type Result = QueryResult<never>;

/** Runs one statement, wherever its owner sends statements. */
export type Run = (statement: Statement, options?: RunOptions) => Promise<Result>;

/** Asks the server to stop a session's statement, and resolves once the server has acted on it. */
export interface Canceller {
  send(signal: AbortSignal): Promise<void>;
  readonly timeout: number;
}

type Callback<T> = (error: unknown, result?: T) => void;

const JSON_OIDS = [114, 3802];
const CANCEL_INTERVAL = 200;

/** A request in the driver's form, for the types that the server infers for the parameters. */
function describeParameters(text: string, done: Callback<number[]>): object {
  let oids: number[] = [];
  const keep = (message: { dataTypeIDs: number[] }): unknown => (oids = message.dataTypeIDs);
  const finish = (error: unknown, wire: Wire): void => {
    wire.off('parameterDescription', keep);
    done(error, oids);
  };
  return {
    submit(wire: Wire) {
      wire.on('parameterDescription', keep);
      wire.stream.cork();
      wire.parse({ text, name: '', types: [] }, true);
      wire.describe({ type: 'S' }, true);
      wire.sync();
      wire.stream.uncork();
    },
    handleRowDescription: noop,
    handleError: finish,
    handleReadyForQuery: (wire: Wire) => finish(undefined, wire),
  };
}

/** One session with PostgreSQL. Its holder runs one statement at a time. */
export class Connection {
  /** `I` outside a transaction, `T` in one, and `E` in one that has failed. */
  status = 'I';
  isLost = false;
  onLost: (() => void) | undefined;
  onNotification: ((notification: Notification) => void) | undefined;
  readonly #client: Client;
  readonly #canceller: Canceller | undefined;
  #reasonLost: unknown;
  /** The text of the last statement, if that was a batch. The server keeps it until the next. */
  #lastBatch: string | undefined;
  #afterError: (() => void) | undefined;

  /** Takes over a client that is about to connect. */
  constructor(client: Client, canceller?: Canceller) {
    this.#client = client;
    this.#canceller = canceller;
    client.on('error', (error) => this.#lose(error));
    client.on('end', () => this.#lose('it was closed'));
    client.on('notification', (notification) => this.onNotification?.(notification));
    client.connection.on('readyForQuery', ({ status }: { status: string }) => {
      this.#afterError?.();
      this.status = status;
    });
  }

  /** Whether the open socket stops the process from ending. */
  keepProcessAlive(isNeeded: boolean): void {
    (this.#client as unknown as Record<string, () => void>)[isNeeded ? 'ref' : 'unref']();
  }

  /** Cuts the connection. The server rolls back what was open. */
  destroy(reason: unknown = 'it was closed'): void {
    this.#lose(reason);
    this.#client.connection.stream.destroy();
  }

  /** Says goodbye, and does not wait for a server that may be gone. */
  end(): void {
    this.#client.end().catch(noop);
    this.destroy();
  }

  run(statement: Statement, { signal, rowMode }: RunOptions = {}): Promise<Result> {
    if (!signal && statement.undecided.length === 0) return this.#execute(statement, rowMode);
    return this.#runInSteps(statement, { signal, rowMode });
  }

  async #runInSteps(statement: Statement, { signal, rowMode }: RunOptions): Promise<Result> {
    signal?.throwIfAborted();
    let isRunning = true;
    let cancelling: Promise<void> | undefined;
    const ended = signal && new AbortController();
    const unlisten = onAbort(
      signal,
      () => (cancelling = this.#cancel(() => isRunning, ended!.signal)),
    );
    try {
      if (statement.undecided.length > 0) await this.#decideArrays(statement);
      signal?.throwIfAborted();
      return await this.#execute(statement, rowMode);
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      isRunning = false;
      unlisten();
      if (cancelling) {
        ended!.abort();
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

  async #decideArrays(statement: Statement): Promise<void> {
    const oids = await this.#send<number[]>(statement, (done) =>
      this.#client.query(describeParameters(statement.text, done) as never),
    );
    for (const { index, items, place } of statement.undecided) {
      if (JSON_OIDS.includes(oids[index])) statement.values[index] = toJsonText(items, place);
    }
  }

  #execute(statement: Statement, rowMode: RunOptions['rowMode']): Promise<Result> {
    const { text, values } = statement;
    if (log.isEnabled('debug')) log('debug', 'query', { sql: text.slice(0, 2000) });
    const isParsed = statement.isBatch && text === this.#lastBatch;
    return this.#send<Result>(statement, (done) => {
      // The driver copies a config by its property descriptors, which a bare text spares it.
      const config = rowMode ? ({ text, rowMode } as QueryConfig) : text;
      const query = new pg.Query(config, values, (error, result) => {
        if (!error && statement.isBatch) this.#lastBatch = text;
        // Text with several statements gives a result for each.
        done(error, Array.isArray(result) ? result.at(-1) : result);
      });
      // The driver asks this before it sends Parse. Without the method it would only parse again.
      this.#client.query(isParsed ? Object.assign(query, { hasBeenParsed: () => true }) : query);
    });
  }

  #send<T>(statement: Statement, start: (done: Callback<T>) => unknown): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.isLost) throw connectionLost(this.#reasonLost, false);
      this.#lastBatch = undefined;
      start((error, result) => {
        if (!error) return resolve(result as T);
        if (this.isLost) return reject(connectionLost(this.#reasonLost, true));
        if (!isFromServer(error)) return reject(error);
        // Only what comes next tells a refused statement from a session that the server is ending.
        this.#afterError = () => {
          this.#afterError = undefined;
          reject(this.isLost ? connectionLost(error, true) : queryError(error, statement));
        };
      });
    });
  }

  #lose(reason: unknown): void {
    if (this.isLost) return;
    this.isLost = true;
    this.#reasonLost = reason;
    this.#afterError?.();
    this.onLost?.();
  }
}
