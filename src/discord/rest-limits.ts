import { SundryError } from '../core/errors/sundry-error.js';
import { Queue } from '../promise/queue.js';
import { sleep } from '../promise/sleep.js';
import type { RestPermits } from './gate-requests.js';
import { Turns, type EndTurn } from './turns.js';

const INVALID_WINDOW = 600_000;
/** discord.js gives a request up after this long, by default. */
const REQUEST_TIMEOUT = 15_000;

/** The manager's count of all clusters' requests: the global limit, and the ban for invalid ones. */
export function createRestPermits(perSecond: number, maxInvalid: number): RestPermits {
  const turns = new Turns(perSecond, { interval: 1000, patience: REQUEST_TIMEOUT });
  const invalid = new Queue<{ expiry: number }>();
  let pausedUntil = 0;

  async function takeTurn(signal?: AbortSignal): Promise<EndTurn> {
    for (;;) {
      const end = await turns.take(signal);
      const pause = pausedUntil - performance.now();
      if (pause <= 0) return end;
      end();
      await sleep(pause, signal);
    }
  }

  function checkInvalidCount(): void {
    while (invalid.first && invalid.first.expiry <= performance.now()) invalid.remove();
    if (invalid.size < maxInvalid) return;
    const retryAfter = Math.ceil(invalid.first!.expiry - performance.now());
    const message = `Discord refused ${invalid.size} requests in ten minutes. More would bring a ban, so none is sent (maxInvalidRequests)`;
    throw new SundryError('ERR_DISCORD_INVALID_REQUESTS', message, {
      status: 'RESOURCE_EXHAUSTED',
      details: { retryAfter },
    });
  }

  return async ({ isExempt }, signal) => {
    checkInvalidCount();
    const end = isExempt ? undefined : await takeTurn(signal);
    return ({ isInvalid, pause = 0 }) => {
      end?.();
      pausedUntil = Math.max(pausedUntil, performance.now() + pause);
      if (isInvalid) invalid.push({ expiry: performance.now() + INVALID_WINDOW });
    };
  };
}
