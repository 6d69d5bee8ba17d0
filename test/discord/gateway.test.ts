import { expect, onTestFinished, test } from 'vitest';
import { channelId, dmId, guildId, message, TOKEN, user } from '../support/discord-data.js';
import { startDiscord } from '../support/discord-server.js';
import { sundryError } from '../support/errors.js';
import { runModule } from '../support/processes.js';
import { until } from '../cluster/support.js';
import { botFile, running, setUp } from './support.js';

const one = { totalShards: 1, mode: 'worker' };

test('clusters share the identify buckets, and start each in order', async () => {
  const server = { shards: 6, maxConcurrency: 2, identifyInterval: 1000 };
  const { discord } = await running({ server });
  const order = discord.identifies.map(({ shard }) => shard);
  expect(discord.faults).toEqual([]);
  // A cluster that starts a whole interval late is passed over, so only its own order is certain.
  expect(order.filter((shard) => shard === 0 || shard === 2)).toEqual([0, 2]);
  expect(order.filter((shard) => shard === 3 || shard === 5)).toEqual([3, 5]);
  expect(order).toHaveLength(6);
});

test('a shard that never gets ready does not stop later ones', async () => {
  const { discord, manager, ipc } = await setUp();
  discord.onIdentify = (shard) => shard === 0 && new Promise(() => {});
  void manager.spawn();
  await until(() => manager.clusters.get(1)?.state === 'ready');
  expect(manager.clusters.get(0).state).toBe('starting');
  expect(await ipc.requestTo(1, 'getGuildCount')).toBe(4);
});

test('the daily budget is never used up: shards wait for its reset', async () => {
  const { discord, manager, lines } = await setUp({ limits: { identifyReserve: 2 } });
  let isSpent = true;
  const limit = () => ({ remaining: discord.remaining, reset_after: 200, max_concurrency: 1 });
  const url = discord.api.replace('http', 'ws');
  discord.remaining = 5;
  discord.onRequest = () =>
    isSpent ? { body: { url, shards: 4, session_start_limit: limit() } } : undefined;
  const spawned = manager.spawn();
  await until(() => discord.identifies.length === 3 && lines.join().includes('used up'));
  const readings = discord.requests.length;
  await until(() => discord.requests.length >= readings + 3);
  expect(discord.remaining).toBe(2);

  [isSpent, discord.resetAt] = [false, 0];
  await spawned;
  expect([discord.identifies.length, discord.faults]).toEqual([4, []]);
});

test.each([4004, 4010, 4011, 4012, 4013, 4014])(
  'close code %i stops all respawning',
  async (code) => {
    const mode = code % 2 ? 'worker' : 'process';
    const { discord, manager } = await setUp({
      mode,
      totalShards: 2,
      spawnOptions: { delay: 600_000 },
    });
    discord.onIdentify = () => code;
    await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', `with ${code}`));
    expect([...manager.clusters.values()].map(({ state }) => state)).toEqual(['failed', 'failed']);
    expect(discord.identifies).toHaveLength(1);
  },
);

test('once the cause is mended, a restart brings the bot and its respawning back', async () => {
  const { discord, manager, ipc } = await setUp(one);
  discord.onIdentify = () => 4014;
  await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', 'portal'));
  discord.onIdentify = undefined;
  await manager.rollingRestart();
  await manager.clusters.get(0).worker.terminate();
  await until(() => manager.clusters.get(0).restarts === 1);
  expect(await ipc.request('getGuildCount')).toBe(8);
});

test('a wrong token is fatal, in the manager and in a cluster, and is not shown', async () => {
  const wrong = await setUp({ token: 'Bot wrong.secret\n' });
  const error = await wrong.manager.spawn().catch((error) => error);
  expect(error).toMatchObject({ code: 'ERR_DISCORD_FATAL', status: 'UNAUTHENTICATED' });
  expect(JSON.stringify(error)).not.toContain('secret');
  expect(wrong.rest()).toEqual(['GET /gateway/bot']);

  const { manager } = await setUp({ ...one, env: { BOT_TOKEN: 'wrong.secret' } });
  await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', '401'));
});

