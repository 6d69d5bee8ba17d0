import { createLogger, createRng, defaultRng, setLogger, setSeed, SundryError } from 'sundrykit';
import { ClusterMember, isClusterMember, Supervisor } from 'sundrykit/network/cluster';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { memberFile, MODES, running, setUp, steadily, until } from './support.js';

const heartbeat = { interval: 50, timeout: 1000, maxMissedHeartbeats: 2 };

async function comesBack({ ipc, member, exits }, harm, reason) {
  const before = await ipc.requestTo(1, 'who');
  const finish = steadily([
    () => ipc.requestTo(1, 'slow', 5, { timeout: 700 }),
    () => ipc.request('slow', 5, { timeout: 700 }),
    async () => (await ipc.requestAll('slow', 5, { timeout: 700 })).errors()[0]?.error ?? 0,
  ]);
  const doomed = ipc.requestTo(1, 'hang').catch((error) => error);
  await until(async () => (await ipc.requestTo(1, 'heard')).length);
  harm();
  expect(await doomed).toMatchObject({
    code: 'ERR_MEMBER_DIED',
    details: { clusterId: 1, reason },
  });
  expect((await ipc.requestTo(1, 'who')).life).not.toBe(before.life);

  const outcomes = await finish();
  const errors = outcomes.filter((outcome) => typeof outcome !== 'number');
  expect(errors.length).toBeLessThan(outcomes.length);
  for (const error of errors) {
    expect(error).toBeInstanceOf(SundryError);
    expect(['ERR_MEMBER_DIED', 'ERR_TIMEOUT']).toContain(error.code);
  }
  expect(exits).toMatchObject([{ id: 1, reason }]);
  expect([member(0).restarts, member(1).restarts]).toEqual([0, 1]);
}

test('a stopped process comes back', async () => {
  const cluster = await running({ heartbeat });
  await comesBack(cluster, () => cluster.member(1).worker.kill('SIGSTOP'), 'frozen');
});

