import { noop } from '../promise/thenable.js';
import { apiError } from './errors.js';
import type { Client, Guild, Raw, Structure } from './internals.js';
import type { CacheKey, Found, GuildCopy, OwnChannel } from './protocol.js';
import { clusterForGuild, shardForGuild, type Layout } from './shards.js';
import { addChannel, snapshotOf } from './snapshot.js';
import { rawChannel, rawGuild, rawGuildCopy, rawMember, rawUser } from './to-raw.js';

/** Discord's codes for an unknown channel, guild, member and user. */
const UNKNOWN: readonly unknown[] = [10003, 10004, 10007, 10013];

const TO_RAW = { guild: rawGuild, channel: rawChannel, member: rawMember, user: rawUser };

export interface FinderOptions {
  readonly channel: OwnChannel;
  readonly layout: Layout;
  readonly clusterId: number;
  readonly lookupTimeout: number;
}

export interface FindOptions {
  readonly action: string;
  readonly force?: boolean;
  readonly signal?: AbortSignal;
}

/** Looks in the local cache, then at the cluster that owns the thing, then asks the REST API. */
export class Finder {
  readonly #client: Client;
  readonly #options: FinderOptions;

  constructor(client: Client, options: FinderOptions) {
    this.#client = client;
    this.#options = options;
    options.channel.ipc.handle('sundrykit:find', (key) => {
      const item = this.#cached(key);
      const guild = key.kind === 'guild' ? (item as Guild | undefined) : item?.guild;
      return item && { raw: TO_RAW[key.kind](item), guild: guild && rawGuildCopy(guild) };
    });
  }

  async find(key: CacheKey, options: FindOptions): Promise<Structure | null> {
    const { force, signal } = options;
    signal?.throwIfAborted();
    const cached = force ? undefined : this.#cached(key);
    if (cached) return cached;
    const found = (!force && (await this.#ask(key, signal))) || (await this.#fetch(key, options));
    if (!found) return null;
    if (key.kind === 'guild') return this.#buildGuild(found.guild ?? { raw: found.raw });
    if (key.kind === 'user') return this.#client.users._add(found.raw, true);

    const guildId = key.kind === 'member' ? key.guildId : (found.raw.guild_id as string);
    if (!guildId) return addChannel(this.#client, undefined, found.raw);
    const guild = found.guild
      ? this.#buildGuild(found.guild)
      : await this.guild(guildId, { ...options, force: false });
    if (!guild) return null;
    return key.kind === 'member'
      ? this.buildMember(found.raw, guild)
      : addChannel(this.#client, guild, found.raw);
  }

  guild(id: string, options: FindOptions): Promise<Guild | null> {
    return this.find({ kind: 'guild', id, guildId: id }, options) as Promise<Guild | null>;
  }

  /** It is cached only in a guild whose events come here, and so keep it true. */
  buildMember(raw: Raw, guild: Guild): Structure {
    return guild.members._add(raw, this.#client.guilds.cache.get(guild.id) === guild);
  }

  /** Runs something of discord.js, whose errors become `ERR_DISCORD_API`. */
  async attempt<T>(work: () => Promise<T>, { action, signal }: FindOptions): Promise<T> {
    signal?.throwIfAborted();
    try {
      return await work();
    } catch (cause) {
      signal?.throwIfAborted();
      throw apiError(action, cause);
    }
  }

  #cached({ kind, id, guildId }: CacheKey): Structure | undefined {
    const { guilds, channels, users } = this.#client;
    const members = guilds.cache.get(guildId!)?.members;
    const store = { guild: guilds, channel: channels, user: users, member: members }[kind];
    const item = store?.cache.get(id);
    return item?.partial || item?.available === false ? undefined : item;
  }

  /** A cluster that is down or slow is passed over, since REST knows the answer too. */
  async #ask(key: CacheKey, signal?: AbortSignal): Promise<Found | undefined> {
    const { channel, layout, clusterId, lookupTimeout: timeout } = this.#options;
    const owners = key.guildId ? [clusterForGuild(key.guildId, layout)] : layout.clusters.keys();
    const answers = [...owners]
      .filter((id): id is number => id !== undefined && id !== clusterId)
      .map(async (id) => {
        const found = await channel.ipc.requestTo(id, 'sundrykit:find', key, { timeout, signal });
        return found ?? Promise.reject();
      });
    const found = await Promise.any(answers).catch(noop);
    signal?.throwIfAborted();
    return found ?? undefined;
  }

  async #fetch({ kind, id, guildId }: CacheKey, options: FindOptions): Promise<Found | undefined> {
    const route = kind === 'member' ? `/guilds/${guildId}/members/${id}` : `/${kind}s/${id}`;
    const query = new URLSearchParams(kind === 'guild' ? { with_counts: 'true' } : {});
    const get = (): Promise<unknown> =>
      this.#client.rest.get(route, { query, signal: options.signal });
    try {
      return { raw: (await this.attempt(get, options)) as Raw };
    } catch (error) {
      if (UNKNOWN.includes((error as { details?: Raw }).details?.discordCode)) return undefined;
      throw error;
    }
  }

  /** Another cluster's guild stays out of the cache: no event would update it, and it would be counted twice. */
  #buildGuild(copy: GuildCopy): Guild {
    const { raw } = copy;
    const shardId = shardForGuild(raw.id as string, this.#options.layout.totalShards);
    const { guilds } = this.#client;
    if (guilds.cache.has(raw.id as string)) return guilds._add(raw, true);
    return snapshotOf(this.#client, copy, shardId);
  }
}
