// The calls and events that the Discord layer makes over the cluster's own.
import type { ClusterEvents } from '../cluster/events.js';
import type { Ipc } from '../cluster/ipc.js';
import type { RestOutcome } from './gate-requests.js';
import type { Raw } from './internals.js';
import type { ClusterStats } from './stats.js';

/** Names something that a cluster may have in its cache. */
export interface CacheKey {
  readonly kind: 'guild' | 'channel' | 'member' | 'user';
  readonly id: string;
  readonly guildId?: string;
}

/** A guild in the form of Discord's API. Only its own cluster gives the channels and the bot's member. */
export interface GuildCopy {
  readonly raw: Raw;
  readonly channels?: readonly Raw[];
  readonly me?: Raw;
}

/** A thing in the form of Discord's API, with the guild that it is or belongs to. */
export interface Found {
  readonly raw: Raw;
  readonly guild?: GuildCopy;
}

interface OwnCalls {
  /** Each of these two resolves to the number of a permit. */
  'sundrykit:identify'(shardId: number): number;
  'sundrykit:rest'(request: { isExempt: boolean }): number;
  'sundrykit:find'(key: CacheKey): Found | undefined;
  'sundrykit:stats'(): ClusterStats;
}

interface OwnEvents {
  'sundrykit:done': { permit: number; outcome: RestOutcome };
}

export interface OwnChannel {
  readonly ipc: Ipc<OwnCalls>;
  readonly events: ClusterEvents<OwnEvents>;
}

/** A manager or a cluster, as typed for these names and not for the user's. */
export const ownChannel = (side: { ipc: unknown; events: unknown }): OwnChannel =>
  side as OwnChannel;
