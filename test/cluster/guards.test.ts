import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ProcessGuard } from 'sundrykit/network/cluster';
import { describe, expect, onTestFinished, test } from 'vitest';
import { processStamp } from '../../src/core/host/process-identity.js';
import { killIfSame } from '../../src/cluster/own-process.js';
import { sundryError } from '../support/errors.js';
import { controls, MODES, running, setUp, until } from './support.js';

const managerFile = fileURLToPath(new URL('fixtures/manager.mjs', import.meta.url));
const isRunning = (pid) => processStamp(pid) !== undefined;

/** Runs fixtures/manager.mjs. `children` is every process that it has started, the reaper too. */
async function startManager(options, folder) {
  const child = spawn(process.execPath, [managerFile, JSON.stringify(options)], {
    env: { ...process.env, FOLDER: folder },
    detached: options.busy,
  });
  const exited = once(child, 'exit');
  const output = { stdout: '', stderr: '' };
  for (const name in output) child[name].on('data', (chunk) => (output[name] += chunk));
  onTestFinished(() => void child.kill('SIGKILL'));
  await until(() => output.stdout.includes('\n'));
  const list = options.crash
    ? ''
    : readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8');
  const children = list.split(' ').filter(Boolean).map(Number);
  const stamps = children.map(processStamp);
  onTestFinished(() => children.forEach((pid, i) => killIfSame(pid, stamps[i])));
  return { child, exited, output, children, ...JSON.parse(output.stdout.split('\n')[0]) };
}

describe.runIf(process.platform === 'linux')('with /proc', () => {
  test('after SIGKILL of the manager, members clean up and no child is left', async () => {
    const { folder, notes } = controls();
    const { child, children } = await startManager({ stopTimeout: 600_000 }, folder);
    expect(children).toHaveLength(3);
    child.kill('SIGKILL');
    await until(() => !children.some(isRunning));
    expect([notes(0), notes(1)]).toEqual(['cleaned up\n', 'cleaned up\n']);
  });

  test('nor is one that spins or is stopped', async () => {
    const { folder, notes } = controls();
    const { child, children, pids } = await startManager(
      { freeze: true, stopTimeout: 200 },
      folder,
    );
    await until(() => notes(0));
    process.kill(pids[1], 'SIGSTOP');
    child.kill('SIGKILL');
    await until(() => !children.some(isRunning));
    expect(notes(0)).toBe('frozen\n');
  });

  test('the next run kills a stale member, but not those of a manager that lives', async () => {
    const { folder, notes } = controls();
    const first = await startManager(
      { freeze: true, stopTimeout: 600_000, heartbeat: { enabled: false } },
      folder,
    );
    await until(() => notes(0));
    const second = await startManager({}, folder);
    expect(second.stale).toEqual([]);

    first.child.kill('SIGKILL');
    await until(() => !isRunning(first.pids[1]));
    expect(isRunning(first.pids[0])).toBe(true);
    expect((await startManager({}, folder)).stale).toEqual([first.pids[0]]);
    await until(() => !first.children.some(isRunning));
    expect(second.pids.every(isRunning)).toBe(true);
  });

  test('a process that merely has a recorded pid is not signalled', async () => {
    const { manager, folder } = setUp();
    const stateFolder = join(folder, 'state');
    const bystander = spawn(process.execPath, ['--eval', 'setInterval(() => {}, 1000)']);
    onTestFinished(() => void bystander.kill());
    mkdirSync(stateFolder, { mode: 0o700 });
    cpSync(new URL('samples/records-v1', import.meta.url), stateFolder, { recursive: true });
    writeFileSync(join(stateFolder, `v1_4194305_0a-1_${bystander.pid}_0a-2`), '');
    writeFileSync(join(stateFolder, 'notes.txt'), '');

    await using guard = new ProcessGuard(manager, { stateFolder });
    expect([guard.staleMembers, readdirSync(stateFolder)]).toEqual([[], ['notes.txt']]);
    expect(isRunning(bystander.pid)).toBe(true);
    chmodSync(stateFolder, 0o777);
    expect(() => new ProcessGuard(manager, { stateFolder })).toThrow(
      sundryError('ERR_INVALID_ARGUMENT', 'only this user'),
    );
  });

  test.each(MODES)(
    'SIGTERM runs the tasks in order while the %s members still answer',
    async (mode) => {
      const { folder, notes } = controls();
      const { child, exited, output, children } = await startManager({ mode }, folder);
      child.kill('SIGTERM');
      expect(await exited).toEqual([0, null]);
      await until(() => output.stdout.endsWith('\n30\n') && !children.some(isRunning));
      expect([notes(1), readdirSync(join(folder, 'state'))]).toEqual(['cleaned up\n', []]);
    },
  );

  test('a signal to the whole process group lets a call finish', async () => {
    const { folder, flag, begun, notes } = controls();
    const { child, exited, output } = await startManager({ busy: true }, folder);
    await until(() => begun().length);
    process.kill(-child.pid, 'SIGTERM');
    await until(() => notes(0) || notes(1));
    flag('gate');
    expect(await exited).toEqual([0, null]);
    await until(() => output.stdout.includes('answered 7'));
  });

  test('a member whose manager dies while it starts does not become a manager', async () => {
    const { folder } = controls();
    const file = fileURLToPath(new URL('fixtures/both-sides.mjs', import.meta.url));
    // The members share its output, which so stays open until they have ended.
    const child = spawn(process.execPath, [file], { env: { ...process.env, FOLDER: folder } });
    child.stdout.resume();
    await once(child, 'close');
    const roles = readFileSync(join(folder, 'roles'), 'utf8').trim().split('\n');
    expect(roles).toEqual(['manager', 'member', 'member']);
  });

  test.each([
    ['a task that hangs', { failingTask: true }, ''],
    ['an uncaught exception', { crash: true }, 'the manager has a bug'],
  ])('after %s the other tasks run, and the exit code is 1', async (_, options, printed) => {
    const { folder, notes } = controls();
    const { child, exited, output } = await startManager(options, folder);
    if (!options.crash) child.kill('SIGINT');
    expect(await exited).toEqual([1, null]);
    await until(() => output.stdout.endsWith('\n30\n') && output.stderr.includes(printed));
    expect(notes(0)).toBe('cleaned up\n');
  });
});

test('a member that gets SIGTERM cleans up, and is respawned', async () => {
  const { member, notes, exits } = await running({ size: 1 });
  member(0).worker.kill('SIGTERM');
  await until(() => member(0).restarts === 1 && member(0).state === 'ready');
  expect([notes(0), exits[0].code]).toEqual(['cleaned up\n', 0]);
});

test('shutdown closes the manager and leaves no listener', async () => {
  const { manager, member } = await running({ mode: 'worker', size: 1 });
  const before = process.listenerCount('SIGHUP');
  const guard = new ProcessGuard(manager, { stateFolder: false });
  guard.addCleanupTask('removed', () => Promise.reject(new Error('ran')))();
  expect(await guard.shutdown()).toBe(true);
  expect([member(0).state, process.listenerCount('SIGHUP')]).toEqual(['stopped', before]);
});
