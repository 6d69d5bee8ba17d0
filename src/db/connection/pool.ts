import { setTimeout } from 'node:timers';
import { closedError } from '../../core/errors/common.js';
import { deferred } from '../../promise/deferred.js';
import { noop } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { Statement } from '../sql/statement.js';
import type { Connection } from './connection.js';
import type { Driver } from './driver.js';
import { Places } from './places.js';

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

/** Telling the runtime that a socket is idle is costly, so it waits this long for the next call. */
const LINGER = 5;

/** Lends out connections, opening them as needed. Idle ones do not keep the process alive. */
export class Pool {
  readonly size: number;
  readonly driver: Driver;
  readonly options: PoolOptions;
  /** Set by a holder of the only connection that can tell whether a call comes from inside it. */
  isHeldByCaller: (() => boolean) | undefined;
  readonly #places: Places;
  /** An array, since a Set that empties at every query is rebuilt as often. */
  readonly #lent: Connection[] = [];
  /** The latest last, so that a quiet pool shrinks to what it needs. */
  #idle: { connection: Connection; since: number }[] = [];
  #sweeper: NodeJS.Timeout | undefined;
  #isLingering = false;
  #onQuiet: (() => void) | undefined;
  #state: 'open' | 'draining' | 'closed' = 'open';

  constructor(driver: Driver, options: PoolOptions) {
    this.size = options.size;
    this.driver = driver;
    this.options = options;
    this.#places = new Places(options.size, options.queueTimeout);
  }

  get hasFreePlace(): boolean {
    return this.#places.taken < this.size;
  }

  get hasWaiters(): boolean {
    return this.#places.hasWaiters;
  }

  checkIsOpen(): void {
    if (this.#state !== 'open') throw this.#closedError();
  }

  /** Gives an idle connection, if there is one. */
  tryAcquire(): Connection | undefined {
    if (this.#state !== 'open' || !this.#places.tryTake()) return undefined;
    const connection = this.#takeIdle();
    if (connection) this.#lent.push(connection);
    else this.#free();
    return connection;
  }

  async acquire(signal: AbortSignal | undefined): Promise<Connection> {
    this.checkIsOpen();
    signal?.throwIfAborted();
    if (!this.#places.tryTake()) await this.#places.waitFor(signal);
    try {
      const connection = this.#takeIdle() ?? (await this.#connect(signal));
      this.#lent.push(connection);
      return connection;
    } catch (error) {
      this.#free();
      throw error;
    }
  }

  /** Takes a connection back. What its holder left uncommitted is rolled back. */
  async release(connection: Connection): Promise<void> {
    if (!this.#lent.includes(connection)) return;
    if (connection.status !== 'I' && !connection.isLost) {
      await connection.run(new Statement('ROLLBACK')).catch((error) => connection.destroy(error));
    }
    this.giveBack(connection);
  }

  /** Takes back a connection that is in no transaction. */
  giveBack(connection: Connection): void {
    const lent = this.#lent;
    const at = lent.indexOf(connection);
    if (at < 0) return;
    lent[at] = lent[lent.length - 1];
    lent.pop();
    if (!connection.isLost) this.#keepIdle(connection);
    this.#free();
  }

  /** Refuses new calls, lets those under way finish within `grace`, and cuts off the others. */
  async drain(grace: number): Promise<void> {
    this.#state = 'draining';
    if (this.#places.taken > 0) {
      const { promise, resolve } = deferred();
      this.#onQuiet = resolve;
      await timeout(promise, grace).catch(noop);
    }
    this.#state = 'closed';
    clearInterval(this.#sweeper);
    for (const connection of [...this.#lent]) {
      connection.destroy('the database was closed');
      this.giveBack(connection);
    }
  }

  async close(grace: number): Promise<void> {
    await this.drain(grace);
    for (const { connection } of this.#idle.splice(0)) connection.end();
  }

  #closedError(): Error {
    return closedError(this.options.name ?? 'The database');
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
    this.#idle.push({ connection, since: performance.now() });
    if (!this.#isLingering) {
      this.#isLingering = true;
      setTimeout(() => this.#letProcessEnd(), LINGER).unref();
    }
    const { idleTimeout } = this.options;
    if (idleTimeout === Infinity) return;
    this.#sweeper ??= setInterval(
      () => this.#sweep(),
      Math.min(idleTimeout / 4, LONGEST_SWEEP),
    ).unref();
  }

  #letProcessEnd(): void {
    this.#isLingering = false;
    if (this.#state === 'closed') return;
    for (const { connection } of this.#idle) connection.keepProcessAlive(false);
  }

  #sweep(): void {
    const oldest = performance.now() - this.options.idleTimeout;
    while (this.#idle[0]?.since <= oldest) this.#idle.shift()!.connection.end();
    if (this.#idle.length > 0) return;
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
  }

  #free(): void {
    this.#places.free();
    if (this.#places.taken === 0) this.#onQuiet?.();
  }
}
