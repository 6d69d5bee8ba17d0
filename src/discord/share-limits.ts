import { raceSignal } from '../promise/abort.js';
import { noop } from '../promise/thenable.js';
import { gateRequests, type RestOutcome } from './gate-requests.js';
import type { Client } from './internals.js';
import type { OwnChannel } from './protocol.js';

function report({ events }: OwnChannel, permit: number, outcome: RestOutcome = {}): void {
  try {
    events.emitTo('manager', 'sundrykit:done', { permit, outcome });
  } catch {
    // The manager has ended, and its limits with it.
  }
}

/** Makes a client ask the manager before each identify. */
export function shareIdentifies(client: Client, channel: OwnChannel): void {
  const permits = new Map<number, number>();
  client.ws.on('READY', (_: unknown, shardId: number) => {
    if (permits.has(shardId)) report(channel, permits.get(shardId)!);
    permits.delete(shardId);
  });

  async function waitForIdentify(shardId: number, signal: AbortSignal): Promise<void> {
    const options = { signal, timeout: Infinity };
    try {
      permits.set(
        shardId,
        await channel.ipc.requestTo('manager', 'sundrykit:identify', shardId, options),
      );
    } catch {
      // After any error but an abort, discord.js would identify all the same.
      await raceSignal(new Promise(noop), signal);
    }
  }
  client.options.ws.buildIdentifyThrottler = () => ({ waitForIdentify });
}

/** Makes a client ask the manager before each REST request. */
export function shareRequests(
  client: Client,
  { channel, onTokenRefused }: { channel: OwnChannel; onTokenRefused: () => void },
): void {
  gateRequests(
    client.rest,
    async (request, signal) => {
      const options = { signal, timeout: Infinity };
      const permit = await channel.ipc.requestTo('manager', 'sundrykit:rest', request, options);
      return (outcome) => report(channel, permit, outcome);
    },
    {
      applicationId: () => client.application?.id,
      onAnswer: (url, status) => status === 401 && url.endsWith('/gateway/bot') && onTokenRefused(),
    },
  );
}
