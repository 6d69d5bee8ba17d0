import type { CallOptions } from '../cluster/peer.js';
import type { AbortOptions } from '../core/async/lifecycle.js';
import type { ChannelOf, DiscordClient, GuildOf, MemberOf } from './client-types.js';
import type { MessageOptionsOf, SentMessage, UserOf } from './client-types.js';
import type { Snowflake } from './shards.js';

/** Options for fetching from any cluster. */
export interface FetchOptions extends AbortOptions {
  /** Passes over every cache and asks the REST API. */
  readonly force?: boolean;
}

/** Options for finding a channel. */
export interface ChannelOptions extends FetchOptions {
  /** The channel's guild. With it, only the owning cluster is asked, and not all. */
  readonly guildId?: Snowflake;
}

/** Options for a change to a guild member. */
export interface AuditOptions extends AbortOptions {
  /** Shown in the guild's audit log. */
  readonly reason?: string;
}

/** Options for a ban. */
export interface BanOptions extends AuditOptions {
  /** How many seconds of the user's last messages to delete, up to 604800. */
  readonly deleteMessageSeconds?: number;
}

/** Guilds, wherever they are. */
export interface ClusterGuilds<Client extends DiscordClient> {
  /** A guild, or null if Discord knows none. */
  fetch(guildId: Snowflake, options?: FetchOptions): Promise<GuildOf<Client> | null>;
  /** The number of guilds in this manager's clusters. It rejects unless every cluster answers. */
  count(options?: CallOptions): Promise<number>;
}

/** Channels, wherever they are. */
export interface ClusterChannels<Client extends DiscordClient> {
  /** A channel, or null if Discord knows none. */
  fetch(channelId: Snowflake, options?: ChannelOptions): Promise<ChannelOf<Client> | null>;
  /** Finds a channel and sends a message to it. */
  send(
    channelId: Snowflake,
    message: MessageOptionsOf<Client>,
    options?: ChannelOptions,
  ): Promise<SentMessage<ChannelOf<Client>>>;
}

/** The members of guilds, wherever those are. */
export interface ClusterMembers<Client extends DiscordClient> {
  /** A guild's member, or null if Discord knows none. */
  fetch(
    guildId: Snowflake,
    userId: Snowflake,
    options?: FetchOptions,
  ): Promise<MemberOf<Client> | null>;
  /** All the members of a guild, from the REST API in pages of 1,000. */
  list(guildId: Snowflake, options?: AbortOptions): AsyncIterable<MemberOf<Client>>;
  /** Gives a member a role. */
  addRole(
    guildId: Snowflake,
    userId: Snowflake,
    roleId: Snowflake,
    options?: AuditOptions,
  ): Promise<void>;
  /** Takes a role from a member. */
  removeRole(
    guildId: Snowflake,
    userId: Snowflake,
    roleId: Snowflake,
    options?: AuditOptions,
  ): Promise<void>;
  /** Bans a user from a guild. */
  ban(guildId: Snowflake, userId: Snowflake, options?: BanOptions): Promise<void>;
  /** Lifts a ban. */
  unban(guildId: Snowflake, userId: Snowflake, options?: AuditOptions): Promise<void>;
  /** Removes a member from a guild. */
  kick(guildId: Snowflake, userId: Snowflake, options?: AuditOptions): Promise<void>;
}

/** Users, whichever cluster has seen them. */
export interface ClusterUsers<Client extends DiscordClient> {
  /** A user, or null if Discord knows none. */
  fetch(userId: Snowflake, options?: FetchOptions): Promise<UserOf<Client> | null>;
  /** Finds a user and sends a direct message. */
  send(
    userId: Snowflake,
    message: MessageOptionsOf<Client>,
    options?: FetchOptions,
  ): Promise<SentMessage<UserOf<Client>>>;
}
