// In a rolling restart two clusters hold the same shards for a while. Only one may answer.
import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { isThenable } from '../promise/thenable.js';
import type { Client } from './internals.js';

/** Events about the connection, and those that discord.js itself waits for. */
const ALWAYS_HEARD =
  /^(ready|clientReady|error|warn|debug|invalidated|cacheSweep|shard.*|guildMembersChunk|soundboardSounds|.*Listener)$/;

/**
 * Tells `hold` of each listener that is still running when it has returned. Node's `emit` drops the
 * promises, so this takes its place, unless a program has its own `emit` there.
 */
export function watchListeners(client: Client, hold: (work: Promise<unknown>) => void): void {
  const { emit } = client;
  if (emit !== EventEmitter.prototype.emit) return;
  client.emit = (event: string | symbol, ...args: unknown[]): boolean => {
    if (typeof event !== 'string' || ALWAYS_HEARD.test(event))
      return emit.call(client, event, ...args);
    // As discord.js has Node do, a listener's rejection becomes an error of the client.
    const report = (error: unknown): void =>
      process.nextTick(() => {
        const own = client[EventEmitter.captureRejectionSymbol];
        if (own) own.call(client, error as Error, event, ...args);
        else client.emit('error', error);
      });
    const listeners = client.rawListeners(event);
    for (const listener of listeners) {
      const result: unknown = listener.apply(client, args);
      if (isThenable(result)) hold(Promise.resolve(result).catch(report));
    }
    return listeners.length > 0;
  };
}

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
