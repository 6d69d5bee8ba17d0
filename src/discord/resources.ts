// Writes go to REST from the cluster that makes them. Passed to another, one that timed out could
// be neither repeated nor given up, and builders and attachments would not survive the way.
import { invalidArgument } from '../core/checks/check.js';
import { SundryError } from '../core/errors/sundry-error.js';
import type { DiscordClient } from './client-types.js';
import type { Finder, FindOptions } from './finder.js';
import type { Client, Raw, Structure } from './internals.js';
import type { CacheKey, OwnChannel } from './protocol.js';
import type { AuditOptions, ChannelOptions, ClusterChannels } from './resource-types.js';
import type { ClusterGuilds, ClusterMembers, ClusterUsers } from './resource-types.js';
import { idOf, type Snowflake } from './shards.js';

const PAGE_SIZE = 1000;

function notFound(action: string, kind: string, id: string): SundryError {
  return new SundryError('ERR_NOT_FOUND', `${action}: Discord knows no ${kind} ${id}`, {
    status: 'NOT_FOUND',
  });
}

export function createGuilds(finder: Finder, { ipc }: OwnChannel): ClusterGuilds<DiscordClient> {
  const action = 'guilds.fetch';
  return {
    fetch: async (id, options) => finder.guild(idOf(action, 'guildId', id), { ...options, action }),
    async count(options) {
      const results = await ipc.requestAll('sundrykit:stats', undefined, options);
      if (!results.allOk()) throw results.errors()[0].error;
      return results.sum(({ guilds }) => guilds);
    },
  };
}

/** Channels and users, which are found and written to alike. */
export function createRecipients(
  finder: Finder,
  kind: 'channel' | 'user',
): ClusterChannels<DiscordClient> & ClusterUsers<DiscordClient> {
  async function find(
    id: Snowflake,
    options: ChannelOptions & FindOptions,
  ): Promise<Structure | null> {
    const { action, guildId } = options;
    const key: CacheKey = {
      kind,
      id: idOf(action, `${kind}Id`, id),
      guildId: guildId == null ? undefined : idOf(action, 'guildId', guildId),
    };
    return finder.find(key, options);
  }
  return {
    fetch: (id, options) => find(id, { ...options, action: `${kind}s.fetch` }),
    async send(id, message, options) {
      const action = `${kind}s.send`;
      const target = await find(id, { ...options, action });
      if (!target) throw notFound(action, kind, String(id));
      if (!target.send) throw invalidArgument(action, 'the channel must take messages', id);
      return finder.attempt(() => target.send!(message), { ...options, action }) as Promise<never>;
    },
  };
}

export function createMembers(finder: Finder, { rest }: Client): ClusterMembers<DiscordClient> {
  /** `route` names the method, and the path with `:name` for each of `ids`. */
  async function change(
    action: string,
    [method, path, ids]: [method: 'put' | 'delete', path: string, ids: Record<string, Snowflake>],
    { reason, signal, body }: AuditOptions & { body?: Raw } = {},
  ): Promise<void> {
    const route = path.replace(/:(\w+)/g, (_, name: string) => idOf(action, name, ids[name]));
    await finder.attempt(() => rest[method](route, { reason, signal, body }), { action, signal });
  }
  const member = '/guilds/:guildId/members/:userId';
  const role = `${member}/roles/:roleId`;
  const ban = '/guilds/:guildId/bans/:userId';

  return {
    async fetch(guild, user, options) {
      const action = 'members.fetch';
      const [guildId, id] = [idOf(action, 'guildId', guild), idOf(action, 'userId', user)];
      return finder.find({ kind: 'member', id, guildId }, { ...options, action });
    },
    async *list(guildId, { signal } = {}) {
      const options = { action: 'members.list', signal };
      const id = idOf(options.action, 'guildId', guildId);
      const guild = await finder.guild(id, options);
      if (!guild) throw notFound(options.action, 'guild', id);
      for (let after = '0', isLast = false; !isLast;) {
        const query = new URLSearchParams({ limit: String(PAGE_SIZE), after });
        const get = (): Promise<unknown> => rest.get(`/guilds/${id}/members`, { query, signal });
        const page = (await finder.attempt(get, options)) as Raw[];
        isLast = page.length < PAGE_SIZE;
        for (const raw of page) {
          after = (raw.user as Structure).id;
          yield finder.buildMember(raw, guild);
        }
      }
    },
    addRole: (guildId, userId, roleId, options) =>
      change('members.addRole', ['put', role, { guildId, userId, roleId }], options),
    removeRole: (guildId, userId, roleId, options) =>
      change('members.removeRole', ['delete', role, { guildId, userId, roleId }], options),
    ban: (guildId, userId, options) =>
      change('members.ban', ['put', ban, { guildId, userId }], {
        ...options,
        body: { delete_message_seconds: options?.deleteMessageSeconds },
      }),
    unban: (guildId, userId, options) =>
      change('members.unban', ['delete', ban, { guildId, userId }], options),
    kick: (guildId, userId, options) =>
      change('members.kick', ['delete', member, { guildId, userId }], options),
  };
}
