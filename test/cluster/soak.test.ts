import { setTimeout as sleep } from 'node:timers/promises';
import { createRng } from 'sundrykit';
import { expect, test } from 'vitest';
import { MODES, running } from './support.js';

const SEED = process.env.SOAK_SEED ?? 'soak';
const CALLS = Number(process.env.SOAK_CALLS ?? 1500);

test.each(MODES)(
  'kills, aborts, restarts and signals lose and double no call (%s)',
  async (mode) => {
    const rng = createRng(SEED);
    const respawn = { baseDelay: 1, maxDelay: 5, maxRestarts: -1 };
    const options = { mode, size: 3, respawn, concurrency: 4, requestTimeout: Infinity };
    const { manager, ipc, member, begun, exits } = await running(options);
    const anyMember = () => member(rng.int(0, manager.members.size - 1));
    const end = ({ worker }, signal) =>
      mode === 'process' ? worker?.kill(signal) : worker?.terminate();
    const harms = [
      () => end(anyMember(), 'SIGKILL'),
      () => end(anyMember(), 'SIGTERM'),
      () => anyMember().restart({ overlap: rng.float() < 0.5 }),
      () => manager.rollingRestart(),
      () => manager.resize(rng.int(2, 4)),
    ];
    const [calls, harming] = [[], []];
    for (let n = 0; n < CALLS; n++) {
      const data = { n, [rng.float() < 0.5 ? 'blocks' : 'waits']: rng.int(0, 3) };
      const signal = rng.float() < 0.1 ? AbortSignal.timeout(rng.int(0, 20)) : undefined;
      const settings = { signal, priority: rng.int(0, 2) };
      const call =
        rng.float() < 0.2
          ? ipc.requestTo(0, 'work', data, settings)
          : ipc.request('work', data, settings);
      calls.push(call.catch((error) => (error === signal?.reason ? 'aborted' : error.code)));
      if (n % 50 === 25) harming.push(Promise.allSettled([harms[rng.int(0, 4)]()]));
      if (n % 10 === 0) await Promise.all([sleep(1), calls[n - 60]]);
    }
    const outcomes = await Promise.all(calls);
    await Promise.all(harming);
    await manager.close();

    const ran = new Set(begun());
    expect(ran.size).toBe(begun().length);
    for (const [n, outcome] of outcomes.entries()) {
      if (typeof outcome === 'object') expect([outcome.n, ran.has(n)]).toEqual([n, true]);
      else expect(['aborted', 'ERR_MEMBER_DIED']).toContain(outcome);
    }
    // A member can die between taking a call and its handler's first line, but only with one call.
    const unseen = outcomes.filter((outcome, n) => outcome === 'ERR_MEMBER_DIED' && !ran.has(n));
    const deaths = exits.filter(({ reason }) => reason === 'exited').length;
    expect(deaths).toBeGreaterThan(0);
    expect(unseen.length).toBeLessThanOrEqual(deaths);
  },
  600_000,
);
