import type { CallOptions } from '../cluster/peer.js';
import type { MemberError } from '../cluster/results.js';
import type { Client } from './internals.js';
import type { OwnChannel } from './protocol.js';

/** The figures of one cluster. */
export interface ClusterStats {
  /** The cluster's id. */
  readonly id: number;
  /** Its shards. */
  readonly shards: readonly number[];
  /** The number of its guilds. */
  readonly guilds: number;
  /** The sum of its guilds' member counts. A user in two guilds counts twice. */
  readonly users: number;
  /** The mean milliseconds of its shards' heartbeats, or -1 before the first. */
  readonly ping: number;
  /** The milliseconds since it started. */
  readonly uptime: number;
  /** The bytes in use on its heap. */
  readonly memory: number;
}

/** The figures of a manager's clusters. The sums leave out those in `errors`. */
export interface BotStats {
  /** The number of guilds. */
  readonly totalGuilds: number;
  /** The sum of the guilds' member counts. */
  readonly totalUsers: number;
  /** This manager's clusters. */
  readonly totalClusters: number;
  /** The bot's shards, on all hosts. */
  readonly totalShards: number;
  /** Each cluster that answered. */
  readonly clusters: readonly ClusterStats[];
  /** Each cluster that did not. */
  readonly errors: readonly MemberError[];
}

/** @internal */
export function serveStats(
  client: Client,
  { ipc, id, shards }: Pick<OwnChannel, 'ipc'> & Pick<ClusterStats, 'id' | 'shards'>,
): void {
  const startedAt = performance.now();
  ipc.handle('sundrykit:stats', () => {
    const guilds = [...client.guilds.cache.values()];
    return {
      id,
      shards,
      guilds: guilds.length,
      users: guilds.reduce((sum, { memberCount }) => sum + (memberCount ?? 0), 0),
      ping: client.ws.ping,
      uptime: Math.round(performance.now() - startedAt),
      memory: process.memoryUsage().heapUsed,
    };
  });
}

/** @internal */
export async function gatherStats(
  { ipc }: OwnChannel,
  { totalShards, ...options }: CallOptions & { totalShards: number },
): Promise<BotStats> {
  const results = await ipc.requestAll('sundrykit:stats', undefined, options);
  return {
    totalGuilds: results.sum(({ guilds }) => guilds),
    totalUsers: results.sum(({ users }) => users),
    totalClusters: results.results.length,
    totalShards,
    clusters: results.values(),
    errors: results.errors(),
  };
}
