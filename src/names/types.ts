import type { AbortOptions, Closable } from '../core/async/lifecycle.js';
import type { KeyPair } from './keys.js';
import type { NameRecord } from './record.js';

/**
 * `found`: there is a value. `unpublished`: others who follow the name answered, and none has one.
 * `unreachable`: nobody answered, so there may be a value or not.
 */
export type NameStatus = 'found' | 'unpublished' | 'unreachable';

/** Options for a call that waits for peers. */
export interface NameWaitOptions extends AbortOptions {
  /** The longest wait for peers. By default, the node's. */
  readonly timeout?: number;
}

/** Options for {@link Name.publish}. */
export interface PublishOptions extends NameWaitOptions {
  /**
   * Searches first, and publishes only if this is still the newest version, or with `null` if there
   * is none. Otherwise the error is `ERR_STALE_RECORD`.
   */
  readonly ifVersion?: number | null;
}

/** What a search for a name gave. */
export interface NameLookup {
  /** What is known of the name. */
  readonly status: NameStatus;
  /** How many peers answered. With none, a value that was found may be out of date. */
  readonly peers: number;
}

/** What became of a new value. */
export interface Publication {
  /** The record's version. */
  readonly version: number;
  /** How many peers have it. With none, it is available only while this node runs. */
  readonly peers: number;
}

/** Hears of a name's new value. */
export type NameListener<Value> = (value: Value, record: NameRecord) => void;

/** A name that a node follows. `close` ends this handle's events; a pin stays. */
export interface Name<Value = unknown> extends Closable {
  /** The name, as 64 hex digits. */
  readonly publicKey: string;
  /** The keys, where this handle can publish. Keep them: the node stores no secret. */
  readonly keypair: KeyPair | undefined;
  /** Whether this handle can publish. */
  readonly writable: boolean;
  /** The newest value that is known, or undefined. */
  readonly latest: Value | undefined;
  /** The signed form of `latest`. */
  readonly record: NameRecord | undefined;
  /** Waits for the first search for the name. It resolves even when nobody is found. */
  ready(options?: AbortOptions): Promise<NameLookup>;
  /** Searches again. */
  refresh(options?: NameWaitOptions): Promise<NameLookup>;
  /** Signs a value, which is `latest` at once. It resolves when that is stored and passed on. */
  publish(value: Value, options?: PublishOptions): Promise<Publication>;
  /** As `publish`, for a record that was signed elsewhere. An older one is `ERR_STALE_RECORD`. */
  offer(record: NameRecord, options?: NameWaitOptions): Promise<Publication>;
  /** Calls a listener with each new value, this node's own included. */
  on(event: 'update', listener: NameListener<Value>): this;
  /** As `on`, for the next value only. */
  once(event: 'update', listener: NameListener<Value>): this;
  /** Removes a listener. */
  off(event: 'update', listener: NameListener<Value>): this;
}

/** The part of a Hyperswarm that is typed here. The rest is there too. */
export interface NameSwarm {
  /** The open connections. */
  readonly connections: ReadonlySet<unknown>;
  /** Listens for `connection`, `update` or `ban`. */
  on(event: string, listener: (...args: never[]) => void): unknown;
  /** Drops every connection, until `resume`. */
  suspend(): Promise<void>;
  /** Announces and connects again. */
  resume(): Promise<void>;
}
