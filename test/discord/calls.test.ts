import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { channelId, dmId, forumId, guildId, roleId } from '../support/discord-data.js';
import { threadId, TOKEN, userId } from '../support/discord-data.js';
import { sundryError } from '../support/errors.js';
import { MODES } from '../cluster/support.js';
import { createBot } from './support.js';

// Cluster 0 has shards 0 and 1, and so guilds 0, 1, 4 and 5. Cluster 1 has the other four.
describe.each(MODES)('4 shards in 2 clusters, in %s mode', (mode) => {
  let bot, call, rest, ipc;
  beforeAll(async () => {
    ({ call, rest, ipc } = bot = await createBot({ mode, shardArgs: ['--flag'] }));
    await bot.manager.spawn();
  });
  beforeEach(() => void rest());
  afterAll(() => bot.close());

  test('the shard count comes from the gateway, and each shard identifies once', async () => {
    const common = { totalShards: 4, totalClusters: 2, args: ['--flag'] };
    expect((await ipc.requestAll('about')).values()).toEqual([
      { ...common, id: 0, shards: [0, 1], isPrimary: true },
      { ...common, id: 1, shards: [2, 3], isPrimary: false },
    ]);
    const identifies = bot.discord.identifies.map(({ shard, count }) => `${shard}/${count}`);
    expect([identifies.sort(), bot.discord.faults]).toEqual([['0/4', '1/4', '2/4', '3/4'], []]);
  });

  test.each([
    ['guilds.fetch', [guildId(2)], { class: 'Guild', name: 'guild2', memberCount: 30, shardId: 2 }],
    [
      'channels.fetch',
      [channelId(3)],
      { class: 'TextChannel', topic: 'talk', guildName: 'guild3' },
    ],
    [
      'channels.fetch',
      [threadId(3), { guildId: guildId(3) }],
      { class: 'ThreadChannel', locked: true },
    ],
    ['channels.fetch', [forumId(3)], { class: 'ForumChannel', availableTags: [{ name: 'bug' }] }],
    [
      'members.fetch',
      [guildId(6), userId(6)],
      { class: 'GuildMember', nickname: 'nick6', mayBan: true },
    ],
    ['users.fetch', [userId(7)], { class: 'User', globalName: 'User 7' }],
  ])(
    '%s %j is the same from the cache and from the owner, without REST',
    async (path, args, fields) => {
      const local = await call(1, path, ...args);
      const remote = await call(0, path, ...args);
      expect(local).toMatchObject(fields);
      // discord.js gives a field that it has not been told as null in some places, and not in others.
      const known = (value) => JSON.parse(JSON.stringify(value, (_, item) => item ?? undefined));
      expect(known(remote)).toEqual(known(local));
      expect(rest()).toEqual([]);
    },
  );

  test.each([
    [
      'guilds.fetch',
      [guildId(50)],
      { name: 'guild50', memberCount: 5 },
      [`/guilds/${guildId(50)}`],
    ],
    ['guilds.fetch', [guildId(2), { force: true }], { name: 'guild2' }, [`/guilds/${guildId(2)}`]],
    [
      'channels.fetch',
      [channelId(50)],
      { name: 'channel50', guildName: 'guild50' },
      [`/channels/${channelId(50)}`, `/guilds/${guildId(50)}`],
    ],
    [
      'members.fetch',
      [guildId(2), userId(60)],
      { nickname: 'nick60', mayBan: true },
      [`/guilds/${guildId(2)}/members/${userId(60)}`],
    ],
    ['users.fetch', [BigInt(userId(70))], { username: 'user70' }, [`/users/${userId(70)}`]],
  ])('%s %# falls back on REST', async (path, args, fields, routes) => {
    expect(await call(0, path, ...args)).toMatchObject(fields);
    expect(rest()).toEqual(routes.map((route) => `GET ${route}`));
  });

  test('what is unknown is null, and what is refused has its numeric code', async () => {
    expect(await call(0, 'guilds.fetch', guildId(102))).toBeNull();
    expect(await call(0, 'channels.fetch', channelId(102))).toBeNull();
    expect(await call(0, 'members.fetch', guildId(2), userId(5000))).toBeNull();
    expect(await call(0, 'users.fetch', userId(5000))).toBeNull();
    await expect(call(0, 'guilds.fetch', guildId(403))).rejects.toMatchObject({
      code: 'ERR_DISCORD_API',
      status: 'PERMISSION_DENIED',
      details: { discordCode: 50001, httpStatus: 403 },
    });
    await expect(call(0, 'channels.send', channelId(102), 'x')).rejects.toEqual(
      sundryError('ERR_NOT_FOUND'),
    );
    rest();
    const refused = sundryError('ERR_INVALID_ARGUMENT');
    await expect(call(0, 'channels.send', forumId(3), 'x')).rejects.toEqual(refused);
    await expect(call(0, 'guilds.fetch', Number(guildId(1)))).rejects.toEqual(refused);
    await expect(call(0, 'members.ban', guildId(1), '../x')).rejects.toEqual(refused);
    expect(rest()).toEqual([]);
  });

  test("another cluster's objects answer as its own would, or refuse", async () => {
    const [refused, ask] = [
      'ERR_DISCORD_NOT_LOCAL',
      (id, n) => ipc.requestTo(id, 'derive', [channelId(n), userId(n)]),
    ];
    const own = await ask(1, 3);
    expect(own).toMatchObject({
      viewable: true,
      channels: 3,
      writes: ['b', expect.stringContaining(guildId(3)), expect.any(String)],
    });
    expect(await ask(0, 3)).toEqual({
      ...own,
      ofId: refused,
      roleMembers: refused,
      voice: refused,
    });
    // No cluster has this guild, and REST gives neither its channels nor the bot's member.
    expect(await ask(0, 50)).toMatchObject({
      viewable: refused,
      position: refused,
      kickable: refused,
      printed: 'string',
      writes: { 0: 'b' },
    });
  });

  test('a message is sent with one request, from whichever cluster', async () => {
    for (const n of [0, 2]) {
      const sent = await call(0, 'channels.send', channelId(n), { content: 'Hello' });
      expect(sent).toMatchObject({ class: 'Message', content: 'Hello', channelId: channelId(n) });
      expect(rest()).toEqual([`POST /channels/${channelId(n)}/messages`]);
    }
    await ipc.requestTo(0, 'sendRich', channelId(2));
    expect(bot.discord.requests[0].body.raw).toMatch(/some bytes[^]*"title":"a title"/);
    rest();
    expect(await call(0, 'users.send', userId(3), 'DM')).toMatchObject({ content: 'DM' });
    expect(rest()).toEqual(['POST /users/@me/channels', `POST /channels/${dmId(3)}/messages`]);
  });

  test('members are changed with one request each', async () => {
    const [guild, user, role] = [guildId(2), userId(2), roleId(2)];
    await call(0, 'members.ban', guild, user, { reason: 'bad ü', deleteMessageSeconds: 60 });
    expect(bot.discord.requests[0]).toMatchObject({
      headers: { 'x-audit-log-reason': 'bad%20%C3%BC' },
      body: { delete_message_seconds: 60 },
    });
    await call(0, 'members.unban', guild, user);
    await call(0, 'members.addRole', guild, user, role);
    await call(1, 'members.removeRole', guild, user, role);
    await call(0, 'members.kick', guild, user);
    expect(rest()).toEqual([
      `PUT /guilds/${guild}/bans/${user}`,
      `DELETE /guilds/${guild}/bans/${user}`,
      `PUT /guilds/${guild}/members/${user}/roles/${role}`,
      `DELETE /guilds/${guild}/members/${user}/roles/${role}`,
      `DELETE /guilds/${guild}/members/${user}`,
    ]);
  });

  test('members are listed in pages of 1,000, and never through the gateway', async () => {
    const names = await ipc.requestTo(0, 'listMembers', guildId(2));
    expect(names).toEqual(Array.from({ length: 2100 }, (_, n) => `nick${n}`));
    expect([rest().length, bot.discord.faults]).toEqual([3, []]);
  });

  test('counts and stats cover all clusters, and no fetch has added to them', async () => {
    await call(1, 'guilds.fetch', guildId(2), { force: true });
    expect(await call(1, 'guilds.count')).toBe(8);
    const expected = {
      totalGuilds: 8,
      totalUsers: 360,
      totalClusters: 2,
      totalShards: 4,
      clusters: [
        { id: 0, shards: [0, 1], guilds: 4, users: 140 },
        { id: 1, shards: [2, 3], guilds: 4, users: 220 },
      ],
      errors: [],
    };
    expect(await call(0, 'stats')).toMatchObject(expected);
    expect(await bot.manager.stats()).toMatchObject(expected);
    expect([
      await call(0, 'findShard', guildId(7)),
      await call(0, 'findGuild', guildId(7)),
    ]).toEqual([3, 1]);
    expect([bot.manager.findGuild(guildId(5)), bot.manager.shardsOf(1)]).toEqual([0, [2, 3]]);
  });

  test('requests go to the cluster of their guild; the store and events are shared', async () => {
    const relay = (id, ...args) => ipc.requestTo(id, 'relay', args);
    for (const n of [0, 1, 2, 3]) {
      const info = await relay(0, 'ipc', 'request', 'getGuildInfo', { guildId: guildId(n) });
      expect(info).toEqual({ name: `guild${n}`, by: n >> 1 });
    }
    expect(await relay(0, 'ipc', 'requestTo', 1, 'getGuildInfo', { guildId: guildId(0) })).toEqual({
      by: 1,
    });
    expect((await ipc.requestAll('getGuildCount')).sum()).toBe(8);
    await relay(0, 'store', 'set', 'cooldown', 5n, { ttl: 600_000 });
    expect(await relay(1, 'store', 'get', 'cooldown')).toBe(5n);
    const heard = new Promise((resolve) => bot.manager.events.once('settingsUpdated', resolve));
    await relay(1, 'events', 'broadcast', 'settingsUpdated', { guildId: '123' });
    expect(await heard).toEqual({ guildId: '123' });
  });

  test('the token is on no command line, and cannot be printed by accident', () => {
    expect(inspect(bot.manager, { depth: 9, showHidden: true })).not.toContain(TOKEN);
    const { pid } = bot.manager.clusters.get(0);
    if (pid && process.platform === 'linux') {
      expect(readFileSync(`/proc/${pid}/cmdline`, 'utf8')).toMatch(
        /^[^\0]+\0[^\0]+bot\.mjs\0--flag\0$/,
      );
    }
  });
});