describe.each(MODES)('in %s mode', (mode) => {
  test('a killed member comes back once, under steady requests', async () => {
    const cluster = await running({ mode });
    const { worker } = cluster.member(1);
    const kill = () => (mode === 'process' ? worker.kill('SIGKILL') : worker.terminate());
    await comesBack(cluster, kill, 'exited');
    expect(cluster.exits[0].signal).toBe(mode === 'process' ? 'SIGKILL' : null);
  });

  test('a frozen member comes back, under steady requests', async () => {
    const cluster = await running({ mode, heartbeat });
    await comesBack(cluster, () => cluster.ipc.requestTo(1, 'freeze').catch(() => {}), 'frozen');
  });

  test('a rolling restart fails no request, from the manager or through a member', async () => {
    const { ipc, manager, exits, notes } = await running({ mode, size: 3 });
    const lives = async () => (await ipc.requestAll('who')).values().map(({ life }) => life);
    const before = await lives();
    const finish = steadily([
      () => ipc.request('slow', 30),
      () => ipc.requestTo(1, 'slow', 100),
      () => ipc.requestTo(0, 'call', ['ipc', 'requestTo', 2, 'slow', 20]),
      async () => (await ipc.requestAll('slow', 10)).errors()[0]?.error ?? 0,
    ]);
    const progress = [];
    await manager.rollingRestart({ onProgress: ({ done, total }) => progress.push([done, total]) });
    const between = await lives();
    await manager.rollingRestart({ overlap: false });
    const outcomes = await finish();

    expect(outcomes.length).toBeGreaterThan(10);
    expect(outcomes.filter((outcome) => typeof outcome !== 'number')).toEqual([]);
    expect(new Set([...before, ...between, ...(await lives())]).size).toBe(9);
    expect(progress).toEqual([
      [1, 3],
      [2, 3],
      [3, 3],
    ]);
    expect(exits.map(({ id, code }) => `${id}:${code}`).join()).toBe('0:0,1:0,2:0,0:0,1:0,2:0');
    expect(notes(1)).toBe('cleaned up\n'.repeat(2));
  });

  test('a replacement that crashes leaves the old members in place', async () => {
    const { ipc, manager, flag } = await running({ mode });
    const before = (await ipc.requestAll('who')).values();
    flag('crash-0');
    await expect(manager.rollingRestart()).rejects.toEqual(
      sundryError('ERR_MEMBER_DIED', 'code 3'),
    );
    expect((await ipc.requestAll('who')).values()).toEqual(before);
  });

  test('respawns back off and end at the limit', async () => {
    let draws = 0;
    const rng = { float: () => (draws++, 1) };
    const respawn = { baseDelay: 100, rng };
    const { manager, ipc, member, flag, unflag } = setUp({
      mode,
      respawn,
      heartbeat: { maxRestarts: 2 },
    });
    const times = { spawn: [], exit: [] };
    for (const name in times)
      manager.on(name, ({ id }) => id && times[name].push(performance.now()));
    flag('crash-1');
    await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', 'limit of 2'));
    expect([times.spawn.length, draws, member(1).state]).toEqual([3, 2, 'failed']);
    expect(times.spawn[2] - times.exit[1]).toBeGreaterThan(150);
    await expect(ipc.requestTo(1, 'who')).rejects.toEqual(sundryError('ERR_MEMBER_UNAVAILABLE'));
    expect(await ipc.request('slow', 0)).toBe(0);

    unflag('crash-1');
    await member(1).restart();
    expect(await ipc.request('only-1')).toBe(1);
  });

  test('a respawn leaves the seeded values alone', async () => {
    setSeed(7);
    const respawn = { baseDelay: 1, maxRestarts: 1, rng: undefined };
    const { manager, flag } = setUp({ mode, size: 1, respawn });
    flag('crash-0');
    await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', 'limit of 1'));
    expect(defaultRng().float()).toBe(createRng(7).float());
  });

  test('a slow member holds up no other, and each respawn has the same timeout', async () => {
    const respawn = { baseDelay: 1, maxRestarts: 1 };
    const { manager, ipc, exits, flag } = setUp({
      mode,
      size: 1,
      respawn,
      spawnOptions: { timeout: 300 },
    });
    flag('hold-0');
    await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', '300 ms'));
    expect(exits.map(({ reason }) => reason)).toEqual(['timeout', 'timeout']);
    await expect(ipc.request('who')).rejects.toEqual(sundryError('ERR_MEMBER_UNAVAILABLE'));

    const patient = setUp({ mode, spawnOptions: { delay: 20 } });
    patient.flag('hold-0');
    void patient.manager.spawn();
    expect(await patient.ipc.requestTo(1, 'slow', 0)).toBe(1);
    expect(patient.member(0).state).toBe('starting');
  });

  test('kill lets requests finish, and is final; so is fail', async () => {
    const { ipc, member, notes, exits } = await running({ mode });
    const inFlight = ipc.requestTo(0, 'slow', 200);
    await ipc.requestTo(0, 'who');
    await member(0).kill({ reason: 'maintenance' });
    expect([await inFlight, notes(0), member(0).state]).toEqual([0, 'cleaned up\n', 'stopped']);
    expect(exits[0].error.message).toBe('Member 0 was stopped: maintenance');

    await ipc.requestTo(1, 'fail');
    await until(() => member(1).state === 'failed');
    expect(member(1).error).toEqual(sundryError('ERR_MEMBER_FAILED', 'the licence has expired'));
  });

  test('close ends members that do not end by themselves', async () => {
    const { manager, ipc, flag, notes, exits } = setUp({ mode, stopTimeout: 200 });
    flag('stubborn-0');
    await manager.spawn();
    const frozen = ipc.requestTo(1, 'freeze').catch((error) => error.code);
    await until(() => notes(1));
    await manager[Symbol.asyncDispose]();
    expect([exits.length, await frozen]).toEqual([2, 'ERR_MEMBER_DIED']);
  });
});

