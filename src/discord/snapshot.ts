// Builds discord.js's objects for a guild of another cluster. What they cannot know, they refuse to say.
import { SundryError } from '../core/errors/sundry-error.js';
import type { Client, Guild, Raw, Structure } from './internals.js';
import type { GuildCopy } from './protocol.js';

type Method = (...args: unknown[]) => unknown;

/** Discord's types of threads, which need their parents to be built first. */
const THREAD_TYPES: readonly unknown[] = [10, 11, 12];

/** While discord.js builds or prints an object, it may look at anything. */
let trusted = 0;

function trusting<T>(work: () => T): T {
  trusted++;
  try {
    return work();
  } finally {
    trusted--;
  }
}

function refuse(guild: Guild, what: string): void {
  if (trusted) return;
  const message = `Guild ${guild.id} is in another cluster, and this copy of it lacks ${what}. Ask that cluster, by ipc.request with a guildId`;
  const options = { status: 'FAILED_PRECONDITION', details: { guildId: guild.id } } as const;
  throw new SundryError('ERR_DISCORD_NOT_LOCAL', message, options);
}

/** Puts a function in place of a method or getter of one object. It is given the original to call. */
function intercept(
  object: object,
  key: PropertyKey,
  around: (original: () => unknown) => unknown,
): void {
  let owner: object | null = object;
  while (owner && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  if (!owner) return;
  const { get, value } = Object.getOwnPropertyDescriptor(owner, key)!;
  function replacement(this: unknown, ...args: unknown[]): unknown {
    return around(() => ((get ?? value) as Method).apply(this, args));
  }
  const form = get ? { get: replacement } : { value: replacement, writable: true };
  Object.defineProperty(object, key, { ...form, configurable: true });
}

/** A look-up by id still works, since any cache may lack an item. Counting or listing would mislead. */
function guardCache(guild: Guild, name: string, what: string, alsoLookUps = false): void {
  const cache = (guild[name] as { cache?: object } | undefined)?.cache;
  if (!cache) return;
  const listings = ['size', 'keys', 'values', 'entries', 'forEach', Symbol.iterator];
  for (const key of [...listings, ...(alsoLookUps ? ['get', 'has'] : [])]) {
    intercept(cache, key, (original) => (refuse(guild, what), original()));
  }
  intercept(cache, 'set', trusting);
}

/** Refuses where a method or getter finds nothing, though the guild's own cluster might. */
function guardNull(guild: Guild, object: object, key: string, what: string): void {
  intercept(object, key, (original) => {
    const result = original();
    if (result == null) refuse(guild, what);
    return result;
  });
}

/** A channel outside the client's cache. Its messages would look for it there, so they are told of it. */
export function addChannel(client: Client, guild: Guild | undefined, raw: Raw): Structure | null {
  const channel = trusting(() => client.channels._add(raw, guild, { cache: false }));
  if (!channel || client.channels.cache.get(channel.id) === channel) return channel;
  if (channel.messages) {
    intercept(channel.messages, '_add', (original) => {
      const message = trusting(original) as Raw;
      message.guildId ??= guild?.id ?? null;
      return Object.defineProperty(message, 'channel', { value: channel, configurable: true });
    });
  }
  if (!guild || client.guilds.cache.get(guild.id) === guild) return channel;
  guardNull(guild, channel, 'permissionsFor', 'that member; pass one from members.fetch');
  if (channel.parentId) guardNull(guild, channel, 'parent', 'its other channels');
  return channel;
}

export function snapshotOf(
  client: Client,
  { raw, channels, me }: GuildCopy,
  shardId: number,
): Guild {
  // Without a list of channels discord.js takes a guild for unavailable.
  const fallbacks = { member_count: raw.approximate_member_count, channels: [] };
  const guild = client.guilds._add({ ...fallbacks, ...raw, shardId }, false);
  const isThread = ({ type }: Raw): number => Number(THREAD_TYPES.includes(type));
  for (const each of channels?.toSorted((a, b) => isThread(a) - isThread(b)) ?? []) {
    addChannel(client, guild, each);
  }
  if (me) guild.members._add(me, true);

  guardNull(guild, guild.members, 'me', "the bot's own member");
  guardNull(guild, guild, 'shard', 'its connection');
  guardCache(guild, 'members', 'its members');
  guardCache(guild, 'scheduledEvents', 'its scheduled events');
  guardCache(guild, 'stageInstances', 'its stages');
  guardCache(guild, 'presences', 'its presences', true);
  guardCache(guild, 'voiceStates', 'its voice states', true);
  intercept(guild, 'toJSON', trusting);
  if (channels) return guild;
  guardCache(guild, 'channels', 'its channels');
  for (const key of ['afkChannel', 'systemChannel', 'rulesChannel', 'publicUpdatesChannel']) {
    if (guild[`${key}Id`]) guardNull(guild, guild, key, 'its channels');
  }
  return guild;
}
