import { expect, test } from 'vitest';
import { channelId, guildId, userId } from '../support/discord-data.js';
import { sundryError } from '../support/errors.js';
import { until } from '../cluster/support.js';
import { running, setUp } from './support.js';

const tooMany = (seconds, headers) => ({
  status: 429,
  headers: { 'retry-after': String(seconds), ...headers },
  body: { message: 'You are being rate limited.', retry_after: seconds },
});

test('all clusters together make at most 50 requests in any second', async () => {
  const { discord, ipc } = await running();
  const kicks = (from) =>
    Array.from({ length: 60 }, (_, n) => ['members.kick', guildId(from + n), userId(1)]);
  await Promise.all([ipc.requestTo(0, 'many', kicks(0)), ipc.requestTo(1, 'many', kicks(60))]);
  const times = discord.requests.map(({ at }) => at).sort((a, b) => a - b);
  expect(times).toHaveLength(120);
  expect(Math.min(...times.slice(50).map((at, index) => at - times[index]))).toBeGreaterThanOrEqual(
    1000,
  );
});

test('a global 429 pauses every cluster, but not the answers to interactions', async () => {
  const { discord, manager, ipc, call, rest } = await running({ mode: 'worker' });
  discord.onRequest = ({ line }) =>
    line.includes('users')
      ? tooMany(600, { 'x-ratelimit-global': 'true', 'x-ratelimit-scope': 'global' })
      : undefined;
  const reported = new Promise((resolve) => manager.events.on('sundrykit:done', resolve));
  call(0, 'users.fetch', userId(50)).catch(() => {});
  await reported;
  call(1, 'members.kick', guildId(1), userId(1)).catch(() => {});
  for (let i = 0; i < 5; i++) await ipc.requestTo(1, 'answerInteraction');
  expect(rest()).toEqual([
    `GET /users/${userId(50)}`,
    ...Array(5).fill('POST /interactions/1/t/callback'),
  ]);
  for (const { worker } of manager.clusters.values()) void worker.terminate();
});

test('a 429 of one route waits its fractional seconds, and a 502 is tried again', async () => {
  const { discord, call, manager } = await setUp({ mode: 'worker', totalShards: 1 });
  const answers = [{ status: 502 }];
  discord.onRequest = () => answers.shift();
  await manager.spawn();
  discord.requests.length = 0;

  answers.push(tooMany(0.35, { 'x-ratelimit-bucket': 'abc', 'x-ratelimit-scope': 'user' }), {
    status: 502,
  });
  const sent = call(0, 'channels.send', channelId(0), 'Hello');
  await until(() => discord.requests.length);
  expect((await sent).content).toBe('Hello');
  const [limited, failed, served] = discord.requests.map(({ at }) => at);
  expect(discord.requests).toHaveLength(3);
  expect(failed - limited).toBeGreaterThanOrEqual(350);
  expect(served - failed).toBeGreaterThanOrEqual(200);
  expect(discord.faults).toEqual([]);
});

test('requests stop before refused ones bring a ban; a shared 429 does not count', async () => {
  const { discord, call, rest } = await running({
    mode: 'worker',
    limits: { maxInvalidRequests: 2 },
  });
  const answers = [tooMany(0.01, { 'x-ratelimit-scope': 'shared' })];
  discord.onRequest = () => answers.shift();
  for (const id of [0, 1]) {
    await expect(call(id, 'guilds.fetch', guildId(403))).rejects.toEqual(
      sundryError('ERR_DISCORD_API'),
    );
  }
  expect(rest()).toHaveLength(3);
  await expect(call(0, 'guilds.fetch', guildId(50))).rejects.toEqual(
    sundryError('ERR_DISCORD_INVALID_REQUESTS'),
  );
  expect(rest()).toEqual([]);
});

test('a strange answer from the gateway is named, and spawn can be tried again', async () => {
  const { discord, manager, lines } = await setUp({
    totalShards: 2,
    queueOptions: { mode: 'manual' },
  });
  discord.onRequest = () => ({ body: { hello: 'from a proxy' } });
  await expect(manager.spawn()).rejects.toEqual(sundryError('ERR_BAD_RESPONSE'));
  discord.onRequest = undefined;
  await manager.spawn();
  expect(manager.queue.size).toBe(2);
  expect(lines.join()).toContain('2,500 guilds');
});

test("the wait for a permit does not use up a write's timeout, so none is sent twice", async () => {
  const { discord, ipc } = await running({
    server: { latency: 150 },
    env: { REST_TIMEOUT: '2400' },
  });
  const channels = (from) => Array.from({ length: 125 }, (_, n) => channelId(from + n));
  await Promise.all([
    ipc.requestTo(0, 'post', channels(0)),
    ipc.requestTo(1, 'post', channels(125)),
  ]);
  expect(discord.requests).toHaveLength(250);
});

test('a request that Discord does not answer still times out, and is tried again', async () => {
  const { discord, ipc } = await running({ totalShards: 1, env: { REST_TIMEOUT: '1000' } });
  const answers = [{ latency: 20_000 }];
  discord.onRequest = () => answers.shift();
  await ipc.request('post', [channelId(0)]);
  expect(discord.requests).toHaveLength(2);
});