test('a member that was stable starts a new count; respawn: false allows none', async () => {
  const respawn = { baseDelay: 1, maxRestarts: 1, stableAfter: 0 };
  const { ipc, member } = await running({ mode: 'worker', size: 1, respawn });
  for (let i = 0; i < 3; i++) await ipc.request('exit', 0).catch(() => {});
  await ipc.request('who');
  expect(member(0).restarts).toBe(3);

  const once = await running({ mode: 'worker', size: 1, respawn: false });
  await once.ipc.request('exit', 0).catch(() => {});
  await until(() => once.member(0).state === 'failed');
});

test('a manager that stalls does not blame its members', async () => {
  const { ipc, exits } = await running({
    heartbeat: { interval: 1, timeout: 1000, maxMissedHeartbeats: 1 },
  });
  await ipc.requestAll('slow', 20);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
  expect((await ipc.requestAll('slow', 50)).allOk()).toBe(true);
  expect(exits).toEqual([]);
});

test('a manual queue starts members on request', async () => {
  const { manager } = await running({ mode: 'worker', size: 3, queueOptions: { mode: 'manual' } });
  const states = () => [...manager.members.values()].map(({ state }) => state).join();
  expect([states(), manager.queue.size]).toEqual(['queued,queued,queued', 3]);
  expect((await manager.queue.next()).id).toBe(0);
  expect(states()).toBe('ready,queued,queued');
  manager.queue.start();
  manager.queue.stop();
  await until(() => states() === 'ready,ready,queued');
  manager.queue.start();
  await until(() => states() === 'ready,ready,ready');
  expect(await manager.queue.next()).toBeUndefined();
});

test('lines go to the core logger, or to the log of the logging option', async () => {
  const lines = [];
  const write = (line) => lines.push(line);
  setLogger(createLogger({ write }));
  onTestFinished(() => setLogger(undefined));
  const quiet = await running({ mode: 'worker', size: 1 });
  quiet.manager.logger.info('unheard');
  expect(lines.splice(0).map((line) => JSON.parse(line))).toMatchObject([
    { module: 'cluster', member: 0, msg: 'member is ready' },
  ]);

  const logging = { enabled: true, timestamps: false, write };
  const { manager } = await running({ mode: 'worker', size: 1, logging });
  manager.logger.debug('unheard');
  manager.logger.warn('[MyApp] Warning');
  expect(lines.splice(0)).toEqual(['INFO  member is ready member=0\n', 'WARN  [MyApp] Warning\n']);
  setUp({ logging: { enabled: true, colors: true, level: 'debug', write } }).manager.logger.debug(
    'x',
  );
  expect(lines[0].replaceAll('\x1b', '^')).toMatch(/^\^\[2m\d\d:\d\d:.*\^\[34mDEBUG/);
});

test.each([
  [{ size: 0 }, 'size'],
  [{ mode: 'thread' }, 'process, worker'],
  [{ args: 'a' }, 'args'],
  [{ heartbeat: { interval: 0 } }, 'heartbeat.interval'],
  [{ respawn: { maxRestarts: -2 } }, 'maxRestarts'],
  [{ spawnOptions: { delay: '7' } }, 'spawnOptions.delay'],
])('%j is refused', (options, text) => {
  expect(() => new Supervisor(memberFile, options)).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', text),
  );
});

test('a missing file, a bad option of Node, and a member without a manager are named', async () => {
  expect(() => new Supervisor('./nowhere.js')).toThrow(
    sundryError('ERR_FILE_ACCESS', 'nowhere.js'),
  );
  const { manager } = setUp({ mode: 'worker', execArgv: ['--no-such-flag'] });
  await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', '--no-such-flag'));
  expect(isClusterMember()).toBe(false);
  expect(() => new ClusterMember()).toThrow(sundryError('ERR_NOT_A_MEMBER'));
});
