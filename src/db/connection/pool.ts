import { closedError } from '../../core/errors/common.js';
import { deferred } from '../../promise/deferred.js';
import { Semaphore, type Permit } from '../../promise/semaphore.js';
import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { Statement } from '../sql/statement.js';
import type { Connection } from './connection.js';
import type { Driver } from './driver.js';

export interface PoolOptions {
  readonly size: number;
  readonly queueTimeout: number;
  readonly idleTimeout: number;
  readonly closeTimeout: number;
  /** What to call it once it is closed. */
  readonly name?: string;
}

/** `setInterval` takes no more. */
const LONGEST_SWEEP = 0x7fffffff;

/** Lends out connections, opening them as needed. Idle ones do not keep the process alive. */
export class Pool {
  readonly size: number;
  readonly driver: Driver;
  readonly options: PoolOptions;
  /** Set by a holder of the only connection that can tell whether a call comes from inside it. */
  isHeldByCaller: (() => boolean) | undefined;
  readonly #places: Semaphore;
  readonly #lent = new Map<Connection, Permit>();
  /** The latest last, so that a quiet pool shrinks to what it needs. */
  #idle: { connection: Connection; since: number }[] = [];
  #sweeper: NodeJS.Timeout | undefined;
  #onQuiet: (() => void) | undefined;
  #state: 'open' | 'draining' | 'closed' = 'open';

  constructor(driver: Driver, options: PoolOptions) {
    this.size = options.size;
    this.driver = driver;
    this.options = options;
    this.#places = new Semaphore(options.size);
  }

  get hasFreePlace(): boolean {
    return this.#places.available > 0;
  }

  get hasWaiters(): boolean {
    return this.#places.pending > 0;
  }

  checkIsOpen(): void {
    if (this.#state !== 'open') throw this.#closedError();
  }

  /** Gives an idle connection, if there is one. */
  tryAcquire(): Connection | undefined {
    const permit = this.#state === 'open' ? this.#places.tryAcquire() : undefined;
    if (!permit) return undefined;
    const connection = this.#takeIdle();
    if (connection) this.#lent.set(connection, permit);
    else this.#free(permit);
    return connection;
  }

  async acquire(signal: AbortSignal | undefined): Promise<Connection> {
    this.checkIsOpen();
    signal?.throwIfAborted();
    const permit = this.#places.tryAcquire() ?? (await this.#waitForPlace(signal));
    try {
      const connection = this.#takeIdle() ?? (await this.#connect(signal));
      this.#lent.set(connection, permit);
      return connection;
    } catch (error) {
      this.#free(permit);
      throw error;
    }
  }

  /** Takes a connection back. What its holder left uncommitted is rolled back. */
  async release(connection: Connection): Promise<void> {
    if (!this.#lent.has(connection)) return;
    if (connection.status !== 'I' && !connection.isLost) {
      await connection.run(new Statement('ROLLBACK')).catch((error) => connection.destroy(error));
    }
    this.giveBack(connection);
  }

  /** Takes back a connection that is in no transaction. */
  giveBack(connection: Connection): void {
    const permit = this.#lent.get(connection);
    if (!permit) return;
    this.#lent.delete(connection);
    if (!connection.isLost) this.#keepIdle(connection);
    this.#free(permit);
  }

  /** Refuses new calls, lets those under way finish within `grace`, and cuts off the others. */
  async drain(grace: number): Promise<void> {
    this.#state = 'draining';
    if (this.#places.active > 0) {
      const { promise, resolve } = deferred();
      this.#onQuiet = resolve;
      await timeout(promise, grace).catch(noop);
    }
    this.#state = 'closed';
    clearInterval(this.#sweeper);
    for (const [connection, permit] of this.#lent) {
      connection.destroy('the database was closed');
      permit.release();
    }
  }

  async close(grace: number): Promise<void> {
    await this.drain(grace);
    for (const { connection } of this.#idle.splice(0)) connection.end();
  }

  #closedError(): Error {
    return closedError(this.options.name ?? 'The database');
  }

  async #waitForPlace(signal: AbortSignal | undefined): Promise<Permit> {
    const { queueTimeout, size } = this.options;
    const message = `No connection came free within ${queueTimeout} ms (the queueTimeout option); all ${size} are held by queries, transactions or streams`;
    let waiting: Promise<Permit> | undefined;
    try {
      return await timeout((context) => (waiting = this.#places.acquire(context)), queueTimeout, {
        signal,
        message,
      });
    } catch (error) {
      // The place may have been granted just as the wait was given up.
      waiting?.then((permit) => this.#free(permit), noop);
      throw error;
    }
  }

  async #connect(signal: AbortSignal | undefined): Promise<Connection> {
    const connection = this.#state === 'closed' ? undefined : await this.driver.connect(signal);
    if (connection && this.#state !== 'closed') return connection;
    connection?.end();
    throw this.#closedError();
  }

  #takeIdle(): Connection | undefined {
    if (this.#state === 'closed') return undefined;
    for (let entry; (entry = this.#idle.pop());) {
      if (entry.connection.isLost) continue;
      entry.connection.keepProcessAlive(true);
      return entry.connection;
    }
    return undefined;
  }

  #keepIdle(connection: Connection): void {
    connection.keepProcessAlive(false);
    this.#idle.push({ connection, since: performance.now() });
    const { idleTimeout } = this.options;
    if (idleTimeout === Infinity) return;
    this.#sweeper ??= setInterval(
      () => this.#sweep(),
      Math.min(idleTimeout / 4, LONGEST_SWEEP),
    ).unref();
  }

  #sweep(): void {
    const oldest = performance.now() - this.options.idleTimeout;
    while (this.#idle[0]?.since <= oldest) this.#idle.shift()!.connection.end();
    if (this.#idle.length > 0) return;
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
  }

  #free(permit: Permit): void {
    permit.release();
    if (this.#places.active === 0) this.#onQuiet?.();
  }
}
