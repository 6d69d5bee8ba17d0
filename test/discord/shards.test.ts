import { Client, ShardClientUtil } from 'discord.js';
import fc from 'fast-check';
import { ClusterClient, ClusterManager, shardForGuild } from 'sundrykit/network/discord';
import { afterEach, expect, test, vi } from 'vitest';
import { createIdentifyGate } from '../../src/discord/identify-gate.js';
import { guildId } from '../support/discord-data.js';
import { sundryError } from '../support/errors.js';
import { typeErrors } from '../support/types.js';
import { botFile, running } from './support.js';

const rest = { api: 'http://127.0.0.1:1/api' };
afterEach(() => vi.useRealTimers());

test('a guild is on the shard that discord.js computes', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 64n - 1n), fc.integer({ min: 1, max: 5000 }), (id, count) => {
      expect(shardForGuild(id, count)).toBe(ShardClientUtil.shardIdForGuildId(String(id), count));
    }),
  );
  expect(shardForGuild(guildId(3), 4)).toBe(3);
  expect(Math.floor(Number(guildId(3)) / 2 ** 22) % 4).toBe(0);
});

test.each([
  [{ totalShards: 5, totalClusters: 3 }, [[0, 1], [2, 3], [4]]],
  [{ totalShards: -1, totalClusters: 9 }, [[0], [1], [2], [3]]],
  [{ totalClusters: -1, shardsPerClusters: 3 }, [[0, 1, 2], [3]]],
  [
    { totalShards: 16, shardRange: [8, 11] },
    [
      [8, 9],
      [10, 11],
    ],
  ],
])('%j divides the shards', async (options, clusters) => {
  const { manager } = await running({ ...options, queueOptions: { mode: 'manual' } });
  expect([...manager.clusters.keys()].map((id) => manager.shardsOf(id))).toEqual(clusters);
});

test('by default buckets start side by side, in order, five seconds after each READY', async () => {
  vi.useFakeTimers();
  const budget = { claim: async () => () => {} };
  const shards = [0, 1, 2, 3, 4, 5];
  const gate = createIdentifyGate({ shards, maxConcurrency: 2, interval: 5000, budget });
  const start = Date.now();
  const seconds = {};
  for (const shard of [5, 4, 2, 1, 0]) {
    void gate(shard, new AbortController().signal).then((end) => {
      seconds[shard] = Math.floor((Date.now() - start) / 1000);
      setTimeout(end, 1000);
    });
  }
  await vi.advanceTimersByTimeAsync(60_000);
  // Shard 3 never asks, and 5 goes ahead without it.
  expect(seconds).toEqual({ 0: 0, 1: 0, 2: 6, 4: 12, 5: 6 });
});

test.each([
  [{ token: '' }, 'DISCORD_TOKEN'],
  [{ token: '"a.secret"' }, /quotes, spaces or other stray characters$/],
  [{ totalShards: 0 }, 'totalShards'],
  [{ shardRange: [0, 1] }, 'all hosts'],
  [{ totalShards: 4, shardRange: [2, 4] }, '0 to 3'],
  [{ totalShards: 9, totalClusters: 2, shardsPerClusters: 4 }, '9 shards'],
  [{ limits: { requestsPerSecond: 0 } }, 'requestsPerSecond'],
])('%j is refused', (options, text) => {
  expect(() => new ClusterManager(botFile, { token: 'a.b', rest, ...options })).toThrow(
    sundryError('ERR_INVALID_ARGUMENT', text),
  );
});

test('a ClusterClient needs a client and a manager', async () => {
  await using client = new Client({ intents: [], rest });
  expect(() => new ClusterClient({})).toThrow(sundryError('ERR_INVALID_ARGUMENT', 'discord.js 14'));
  expect(() => new ClusterClient(client)).toThrow(sundryError('ERR_NOT_A_MEMBER'));
});

test("calls are typed, and results have discord.js's own types", () => {
  const errors = typeErrors(`
    import type { Channel, Client, Guild, GuildMember, Message, User } from 'discord.js';
    import { Supervisor } from 'sundrykit/network/cluster';
    import { ClusterClient, ClusterManager, ProcessGuard } from 'sundrykit/network/discord';
    interface Calls { add(data: { a: number }): Promise<number>; count(): number }
    interface Events { tick: Date; reload: undefined }
    declare const client: Client;

    const loose = new ClusterClient(client);
    loose.ipc.handle('info', (data: { guildId: string }) => data.guildId);
    loose.events.on('changed', (data: { guildId: string }) => data.guildId);
    await loose.ipc.requestAll('count');
    const guild = await loose.guilds.fetch('1');
    const channel = await loose.channels.fetch('1');
    const member = await loose.members.fetch('1', 2n);
    const user = await loose.users.fetch('1');
    const message: Message = await loose.channels.send('1', { content: 'Hello' });
    const direct = await loose.users.send('1', 'Hello');
    true satisfies Same<[typeof guild, typeof member, typeof user], [Guild | null, GuildMember | null, User | null]>;
    true satisfies Same<typeof channel, Channel | null>;
    true satisfies Same<typeof direct, Message<false>>;
    // @ts-expect-error
    await loose.channels.send('1', { content: 5 });

    const { ipc, events } = new ClusterClient<Client, Calls, Events>(client);
    ipc.handle('add', ({ a }) => a + 1);
    const sum = await ipc.request('add', { a: 1 });
    const counts = (await ipc.requestAll('count')).values();
    true satisfies Same<[typeof sum, typeof counts], [number, number[]]>;
    events.broadcast('reload');
    // @ts-expect-error
    ipc.handle('add', () => 'text');
    // @ts-expect-error
    await ipc.request('add');
    // @ts-expect-error
    await ipc.requestTo(1, 'subtract', { a: 1 });
    // @ts-expect-error
    events.emitTo(1, 'tick', 5);
    new ProcessGuard(new ClusterManager<Calls>('bot.js'));
    new ProcessGuard(new Supervisor<Calls, Events>('member.js'));
  `);
  expect(errors).toEqual([]);
});
