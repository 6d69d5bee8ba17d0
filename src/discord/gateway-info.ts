import { peerError } from '../core/host/optional-peer.js';
import { withoutUndefined } from '../core/values/record.js';
import { badResponse } from '../network/http/errors.js';
import { raceSignal } from '../promise/abort.js';
import { apiError, tokenRefusedError } from './errors.js';
import { gateRequests, type GatedRest, type RestPermits } from './gate-requests.js';

/** What Get Gateway Bot says. */
export interface GatewayInfo {
  readonly shards: number;
  readonly maxConcurrency: number;
  readonly remaining: number;
  readonly resetAfter: number;
}

export type ReadGatewayInfo = (signal: AbortSignal) => Promise<GatewayInfo>;

interface Answer {
  shards?: number;
  session_start_limit?: { remaining: number; reset_after: number; max_concurrency: number };
}

function infoOf(answer: Answer | undefined): GatewayInfo {
  const { shards = 0, session_start_limit: limit } = answer ?? {};
  const info = {
    shards,
    maxConcurrency: limit?.max_concurrency ?? 1,
    remaining: limit?.remaining ?? NaN,
    resetAfter: limit?.reset_after ?? NaN,
  };
  if (shards > 0 && info.maxConcurrency > 0 && Object.values(info).every(Number.isFinite)) {
    return info;
  }
  const message = 'Get Gateway Bot did not answer with a shard count and session limits';
  throw badResponse(message);
}

async function loadDiscord(): Promise<typeof import('discord.js')> {
  try {
    return await import('discord.js');
  } catch (cause) {
    throw peerError(cause, { name: 'discord.js', neededFor: 'ClusterManager' });
  }
}

/** Asks through discord.js's own REST client, which knows Discord's rate limits and retries. */
export async function gatewayInfoReader(
  token: string,
  { options, permits }: { options: object; permits: RestPermits },
): Promise<ReadGatewayInfo> {
  const { REST } = await loadDiscord();
  const rest = new REST({
    hashSweepInterval: 0,
    handlerSweepInterval: 0,
    ...withoutUndefined(options),
  });
  gateRequests(rest.setToken(token) as unknown as GatedRest, permits);
  return async (signal) => {
    try {
      // A signal of its own, because discord.js never removes its listener.
      const request = new AbortController();
      const answer = rest.get('/gateway/bot', { signal: request.signal });
      return infoOf((await raceSignal(answer, signal, () => request.abort())) as Answer);
    } catch (cause) {
      signal.throwIfAborted();
      const error = apiError('Get Gateway Bot', cause);
      throw error.status === 'UNAUTHENTICATED' ? tokenRefusedError() : error;
    }
  };
}
