// discord.js is the judge: what it builds from our form must equal what it built from Discord's.
import { Client } from 'discord.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as toRaw from '../../src/discord/to-raw.js';
import * as data from '../support/discord-data.js';

const newClient = () =>
  Object.assign(new Client({ intents: [], rest: { api: 'http://127.0.0.1:1/api' } }), {
    user: data.BOT,
  });
const guildIn = (client) => client.guilds._add({ ...data.guild(1), channels: [] });
const addChannel = (client, raw) => client.channels._add(raw, raw.guild_id && guildIn(client));

/** An object's own data. discord.js is not consistent in using null for what it has not been told. */
const dataOf = (item) =>
  JSON.parse(
    JSON.stringify(Object.entries(item).filter(([, value]) => value != null && !value.client)),
  ).sort();

const voice = { bitrate: 64_000, user_limit: 5, rtc_region: 'rotterdam', video_quality_mode: 2 };
const text = { last_message_id: '5', last_pin_timestamp: '2024-01-01T00:00:00.000Z', flags: 16 };
const [, forum] = data.guildCreate(1).channels;
const [thread] = data.guildCreate(1).threads;
const decoration = { avatar_decoration_data: { asset: 'a', sku_id: '1' } };

test.each([
  [
    'user',
    toRaw.rawUser,
    { ...data.user(1), ...decoration, bot: true, banner: 'b', accent_color: 3 },
    (client, raw) => client.users._add(raw),
  ],
  [
    'member',
    toRaw.rawMember,
    {
      ...data.member(1),
      ...decoration,
      pending: true,
      communication_disabled_until: '2030-01-01T00:00:00.000Z',
    },
    (client, raw) => guildIn(client).members._add(raw),
  ],
  [
    'guild',
    toRaw.rawGuild,
    { ...data.guild(1), afk_timeout: 60, premium_tier: 2, widget_enabled: true },
    (client, raw) => client.guilds._add(raw),
  ],
  [
    'direct channel',
    toRaw.rawChannel,
    { id: data.dmId(1), type: 1, recipients: [data.user(1)], ...text },
    addChannel,
  ],
  ...[0, 2, 4, 5, 13].map((type) => [
    `channel of type ${type}`,
    toRaw.rawChannel,
    { ...data.channel(1), ...voice, ...text, type },
    addChannel,
  ]),
  ...[10, 11, 12].map((type) => [
    `thread of type ${type}`,
    toRaw.rawChannel,
    { ...thread, ...text, type },
    addChannel,
  ]),
  ...[15, 16].map((type) => [
    `forum of type ${type}`,
    toRaw.rawChannel,
    { ...forum, type },
    addChannel,
  ]),
])('a %s survives, whichever optional fields it has', async (_, convert, full, build) => {
  const required = [
    'id',
    'username',
    'type',
    'guild_id',
    'user',
    'recipients',
    'thread_metadata',
    'rate_limit_per_user',
  ];
  const optional = Object.keys(full).filter((key) => !required.includes(key));
  await fc.assert(
    fc.asyncProperty(fc.subarray(optional), async (left) => {
      await using owner = newClient();
      await using asker = newClient();
      const payload = Object.fromEntries(
        Object.entries(full).filter(([key]) => !left.includes(key)),
      );
      const original = build(owner, payload);
      expect(dataOf(build(asker, structuredClone(convert(original))))).toEqual(dataOf(original));
    }),
    { numRuns: 30, examples: [[[]], [optional]] },
  );
});
