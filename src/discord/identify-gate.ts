import { deferred, type Deferred } from '../promise/deferred.js';
import { timeout } from '../promise/timeout.js';
import type { IdentifyBudget } from './identify-budget.js';
import { Turns, type EndTurn } from './turns.js';

/** A shard that is not ready by then no longer keeps its bucket. */
const READY_WITHIN = 5000;

export interface IdentifyGateOptions {
  readonly shards: readonly number[];
  readonly maxConcurrency: number;
  readonly interval: number;
  readonly budget: IdentifyBudget;
}

/** Gives each shard leave to identify: within the budget, one of a bucket at a time, in order. */
export function createIdentifyGate(
  options: IdentifyGateOptions,
): (shardId: number, signal: AbortSignal) => Promise<EndTurn> {
  const { shards, maxConcurrency, interval, budget } = options;
  const buckets = Array.from(
    { length: maxConcurrency },
    () => new Turns(1, { interval, patience: READY_WITHIN }),
  );
  /** The shards that have never been in line. */
  const expected = new Map<number, Deferred<void>>(shards.map((id) => [id, deferred()]));

  function stopExpecting(shardId: number): void {
    expected.get(shardId)?.resolve();
    expected.delete(shardId);
  }

  /** A slow shard holds up the next for one interval, and no longer. */
  async function letGoFirst(shardId: number, signal: AbortSignal): Promise<void> {
    const arrival = expected.get(shardId)?.promise;
    if (arrival) await timeout(arrival, interval, { signal }).catch(() => signal.throwIfAborted());
    stopExpecting(shardId);
  }

  return async (shardId, signal) => {
    await letGoFirst(shardId - maxConcurrency, signal);
    const settle = await budget.claim(shardId, signal);
    try {
      const turn = buckets[shardId % maxConcurrency].take(signal, () => settle(true));
      stopExpecting(shardId);
      return await turn;
    } catch (error) {
      settle(false);
      throw error;
    }
  };
}
