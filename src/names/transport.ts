// What a node needs of the swarm or a gateway, and of its disk.
import { moduleLog } from '../core/log/sdk-logger.js';
import type { NameRecord } from './record.js';

export const log = /* @__PURE__ */ moduleLog('names');

/** One name, as a transport sees it. */
export interface Holder {
  readonly publicKey: string;
  readonly record: NameRecord | undefined;
  /** Takes a record if it is newer, and resolves once that is stored. It rejects a false one. */
  receive(record: unknown): Promise<void>;
}

/** One name's tie to the network. Each call ends with what it has when its signal aborts, after `timeout` at the latest. */
export interface Link {
  /** Finds those who follow the name and takes their records. It gives how many answered. */
  lookUp(signal: AbortSignal, timeout: number): Promise<number>;
  /** Passes the holder's record on, and gives how many now have it. It rejects if none can learn of it. */
  publish(signal: AbortSignal, timeout: number): Promise<number>;
  /** Passes on a record that came from elsewhere. */
  relay(): void;
  close(): Promise<void>;
}

export interface Transport {
  follow(holder: Holder): Link;
  close(): Promise<void>;
}

export interface Store {
  /** The pinned names, with their checked records. */
  readonly pins: ReadonlyMap<string, NameRecord | undefined>;
  /** Writes the record that the holder has when its turn comes. */
  save(holder: Omit<Holder, 'receive'>): Promise<void>;
  remove(publicKey: string): Promise<void>;
  close(): Promise<void>;
}
