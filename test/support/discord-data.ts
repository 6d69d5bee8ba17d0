// Payloads in the form of Discord's API documentation, version 10.

/** Guild `n` is on shard `n % 4`. Its low bits are all set, so that a double rounds it to the next. */
export const guildId = (n) => String(((100_000_000_000n + BigInt(n)) << 22n) + 0x3fffffn);
const idIn = (kind) => (n) => String(BigInt(kind) * 10n ** 17n + BigInt(n));
export const [channelId, userId, roleId, threadId, forumId, dmId] = [5, 6, 7, 8, 9, 10].map(idIn);
export const BOT = {
  id: userId(9999),
  username: 'bot',
  discriminator: '0',
  avatar: null,
  bot: true,
};
export const TOKEN = 'bG9vcGJhY2s.only.for-tests_0123456789';

export const user = (n) => ({
  id: userId(n),
  username: `user${n}`,
  global_name: `User ${n}`,
  discriminator: '0',
  avatar: 'abc',
  public_flags: 64,
});

export const member = (n, guild = n) => ({
  user: user(n),
  nick: `nick${n}`,
  roles: [roleId(guild)],
  joined_at: '2020-01-02T03:04:05.000Z',
  premium_since: '2021-01-01T00:00:00.000Z',
  flags: 2,
});

export const channel = (n) => ({
  id: channelId(n),
  guild_id: guildId(n),
  type: 0,
  name: `channel${n}`,
  topic: 'talk',
  position: 3,
  nsfw: true,
  rate_limit_per_user: 5,
  permission_overwrites: [{ id: roleId(n), type: 0, allow: '2048', deny: '0' }],
});

const thread = (n) => ({
  id: threadId(n),
  guild_id: guildId(n),
  parent_id: channelId(n),
  owner_id: userId(n),
  type: 11,
  name: 'thread',
  message_count: 4,
  rate_limit_per_user: 0,
  thread_metadata: {
    archived: false,
    locked: true,
    auto_archive_duration: 60,
    archive_timestamp: '2023-01-01T00:00:00.000Z',
    create_timestamp: '2022-12-01T00:00:00.000Z',
  },
});

const forum = (n) => ({
  ...channel(n),
  id: forumId(n),
  type: 15,
  available_tags: [{ id: '1', name: 'bug', moderated: true, emoji_id: null, emoji_name: '🐛' }],
  default_reaction_emoji: { emoji_id: null, emoji_name: '👍' },
});

export const guild = (n) => ({
  id: guildId(n),
  name: `guild${n}`,
  icon: 'def',
  owner_id: userId(1000),
  features: ['COMMUNITY'],
  verification_level: 2,
  system_channel_flags: 3,
  vanity_url_code: 'vanity',
  max_members: 500_000,
  preferred_locale: 'de',
  emojis: [{ id: '77', name: 'wave', roles: [], require_colons: true, animated: false }],
  stickers: [{ id: '88', name: 'hi', tags: 'a', type: 2, format_type: 1, guild_id: guildId(n) }],
  roles: [
    { id: guildId(n), name: '@everyone', permissions: '1024', position: 0, color: 0 },
    {
      id: roleId(n),
      name: 'mod',
      permissions: '1099511627780',
      position: 1,
      color: 255,
      tags: { premium_subscriber: null },
    },
  ],
});

export const guildCreate = (n) => ({
  ...guild(n),
  unavailable: false,
  member_count: 10 * (n + 1),
  joined_at: '2019-01-01T00:00:00.000Z',
  channels: [channel(n), forum(n)],
  threads: [thread(n)],
  members: [member(n), { ...member(n), user: BOT, nick: null }],
});

export const message = (channel, fields) => ({
  id: '1100000000000000000',
  channel_id: channel,
  author: BOT,
  type: 0,
  content: '',
  ...fields,
});
