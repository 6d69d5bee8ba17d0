import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Supervisor } from 'sundrykit/network/cluster';
import { onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../support/processes.js';

export const MODES = ['process', 'worker'];
export const memberFile = new URL('fixtures/member.mjs', import.meta.url);

export const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 10 });

/** The files through which a test steers fixtures/member.mjs. */
export function controls() {
  const folder = temporaryFolder();
  const read = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : '');
  return {
    folder,
    flag: (name) => writeFileSync(join(folder, name), ''),
    unflag: (name) => rmSync(join(folder, name)),
    /** The numbers of the calls of `work` that have begun, in order. */
    begun: () => read(join(folder, 'begun')).split('\n').slice(0, -1).map(Number),
    notes: (id) => read(join(folder, `log-${id}`)),
  };
}

/** A manager of two members, not yet spawned, that is closed when the test ends. */
export function setUp(options = {}) {
  const files = controls();
  const manager = new Supervisor(memberFile, {
    size: 2,
    respawn: { baseDelay: 10 },
    ...options,
    env: { FOLDER: files.folder, ...options.env },
  });
  onTestFinished(() => manager.close());
  const exits = [];
  manager.on('exit', ({ id }, exit) => exits.push({ id, ...exit }));
  return { manager, ipc: manager.ipc, exits, member: (id) => manager.members.get(id), ...files };
}

export async function running(options = {}) {
  const cluster = setUp(options);
  await cluster.manager.spawn();
  return cluster;
}

/** Keeps requests in flight until the returned function is called, which gives how each ended. */
export function steadily(requests) {
  const outcomes = [];
  let isOn = true;
  const loops = requests.map(async (request) => {
    while (isOn) {
      outcomes.push(await request().catch((error) => error));
      await sleep(1);
    }
  });
  onTestFinished(() => void (isOn = false));
  return async () => {
    isOn = false;
    await Promise.all(loops);
    return outcomes;
  };
}
