import { setImmediate } from 'node:timers/promises';
import { sleep } from '../promise/sleep.js';
import { noop } from '../promise/thenable.js';
import type { Link } from './link.js';
import type { Settings } from './settings.js';

/** Resolves when the other end has frozen. It rejects once the signal has aborted. */
export async function untilFrozen(
  link: Link,
  { interval, timeout, maxMissedHeartbeats }: Settings['heartbeat'],
  signal: AbortSignal,
): Promise<void> {
  for (let missed = 0; missed < maxMissedHeartbeats; signal.throwIfAborted()) {
    if (!missed) await sleep(interval, signal);
    const before = link.received;
    await link.call('ping', [], { action: 'heartbeat', timeout }).catch(noop);
    // If it is the manager that stalled, its timer fires before it has read the answer.
    await setImmediate();
    missed = link.received === before ? missed + 1 : 0;
  }
}