test('resumes are free, and a new session waits for its permit', async () => {
  const { discord, manager } = await running({ ...one, server: { heartbeatInterval: 1000 } });
  const session = () => discord.sessionsOf(0)[0];
  session().socket.close(4000);
  await until(() => discord.resumes.length === 1);
  session().socket.isDeaf = true;
  await until(() => discord.resumes.length === 2);
  expect(discord.resumes).toEqual(Array(2).fill({ shard: 0, path: '/resume', missed: 0 }));
  expect(discord.identifies).toHaveLength(1);

  for (const [index, code] of [4007, 4009, 1000].entries()) {
    const old = Object.assign(session(), { hasExpired: true });
    old.socket.close(code);
    await until(() => session() && session() !== old);
    expect(discord.identifies).toHaveLength(index + 2);
  }
  expect([manager.clusters.get(0).restarts, discord.faults]).toEqual([0, []]);
});

test('a cluster that dies during a broadcast gives an error, and REST stands in for it', async () => {
  const { discord, manager, ipc, call, rest } = await running({ env: { LOOKUP: '200' } });
  let letIn;
  const held = new Promise((resolve) => (letIn = resolve));
  discord.onIdentify = () => held;
  const broadcast = ipc.requestAll('hang', 1);
  await ipc.requestTo(1, 'about');
  manager.clusters.get(1).worker.kill('SIGKILL');
  expect((await broadcast).values()).toEqual([0]);
  expect((await broadcast).errors()).toMatchObject([
    { clusterId: 1, error: { code: 'ERR_MEMBER_DIED' } },
  ]);

  expect((await call(0, 'guilds.fetch', guildId(1))).name).toBe('guild1');
  expect((await call(0, 'guilds.fetch', guildId(2))).name).toBe('guild2');
  expect(rest().filter((line) => line.includes('guilds'))).toEqual([`GET /guilds/${guildId(2)}`]);
  expect(await manager.stats({ timeout: 1000 })).toMatchObject({
    totalGuilds: 4,
    errors: [{ clusterId: 1 }],
  });
  await expect(call(0, 'guilds.count', { timeout: 200 })).rejects.toEqual(
    sundryError('ERR_TIMEOUT'),
  );
  letIn();
  expect(await call(0, 'guilds.count')).toBe(8);
});

test('in a rolling restart each message is answered once', async () => {
  const server = { identifyInterval: 500 };
  const { discord, manager, ipc } = await running({ server, totalShards: 2, totalClusters: 1 });
  const answered = [];
  manager.events.on('answered', (content) => answered.push(content));
  function say(content) {
    const fields = {
      id: `11${content.padStart(17, '0')}`,
      guild_id: guildId(0),
      author: user(0),
      content,
    };
    for (const each of discord.sessionsOf(0))
      each.dispatch('MESSAGE_CREATE', message(channelId(0), fields));
  }
  // The replacement has shard 0 but not yet shard 1, so both clusters get these.
  discord.onIdentify = async (shard) => {
    if (shard === 0) return;
    await until(() => discord.sessionsOf(0).length === 2);
    for (let n = 0; n < 20; n++) say(String(n));
    await until(() => answered.length >= 20);
  };
  await manager.rollingRestart();
  await until(() => discord.sessionsOf(0).length === 1);
  say('20');
  await until(() => answered.includes('20'));
  expect(answered).toEqual(Array.from({ length: 21 }, (_, n) => String(n)));
  expect([await ipc.request('getGuildCount'), discord.faults]).toEqual([8, []]);
});

function say({ sessionsOf }, guild, shard, content) {
  const fields = {
    id: `${10n ** 18n + BigInt(++lastMessage)}`,
    guild_id: guildId(guild),
    author: user(0),
    content,
  };
  for (const each of sessionsOf(shard))
    each.dispatch('MESSAGE_CREATE', message(channelId(guild), fields));
}
let lastMessage = 0;

test('a rolling restart lets a running listener finish', async () => {
  const { discord, manager, rest } = await running({ server: { latency: 150 }, totalShards: 1 });
  const begun = new Promise((resolve) => manager.events.on('answered', resolve));
  say(discord, 0, 0, 'slow');
  await begun;
  await manager.rollingRestart();
  expect(rest().filter((line) => line.includes('interactions'))).toHaveLength(2);
});

