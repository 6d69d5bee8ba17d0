import type { Closable } from '../core/async/lifecycle.js';
import { checkFunction } from '../core/checks/check.js';
import { onAbort } from '../promise/abort.js';
import { jitterRng } from '../promise/backoff.js';
import { retry } from '../promise/retry.js';
import { noop } from '../promise/thenable.js';
import { timeout } from '../promise/timeout.js';
import type { Connection } from './connection/connection.js';
import type { Pool } from './connection/pool.js';
import { checkKeepsSession } from './connection/pooler.js';
import { log } from './log.js';
import { quoteIdentifier } from './sql/identifier.js';
import { Statement } from './sql/statement.js';
import type { ListenOptions } from './types.js';

interface Subscription extends ListenOptions {
  readonly channel: string;
  readonly listener: (payload: string) => unknown;
  /** Whether `listen` has resolved. */
  isActive: boolean;
}

const HEARTBEAT = 15_000;

/** Runs a user's callback apart from the driver's parser, which an exception would derail. */
function callBack({ channel, onError }: Subscription, callback: () => unknown): void {
  Promise.resolve()
    .then(callback)
    .catch(onError ?? ((err) => log('error', 'a listener failed', { channel, err })));
}

/** Keeps one connection listening to every channel that has a subscriber. */
export class Listeners {
  readonly #pool: Pool;
  /** Whether the connection serves queries too, as the embedded one does. */
  readonly #isShared: boolean;
  readonly #subscriptions = new Map<Subscription, () => void>();
  readonly #closed = new AbortController();
  #current: { connection: Connection; channels: Set<string> } | undefined;
  #heartbeat: NodeJS.Timeout | undefined;
  #isRecovering = false;

  constructor(pool: Pool, isShared: boolean) {
    this.#pool = pool;
    this.#isShared = isShared;
  }

  async add(
    channel: string,
    listener: Subscription['listener'],
    options: ListenOptions = {},
  ): Promise<Closable> {
    quoteIdentifier(channel);
    checkFunction('listen', { listener });
    const subscription = { ...options, channel, listener, isActive: false };
    this.#subscriptions.set(subscription, noop);
    const close = (): Promise<void> => this.#remove(subscription);
    try {
      await this.#update(options.signal);
    } catch (error) {
      await close();
      throw error;
    }
    subscription.isActive = true;
    const unlisten = onAbort(options.signal, () => void close());
    if (this.#subscriptions.has(subscription)) this.#subscriptions.set(subscription, unlisten);
    return { close, [Symbol.asyncDispose]: close };
  }

  close(): void {
    this.#closed.abort();
    for (const unlisten of this.#subscriptions.values()) unlisten();
    this.#subscriptions.clear();
    clearInterval(this.#heartbeat);
  }

  async #remove(subscription: Subscription): Promise<void> {
    this.#subscriptions.get(subscription)?.();
    const connection = this.#current?.connection;
    if (!this.#subscriptions.delete(subscription) || !connection) return;
    if (this.#subscriptions.size === 0 && !this.#isShared) return connection.end();
    // Not awaited: delivery has stopped already, and a transaction may hold a shared connection.
    this.#update().catch(noop);
  }

  /** Makes the connection's channels those that are wanted. The pool's one place orders the calls. */
  async #update(signal?: AbortSignal): Promise<void> {
    const connection = await this.#pool.acquire(signal);
    try {
      await checkKeepsSession('listen', connection, this.#pool.driver);
      const channels = this.#adopt(connection);
      const wanted = new Set([...this.#subscriptions.keys()].map(({ channel }) => channel));
      for (const channel of new Set([...wanted, ...channels])) {
        const isWanted = wanted.has(channel);
        if (isWanted === channels.has(channel)) continue;
        await connection.run(
          new Statement(`${isWanted ? '' : 'UN'}LISTEN ${quoteIdentifier(channel)}`),
        );
        channels[isWanted ? 'add' : 'delete'](channel);
      }
      if (this.#subscriptions.size === 0 && !this.#isShared) connection.end();
    } finally {
      await this.#pool.release(connection);
    }
  }

  #adopt(connection: Connection): Set<string> {
    if (this.#current?.connection === connection) return this.#current.channels;
    this.#current = { connection, channels: new Set() };
    connection.onNotification = ({ channel, payload = '' }) => {
      for (const subscription of this.#subscriptions.keys()) {
        if (subscription.channel === channel)
          callBack(subscription, () => subscription.listener(payload));
      }
    };
    if (!this.#isShared) {
      // A link that has died in silence shows only when something is sent. The timer also keeps the process alive.
      this.#heartbeat = setInterval(() => void this.#ping(connection), HEARTBEAT);
      connection.onLost = () => void this.#recover();
    }
    return this.#current.channels;
  }

  async #ping(connection: Connection): Promise<void> {
    const ask = async (): Promise<void> => {
      const held = await this.#pool.acquire(undefined);
      await held.run(new Statement('SELECT 1')).finally(() => this.#pool.release(held));
    };
    await timeout(ask, HEARTBEAT).catch((error) => connection.destroy(error));
  }

  async #recover(): Promise<void> {
    this.#current = undefined;
    clearInterval(this.#heartbeat);
    const affected = [...this.#subscriptions.keys()].filter(({ isActive }) => isActive);
    if (this.#isRecovering || affected.length === 0) return;
    this.#isRecovering = true;
    log('warn', 'lost the connection that listens');
    const { signal } = this.#closed;
    await retry(() => (this.#subscriptions.size > 0 ? this.#update(signal) : undefined), {
      attempts: Infinity,
      maxDelay: 5000,
      signal,
      rng: jitterRng(),
      onRetry: ({ error: err }) => log('warn', 'cannot listen yet', { err }),
    }).catch(noop);
    this.#isRecovering = false;
    if (!this.#current) return this.#recover();
    for (const subscription of affected) {
      if (this.#subscriptions.has(subscription))
        callBack(subscription, () => subscription.onReconnect?.());
    }
  }
}
