// Turns discord.js's objects back into the API's form, from which another cluster builds its own.
import type { Guild, Raw, Structure } from './internals.js';
import type { GuildCopy } from './protocol.js';

type Convert = (item: Structure) => Raw;

const camelCase = (name: string): string =>
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

/** A bit field goes as its number, or as digits where that is a bigint. */
function plain(value: unknown): unknown {
  const bits = (value as { bitfield?: unknown } | null)?.bitfield;
  return typeof bits === 'bigint' ? String(bits) : (bits ?? value);
}

/** The fields with these API names. `api:own` is for one that discord.js does not just camel-case. */
function fields(item: unknown, names: string, more: Raw = {}): Raw {
  const entries = names.split(/\s+/).map((entry): [string, unknown] => {
    const [name, own = camelCase(name)] = entry.split(':');
    const value = plain((item as Raw)[own]);
    // discord.js holds unknown flags as null, but refuses to read that.
    return [name, name.endsWith('flags') ? (value ?? undefined) : value];
  });
  const all = [...entries, ...Object.entries(more)];
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

const nested = (item: unknown, names: string): unknown => item && fields(item, names);

const isoTime = (time: unknown): unknown =>
  typeof time === 'number' ? new Date(time).toISOString() : time;

function each(manager: unknown, convert: Convert): Raw[] | undefined {
  const cache = (manager as { cache?: Map<string, Structure> } | undefined)?.cache;
  return cache && [...cache.values()].map(convert);
}

const decoration = ({ avatarDecorationData }: Structure): unknown =>
  nested(avatarDecorationData, 'asset sku_id');

export const rawUser: Convert = (user) =>
  fields(
    user,
    'id username global_name discriminator avatar banner accent_color bot system public_flags:flags',
    {
      avatar_decoration_data: decoration(user),
      primary_guild: nested(user.primaryGuild, 'identity_guild_id identity_enabled tag badge'),
    },
  );

export const rawMember: Convert = (member) =>
  fields(member, 'nick:nickname avatar banner pending flags roles:_roles', {
    user: rawUser(member.user as Structure),
    joined_at: isoTime(member.joinedTimestamp),
    premium_since: isoTime(member.premiumSinceTimestamp),
    communication_disabled_until: isoTime(member.communicationDisabledUntilTimestamp),
    avatar_decoration_data: decoration(member),
  });

function rawRoleTags(tags: Raw): Raw {
  // Discord marks a flag by the presence of a null.
  const flag = (isSet: unknown): null | undefined => (isSet ? null : undefined);
  return fields(tags, 'bot_id integration_id subscription_listing_id', {
    premium_subscriber: flag(tags.premiumSubscriberRole),
    available_for_purchase: flag(tags.availableForPurchase),
    guild_connections: flag(tags.guildConnections),
  });
}

const rawRole: Convert = (role) =>
  fields(
    role,
    'id name color hoist position:rawPosition permissions managed mentionable icon unicode_emoji flags',
    {
      colors: nested(role.colors, 'primary_color secondary_color tertiary_color'),
      tags: role.tags ? rawRoleTags(role.tags as Raw) : undefined,
    },
  );

const rawEmoji: Convert = (emoji) =>
  fields(emoji, 'id name animated available managed require_colons:requiresColons roles:_roles');

const rawSticker: Convert = (sticker) =>
  fields(sticker, 'id name description type format_type:format available guild_id tags');

export const rawGuild: Convert = (guild) =>
  fields(
    guild,
    `id name icon splash discovery_splash banner description features owner_id member_count large
    afk_channel_id afk_timeout system_channel_id system_channel_flags rules_channel_id
    public_updates_channel_id safety_alerts_channel_id widget_enabled widget_channel_id
    verification_level explicit_content_filter default_message_notifications mfa_level nsfw_level
    premium_tier premium_subscription_count premium_progress_bar_enabled preferred_locale
    application_id vanity_url_code:vanityURLCode max_members:maximumMembers
    max_presences:maximumPresences max_video_channel_users max_stage_video_channel_users`,
    {
      joined_at: isoTime(guild.joinedTimestamp),
      roles: each(guild.roles, rawRole),
      emojis: each(guild.emojis, rawEmoji),
      stickers: each(guild.stickers, rawSticker),
    },
  );

function rawEmojiFields(emoji: unknown): Raw {
  const { id = null, name = null } = (emoji ?? {}) as Raw;
  return { emoji_id: id, emoji_name: name };
}

const rawThreadMetadata: Convert = (thread) =>
  fields(thread, 'archived locked invitable auto_archive_duration', {
    archive_timestamp: isoTime(thread.archiveTimestamp),
    create_timestamp: isoTime(thread.createdTimestamp),
  });

function rawRecipients({ recipient, recipientId }: Structure): Raw[] | undefined {
  if (recipient) return [rawUser(recipient as Structure)];
  return recipientId ? [{ id: recipientId }] : undefined;
}

export const rawChannel: Convert = (channel) =>
  fields(
    channel,
    `id type guild_id name position:rawPosition parent_id flags topic nsfw last_message_id
    rate_limit_per_user bitrate user_limit rtc_region video_quality_mode owner_id message_count
    member_count total_message_sent applied_tags default_auto_archive_duration default_sort_order
    default_thread_rate_limit_per_user default_forum_layout`,
    {
      last_pin_timestamp: isoTime(channel.lastPinTimestamp ?? undefined),
      permission_overwrites: each(channel.permissionOverwrites, (overwrite) =>
        fields(overwrite, 'id type allow deny'),
      ),
      thread_metadata: 'archived' in channel ? rawThreadMetadata(channel) : undefined,
      available_tags: (channel.availableTags as Raw[] | undefined)?.map((tag) =>
        fields(tag, 'id name moderated', rawEmojiFields(tag.emoji)),
      ),
      default_reaction_emoji:
        channel.defaultReactionEmoji && rawEmojiFields(channel.defaultReactionEmoji),
      recipients: rawRecipients(channel),
    },
  );

/** A guild with what its permissions and its channels' places depend on. */
export const rawGuildCopy = (guild: Guild): GuildCopy => ({
  raw: rawGuild(guild),
  channels: each(guild.channels, rawChannel),
  me: guild.members.me ? rawMember(guild.members.me) : undefined,
});
