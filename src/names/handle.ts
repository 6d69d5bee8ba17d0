import type { AbortOptions } from '../core/async/lifecycle.js';
import { ListenerSet } from '../core/async/listeners.js';
import { checkCount, checkOneOf } from '../core/checks/check.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { raceSignal } from '../promise/abort.js';
import type { KeyPair } from './keys.js';
import { isNewer, readRecord, signRecord, type NameRecord } from './record.js';
import { losesTo, nameClosed, staleRecord, type Replica } from './replica.js';
import { log } from './transport.js';
import type {
  Name,
  NameListener,
  NameLookup,
  NameWaitOptions,
  Publication,
  PublishOptions,
} from './types.js';

/** One caller's view of a replica, with its own keys and listeners. */
export class Handle<Value> implements Name<Value> {
  readonly publicKey: string;
  readonly #replica: Replica;
  readonly #keypair: KeyPair | undefined;
  readonly #onClose: () => Promise<void>;
  readonly #listeners = new ListenerSet<Parameters<NameListener<Value>>>();

  constructor(replica: Replica, keypair: KeyPair | undefined, onClose: () => Promise<void>) {
    this.publicKey = replica.publicKey;
    this.#replica = replica;
    this.#keypair = keypair;
    this.#onClose = onClose;
    replica.watchers.add(this.#notify);
  }

  get keypair(): KeyPair | undefined {
    return this.#keypair;
  }

  get writable(): boolean {
    return this.#keypair !== undefined;
  }

  get latest(): Value | undefined {
    return this.#replica.value as Value | undefined;
  }

  get record(): NameRecord | undefined {
    return this.#replica.record;
  }

  async ready({ signal }: AbortOptions = {}): Promise<NameLookup> {
    return raceSignal(this.#open().ready(), signal);
  }

  async refresh(options: NameWaitOptions = {}): Promise<NameLookup> {
    return this.#open().lookUp(options);
  }

  publish(value: Value, options: PublishOptions = {}): Promise<Publication> {
    if (options.ifVersion !== undefined) return this.#compareAndSet(value, options);
    return this.#put(options, (replica) => this.#sign(value, replica));
  }

  offer(given: NameRecord, options: NameWaitOptions = {}): Promise<Publication> {
    return this.#put(options, ({ record: current, settings }) => {
      const record = readRecord(given, this.publicKey, settings.maxValueBytes);
      if (isNewer(record, current)) return record;
      if (!isNewer(current!, record)) return current!;
      throw losesTo(record.version, current!);
    });
  }

  on(event: 'update', listener: NameListener<Value>): this {
    return this.#listen(event, listener, false);
  }

  once(event: 'update', listener: NameListener<Value>): this {
    return this.#listen(event, listener, true);
  }

  off(_event: 'update', listener: NameListener<Value>): this {
    this.#listeners.delete(listener);
    return this;
  }

  async close(): Promise<void> {
    if (this.#replica.watchers.delete(this.#notify)) await this.#onClose();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #open(): Replica {
    if (this.#replica.watchers.has(this.#notify)) return this.#replica;
    throw nameClosed();
  }

  #sign(value: Value, { record: after, settings: { maxValueBytes } }: Replica): NameRecord {
    if (this.#keypair) return signRecord(this.#keypair, value, { after, maxValueBytes });
    const message = `publish: ${this.publicKey} was opened without its secret key`;
    throw new SundryError('ERR_READ_ONLY', message, { status: 'PERMISSION_DENIED' });
  }

  async #compareAndSet(value: Value, options: PublishOptions): Promise<Publication> {
    const { ifVersion } = options;
    if (ifVersion !== null) checkCount('publish', { ifVersion });
    await this.refresh(options);
    return this.#put(options, (replica) => {
      const version = replica.record?.version ?? null;
      if (version === ifVersion) return this.#sign(value, replica);
      throw staleRecord(`publish: the version is ${version}, and not ${ifVersion}`, replica.record);
    });
  }

  #put(options: PublishOptions, make: (replica: Replica) => NameRecord): Promise<Publication> {
    try {
      options.signal?.throwIfAborted();
      const replica = this.#open();
      const record = make(replica);
      const saved = record === replica.record ? replica.save() : replica.adopt(record);
      const published = saved.then(() =>
        replica.spread(record, options, options.ifVersion !== undefined),
      );
      // Programs for hypns do not wait for this, and a poor network must not end them.
      published.catch((err) =>
        log('warn', 'A value was not passed on', { name: this.publicKey, err }),
      );
      return published;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #listen(event: string, listener: NameListener<Value>, once: boolean): this {
    checkOneOf('on', { event }, ['update']);
    this.#listeners.add(listener, { once });
    return this;
  }

  readonly #notify = (): void => {
    // Apart from the node's own work, so that a listener's error is reported as the listener's.
    this.#listeners.emitLater(this.latest as Value, this.record!);
  };
}
