// discord.js is optional, so its types are read from the client that the user passes.

/** A manager of discord.js, as far as its type tells what it holds. */
export interface CacheHolder<Item = unknown> {
  /** The items by id. */
  readonly cache: { get(id: string): Item | undefined };
}

/** A `Client` of discord.js 14. */
export interface DiscordClient {
  /** Its guilds. */
  readonly guilds: CacheHolder;
  /** Its channels. */
  readonly channels: CacheHolder;
  /** Its users. */
  readonly users: CacheHolder;
  /** Connects it. */
  login(token?: string): Promise<string>;
}

/** What a manager of discord.js holds. */
export type ItemOf<Manager> = Manager extends CacheHolder<infer Item> ? Item : unknown;

/** discord.js's `Guild`. */
export type GuildOf<Client extends DiscordClient> = ItemOf<Client['guilds']>;

/** discord.js's `Channel`. */
export type ChannelOf<Client extends DiscordClient> = ItemOf<Client['channels']>;

/** discord.js's `User`. */
export type UserOf<Client extends DiscordClient> = ItemOf<Client['users']>;

/** discord.js's `GuildMember`. */
export type MemberOf<Client extends DiscordClient> =
  GuildOf<Client> extends { members: infer Members } ? ItemOf<Members> : unknown;

/** What `send` takes in discord.js. */
export type MessageOptionsOf<Client extends DiscordClient> =
  UserOf<Client> extends { send(options: infer Options): unknown } ? Options : unknown;

/** The `Message` that `send` gives on a channel or a user. */
export type SentMessage<Target> = Target extends { send(options: never): Promise<infer Message> }
  ? Message
  : never;
