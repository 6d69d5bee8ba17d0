import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { takeLock } from '../../src/core/files/file-lock.js';
import { processStamp } from '../../src/core/host/process-identity.js';
import { sundryError } from '../support/errors.js';
import { root, temporaryFolder } from '../support/processes.js';

const take = (folder) => takeLock(folder, { action: 'open', what: 'the store' });

/** Another process that tries the lock, and keeps it. `said` is `held` or the error's code. */
async function contender(folder, wrapper = []) {
  const code = `import { takeLock } from './dist/esm/core/files/file-lock.js';
    try { takeLock(process.argv[1], {}); console.log('held'); } catch (error) { console.log(error.code); }
    process.stdin.resume();`;
  const [command, ...args] = [...wrapper, process.execPath, '--input-type=module', '-e', code];
  const child = spawn(command, [...args, folder], { cwd: root });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [said] = await once(child.stdout, 'data');
  const kill = () => (child.kill('SIGKILL'), once(child, 'close'));
  return { pid: child.pid, said: String(said).trim(), kill };
}

test('a lock has one holder until it is released', () => {
  const folder = temporaryFolder();
  const release = take(folder);
  expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', `by process ${process.pid}`));
  release();
  take(folder)();
  expect(readdirSync(folder)).toEqual([]);
});

test('the lock of a killed process is taken over', async () => {
  const folder = temporaryFolder();
  const owner = await contender(folder);
  expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', `by process ${owner.pid}`));
  await owner.kill();
  take(folder)();
  expect(readdirSync(folder)).toEqual([]);
});

const UNSHARE = ['unshare', '--pid', '--uts', '--fork', '--kill-child', '--mount-proc'];
const mayUnshare = spawnSync(UNSHARE[0], [...UNSHARE.slice(1), 'true']).status === 0;

describe.runIf(mayUnshare)('in containers', () => {
  const container = (host, path = '$PATH') => [
    ...UNSHARE,
    ...['sh', '-c', `hostname ${host}; PATH=${path} exec "$0" "$@"`],
  ];

  test.each(['pod-1', 'pod-2'])('%s is kept out while pod-1 lives, and no longer', async (host) => {
    const folder = temporaryFolder();
    const owner = await contender(folder, container('pod-1'));
    expect(owner.said).toBe('held');
    expect((await contender(folder, container(host))).said).toBe('ERR_LOCKED');
    await owner.kill();
    await vi.waitFor(async () => {
      expect((await contender(folder, container(host))).said).toBe('held');
    }, 10_000);
  });

  test('with no flock program, a claim lasts as long as it is renewed', async () => {
    const folder = temporaryFolder();
    const owner = await contender(folder, container('pod-1', '/nowhere'));
    const claim = join(folder, readdirSync(folder)[0]);
    const age = () => utimesSync(claim, 1000, 1000);
    age();
    await vi.waitFor(() => expect(statSync(claim).mtimeMs).toBeGreaterThan(2e6), 20_000);
    expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', /on pod-1.*try again in 30 s/));
    await owner.kill();
    age();
    take(folder)();
  });
});

describe('a claim of release 0.1.0', () => {
  test('holds while its process runs', () => {
    const folder = temporaryFolder();
    const stamp = processStamp(process.pid) ?? '';
    writeFileSync(join(folder, `${process.pid}_${stamp}_0a1b2c3d_${hostname()}`), '');
    expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', `by process ${process.pid}`));
  });

  test.runIf(process.platform === 'linux')('does not hold by a reused pid', () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, `${process.pid}_00000000-1_ab_${hostname()}`), '');
    take(folder)();
    expect(readdirSync(folder)).toEqual([]);
  });

  test('from another host is respected, and the error says how to clear it', () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, '7__ab_elsewhere'), '');
    expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', /on elsewhere.*delete .*7__ab/));
  });
});
