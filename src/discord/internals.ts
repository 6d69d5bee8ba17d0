// What this layer uses of discord.js 14. `_add` and `packetQueue` are not in its public types.
import type { EventEmitter } from 'node:events';
import type { GatedRest } from './gate-requests.js';

/** An object in the form of Discord's API. */
export type Raw = Record<string, unknown>;

/** An instance of one of discord.js's classes. */
export interface Structure {
  readonly [field: string]: unknown;
  readonly id: string;
  readonly partial?: boolean;
  readonly guild?: Guild;
  send?(options: unknown): Promise<unknown>;
}

export interface Store<Item = Structure> {
  readonly cache: ReadonlyMap<string, Item>;
  _add(raw: Raw, cache: boolean): Item;
}

export interface Guild extends Structure {
  readonly available: boolean;
  readonly memberCount?: number;
  readonly members: Store & { readonly me: Structure | null };
  readonly channels: Pick<Store, 'cache'>;
}

type Request = (route: string, options?: object) => Promise<unknown>;

export interface Client extends EventEmitter {
  readonly options: { shards: unknown; shardCount: number; ws: Record<string, unknown> };
  readonly rest: GatedRest & Record<'get' | 'put' | 'delete', Request>;
  readonly ws: EventEmitter & {
    readonly ping: number;
    readonly shards: Map<number, EventEmitter>;
    readonly packetQueue?: readonly unknown[];
    readonly _ws?: unknown;
  };
  readonly application: { readonly id: string } | null;
  readonly guilds: Store<Guild>;
  readonly users: Store;
  readonly channels: {
    readonly cache: ReadonlyMap<string, Structure>;
    _add(raw: Raw, guild: Guild | undefined, options: { cache: boolean }): Structure | null;
  };
  isReady(): boolean;
  destroy(): Promise<void>;
}
