// In a rolling restart two clusters hold the same shards for a while. Only one may answer.
import { setImmediate } from 'node:timers/promises';
import type { Client } from './internals.js';

/** Events about the connection, and those that discord.js itself waits for. */
const ALWAYS_HEARD =
  /^(ready|clientReady|error|warn|debug|invalidated|cacheSweep|shard.*|guildMembersChunk|soundboardSounds|.*Listener)$/;

/** Keeps a client's events from its listeners while the cluster is not active. Its cache is still updated. */
export function muteUnless(client: Client, isActive: () => boolean): void {
  const emit = client.emit.bind(client);
  client.emit = (event: string | symbol, ...args: unknown[]): boolean =>
    (isActive() || typeof event !== 'string' || ALWAYS_HEARD.test(event)) && emit(event, ...args);
}

/** discord.js replays the events that came before it was ready. The old cluster has answered those. */
export async function untilCaughtUp({ ws }: Client): Promise<void> {
  do await setImmediate();
  while (ws.packetQueue?.length);
  // The last one has left the queue a turn before it is handled.
  await setImmediate();
}
