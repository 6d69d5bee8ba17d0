import { baseUrl } from '../../network/http/base-url.js';
import type { HttpOptions } from '../../network/http/options.js';
import { isTransient, send } from '../../network/http/send.js';
import { createBackoff } from '../../promise/backoff.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import { TimeoutError } from '../../promise/timeout-error.js';
import { envelopeSize, type NameRecord } from '../record.js';
import { log, type Holder, type Link, type Transport } from '../transport.js';
import type { NameStatus } from '../types.js';

type GatewayOptions = Pick<HttpOptions, 'fetch' | 'headers'> & { readonly maxValueBytes: number };

interface Reply {
  readonly status?: NameStatus;
  readonly record?: NameRecord;
  readonly records?: NameRecord[];
  readonly peers?: number;
}

interface Followed {
  readonly holder: Holder;
  /** The signature that the gateway last gave. */
  known: string;
  /** Whether a record is still to be handed over. */
  isUnsent: boolean;
}

/** Under the 30 seconds after which many proxies give up. */
export const LONGEST_WAIT = 25_000;
export const RECORDS_IN_REPLY = 8;

/** The gateway must give up on its peers early enough for its answer to arrive in time. */
const pathOf = ({ publicKey }: Holder, timeout: number): string =>
  `${publicKey}?wait=${Math.floor(Math.min(timeout * 0.7, LONGEST_WAIT))}`;

/** Reaches the swarm through another node. One long poll covers all names, since a browser has few connections. */
export class GatewayTransport implements Transport {
  readonly #base: string;
  readonly #names = new Map<string, Followed>();
  /** Stops the polling, which starts afresh whenever the names change. */
  #polling = new AbortController();

  constructor(
    gateway: string | URL,
    private readonly options: GatewayOptions,
  ) {
    this.#base = baseUrl('NameNode', gateway);
  }

  follow(holder: Holder): Link {
    const followed = { holder, known: holder.record?.signature ?? '', isUnsent: false };
    this.#names.set(holder.publicKey, followed);
    this.#restart();
    return {
      lookUp: (signal, timeout) => this.#lookUp(followed, signal, timeout),
      publish: (signal, timeout) => this.#publish(followed, signal, timeout),
      relay: noop,
      close: async () => {
        this.#names.delete(holder.publicKey);
        this.#restart();
      },
    };
  }

  async close(): Promise<void> {
    this.#polling.abort();
  }

  async #request(
    path: string,
    signal: AbortSignal,
    [method, body]: [string?, unknown?] = [],
  ): Promise<Reply> {
    const { fetch, headers, maxValueBytes } = this.options;
    const init = method
      ? { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }
      : {};
    const limits = {
      timeout: 2 * LONGEST_WAIT,
      maxResponseBytes: RECORDS_IN_REPLY * envelopeSize(maxValueBytes),
    };
    const exchange = { action: 'NameNode', url: `${this.#base}/${path}`, init };
    return Object(
      await send(
        { ...exchange, read: ({ json }) => json() },
        { fetch, headers, signal, ...limits },
      ),
    ) as Reply;
  }

  async #lookUp({ holder }: Followed, signal: AbortSignal, timeout: number): Promise<number> {
    try {
      const { status, record } = await this.#request(pathOf(holder, timeout), signal);
      if (record) await holder.receive(record);
      return record || status === 'unpublished' ? 1 : 0;
    } catch (error) {
      // Anything else is a wrong URL or a lying gateway, which the caller must hear of.
      if (signal.aborted || isTransient(error)) return 0;
      throw error;
    }
  }

  async #publish(followed: Followed, signal: AbortSignal, timeout: number): Promise<number> {
    const { holder } = followed;
    followed.isUnsent = false;
    try {
      const { peers = 0 } = await this.#request(pathOf(holder, timeout), signal, [
        'PUT',
        holder.record,
      ]);
      return peers + 1;
    } catch (error) {
      followed.isUnsent = signal.aborted || isTransient(error);
      throw signal.aborted
        ? new TimeoutError(`publish: ${this.#base} did not answer in time`)
        : error;
    }
  }

  #restart(): void {
    this.#polling.abort();
    this.#polling = new AbortController();
    if (this.#names.size > 0) this.#poll(this.#polling.signal).catch(noop);
  }

  async #poll(signal: AbortSignal): Promise<never> {
    const backoff = createBackoff('NameNode', { baseDelay: 250, maxDelay: 30_000, jitter: 0 });
    for (let failures = 0; ;) {
      await sleep(failures ? backoff(failures) : 50, signal);
      try {
        for (const followed of this.#names.values())
          if (followed.isUnsent) await this.#publish(followed, signal, LONGEST_WAIT);
        await this.#watch(signal);
        failures = 0;
      } catch (err) {
        signal.throwIfAborted();
        log('warn', 'The gateway failed', { err });
        failures++;
      }
    }
  }

  async #watch(signal: AbortSignal): Promise<void> {
    const known = Object.fromEntries(
      Array.from(this.#names, ([key, followed]) => [key, followed.known]),
    );
    const { records = [] } = await this.#request('watch', signal, [
      'POST',
      { known, wait: LONGEST_WAIT },
    ]);
    for (const record of records) {
      const followed = this.#names.get(record.publicKey);
      if (!followed) continue;
      followed.known = String(record.signature).slice(0, 128);
      await followed.holder.receive(record);
    }
  }
}
