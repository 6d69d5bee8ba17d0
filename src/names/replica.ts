import { ListenerSet } from '../core/async/listeners.js';
import { checkDuration } from '../core/checks/check.js';
import { closedError } from '../core/errors/common.js';
import { SundryError } from '../core/errors/sundry-error.js';
import { onAbort } from '../promise/abort.js';
import { startTimer } from '../promise/timer.js';
import { isNewer, readRecord, verifiedValue, type NameRecord } from './record.js';
import type { Holder, Link, Store, Transport } from './transport.js';
import type { NameLookup, NameWaitOptions, Publication } from './types.js';

export interface ReplicaSettings {
  readonly transport: Transport;
  readonly store: Store | undefined;
  readonly timeout: number;
  readonly maxValueBytes: number;
}

export const nameClosed = (): Error => closedError('The name or its node');

export function staleRecord(message: string, current: NameRecord | undefined): Error {
  const details = { version: current?.version };
  return new SundryError('ERR_STALE_RECORD', message, { status: 'ABORTED', details });
}

export const losesTo = (version: number, current: NameRecord): Error =>
  staleRecord(`The record of version ${version} loses to that of ${current.version}`, current);

/** A node's one copy of a name, which all its handles share. */
export class Replica implements Holder {
  value: unknown;
  isPinned = false;
  /** One for each open handle. */
  readonly watchers = new ListenerSet();
  readonly #link: Link;
  readonly #closing = new AbortController();
  /** How the present record came from elsewhere, if it did: by a clock that is ahead of ours, or not. */
  #arrival: 'early' | 'timely' | undefined;
  #firstLookup: Promise<NameLookup> | undefined;

  constructor(
    readonly publicKey: string,
    public record: NameRecord | undefined,
    readonly settings: ReplicaSettings,
  ) {
    this.value = record && JSON.parse(record.json);
    this.#link = settings.transport.follow(this);
  }

  async receive(given: unknown): Promise<void> {
    const record = readRecord(given, this.publicKey, this.settings.maxValueBytes);
    if (!isNewer(record, this.record) || this.#closing.signal.aborted) return;
    const saved = this.adopt(record);
    this.#arrival = record.version > Date.now() ? 'early' : 'timely';
    this.#link.relay();
    await saved;
  }

  /** Makes a newer record the current one at once, and then stores it. A false one throws. */
  adopt(record: NameRecord): Promise<void> {
    this.value = verifiedValue(record);
    this.record = record;
    this.#arrival = undefined;
    this.watchers.emit();
    return this.save();
  }

  async save(): Promise<void> {
    if (this.isPinned) await this.settings.store?.save(this);
  }

  /** A key that was only just made needs no search. */
  markAsNew(): void {
    this.#firstLookup = Promise.resolve({ status: 'unpublished', peers: 0 });
  }

  async ready(): Promise<NameLookup> {
    const lookup = await (this.#firstLookup ??= this.lookUp({}));
    return this.record ? { ...lookup, status: 'found' } : lookup;
  }

  async lookUp(options: NameWaitOptions): Promise<NameLookup> {
    const peers = await this.#bounded((...limits) => this.#link.lookUp(...limits), options);
    return { status: this.record ? 'found' : peers > 0 ? 'unpublished' : 'unreachable', peers };
  }

  /**
   * Passes a record on, and checks what became of it. To lose to a write of the same moment is in
   * order, unless it `mustWin`. To lose to one that a fast clock has dated later never is.
   */
  async spread(
    record: NameRecord,
    options: NameWaitOptions,
    mustWin = false,
  ): Promise<Publication> {
    const { version } = record;
    const peers = await this.#bounded((...limits) => this.#link.publish(...limits), options);
    if (!this.#arrival || this.record === record) return { version, peers };
    if (mustWin || this.#arrival === 'early') throw losesTo(version, this.record!);
    return { version, peers: 0 };
  }

  close(): Promise<void> {
    this.#closing.abort(nameClosed());
    this.watchers.clear();
    return this.#link.close();
  }

  /** At the timeout the work ends with what it has. After an abort or a close, that is a rejection. */
  async #bounded<T>(
    work: (signal: AbortSignal, timeout: number) => Promise<T>,
    options: NameWaitOptions,
  ): Promise<T> {
    const { timeout = this.settings.timeout } = options;
    checkDuration('A name', { timeout });
    const signals = [options.signal, this.#closing.signal];
    const throwIfStopped = (): void => signals.forEach((signal) => signal?.throwIfAborted());
    throwIfStopped();
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const undo = [startTimer(timeout, stop), ...signals.map((signal) => onAbort(signal, stop))];
    return work(controller.signal, timeout).finally(() => {
      for (const each of undo) each();
      throwIfStopped();
    });
  }
}