test('the shard count changes without downtime, and not at all if a new cluster fails', async () => {
  const { discord, manager, ipc } = await running({ totalShards: 1, mode: 'worker' });
  const answered = [];
  manager.events.on('answered', (content) => answered.push(content));
  // While the last new shard connects, guild 0 is on the old shard 0 and on the new one.
  discord.onIdentify = async (shard) => {
    if (shard < 3) return;
    await until(() => discord.sessionsOf(0).length === 2);
    say(discord, 0, 0, 'during');
    await until(() => answered.length);
  };
  await manager.reshard({ totalShards: 4 });
  await until(() => discord.sessionsOf(0).length === 1);
  say(discord, 3, 3, 'after');
  await until(() => answered.includes('after'));
  expect([answered, manager.totalShards, manager.shardsOf(1)]).toEqual([
    ['during', 'after'],
    4,
    [2, 3],
  ]);
  expect(await ipc.request('getGuildInfo', { guildId: guildId(3) })).toEqual({
    name: 'guild3',
    by: 1,
  });

  discord.onIdentify = (shard) => shard === 1 && 4011;
  await expect(manager.reshard({ totalShards: 2 })).rejects.toEqual(sundryError('ERR_MEMBER_DIED'));
  expect((await ipc.requestAll('about')).values().map(({ totalShards }) => totalShards)).toEqual([
    4, 4,
  ]);

  discord.onIdentify = undefined;
  await manager.reshard({ totalShards: 2, totalClusters: 1 });
  expect([(await ipc.requestAll('getGuildCount')).values(), discord.faults]).toEqual([[8], []]);
});

test('two managers share a bot by ranges; events without a guild reach the one primary', async () => {
  const server = { maxConcurrency: 4 };
  const range = { totalShards: 4, totalClusters: 1, mode: 'worker' };
  const first = await running({ ...range, server, shardRange: [0, 1] });
  const second = await running({ ...range, discord: first.discord, shardRange: [2, 3] });
  expect(await first.ipc.request('about')).toMatchObject({ shards: [0, 1], isPrimary: true });
  expect(await second.ipc.request('about')).toMatchObject({
    shards: [2, 3],
    isPrimary: false,
    totalShards: 4,
  });
  expect(await second.call(0, 'findGuild', guildId(1))).toBeUndefined();
  expect((await second.call(0, 'guilds.fetch', guildId(1))).name).toBe('guild1');
  expect(second.rest()).toEqual([`GET /guilds/${guildId(1)}`]);
  await expect(second.ipc.request('getGuildInfo', { guildId: guildId(1) })).rejects.toEqual(
    sundryError('ERR_NO_SUCH_MEMBER', 'another manager'),
  );

  await first.call(0, 'users.send', user(0).id, 'opens the channel');
  const answered = new Promise((resolve) => first.manager.events.on('answered', resolve));
  const direct = message(dmId(0), {
    id: '1100000000000000001',
    author: user(0),
    content: 'direct',
  });
  first.discord.sessionsOf(0)[0].dispatch('MESSAGE_CREATE', direct);
  expect(await answered).toBe('direct');
});

test('when the manager dies, its clusters leave the gateway', async () => {
  const discord = await startDiscord({ shards: 2 });
  onTestFinished(discord.close);
  const options = {
    totalClusters: 2,
    rest: { api: discord.api },
    env: { API: discord.api },
    spawnOptions: { delay: 0 },
    limits: { identifyInterval: 100 },
  };
  const { status, stdout, stderr } = await runModule(
    `import { ClusterManager } from 'sundrykit/network/discord';
    await new ClusterManager('${botFile}', ${JSON.stringify(options)}).spawn();
    process.kill(process.pid, 'SIGKILL');`,
    { env: { DISCORD_TOKEN: TOKEN, SUNDRYKIT_LOG_LEVEL: 'trace' } },
  );
  expect([status, discord.identifies.length]).toEqual(['SIGKILL', 2]);
  await until(() => !discord.sessionsOf(0).length && !discord.sessionsOf(1).length);
  expect(stderr).toContain('the manager has ended');
  expect(stdout + stderr).not.toContain(TOKEN);
});
