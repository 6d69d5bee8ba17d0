// Discord's gateway and REST API on loopback, written from its documentation.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import * as data from './discord-data.js';

const numberOf = (id) => Number(id.slice(-6));
const guildNumberOf = (id) => Number((BigInt(id) >> 22n) - 100_000_000_000n);
const refusal = (status, code, message) => ({ status, body: { code, message } });

/** Guilds 0 to 7 come over the gateway. REST knows all up to 99, and users up to 2999. */
function answer(method, url, body) {
  const [kind, id, part, partId] = url.pathname.split('/').slice(3);
  if (method === 'PUT' || method === 'DELETE') return { status: 204 };
  if (kind === 'interactions') return { status: 204 };
  if (kind === 'users' && id === '@me') {
    const n = numberOf(body.recipient_id);
    return { body: { id: data.dmId(n), type: 1, recipients: [data.user(n)] } };
  }
  if (kind === 'users') {
    const n = numberOf(id);
    return n < 3000 ? { body: data.user(n) } : refusal(404, 10013, 'Unknown User');
  }
  if (kind === 'channels') {
    if (part === 'messages') return { body: data.message(id, body) };
    const n = numberOf(id);
    return n < 100 ? { body: data.channel(n) } : refusal(404, 10003, 'Unknown Channel');
  }
  const n = guildNumberOf(id);
  if (n === 403) return refusal(403, 50001, 'Missing Access');
  if (n >= 100) return refusal(404, 10004, 'Unknown Guild');
  if (!part) {
    const counts = url.searchParams.get('with_counts') === 'true' && {
      approximate_member_count: 5,
    };
    return { body: { ...data.guild(n), ...counts } };
  }
  if (partId) {
    const user = numberOf(partId);
    return user < 3000 ? { body: data.member(user, n) } : refusal(404, 10007, 'Unknown Member');
  }
  const members = Array.from({ length: 2100 }, (_, user) => data.member(user, n));
  const after = BigInt(url.searchParams.get('after') ?? 0);
  const limit = Math.min(Number(url.searchParams.get('limit') ?? 1), 1000);
  return { body: members.filter(({ user }) => BigInt(user.id) > after).slice(0, limit) };
}

/**
 * `identifyInterval` stands for Discord's five seconds. A test may set `remaining`, `resetAt`,
 * `onRequest` (an answer in place of the usual) and `onIdentify` (a close code, or a wait).
 */
export async function startDiscord({
  shards = 4,
  maxConcurrency = 1,
  identifyInterval = 100,
  heartbeatInterval = 41_250,
  latency = 2,
} = {}) {
  const sessions = new Map();
  const lastIdentify = new Map();
  const discord = {
    api: '',
    remaining: 1000,
    resetAt: performance.now() + 86_400_000,
    requests: [],
    identifies: [],
    resumes: [],
    /** The rules that a client broke. */
    faults: [],
    /** The live sessions of a shard. */
    sessionsOf: (shard) =>
      [...sessions.values()].filter((each) => each.shard === shard && each.socket.readyState === 1),
    onRequest: undefined,
    onIdentify: undefined,
    async close() {
      for (const socket of gateway.clients) socket.terminate();
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };

  function gatewayBot() {
    if (performance.now() >= discord.resetAt) {
      Object.assign(discord, { remaining: 1000, resetAt: performance.now() + 86_400_000 });
    }
    const limit = {
      total: 1000,
      remaining: discord.remaining,
      reset_after: Math.ceil(discord.resetAt - performance.now()),
      max_concurrency: maxConcurrency,
    };
    return { body: { url: `ws://${host}`, shards, session_start_limit: limit } };
  }

  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const at = performance.now();
    const url = new URL(request.url, discord.api);
    const path = url.pathname.replace('/api/v10', '');
    const raw = await text(request);
    const body = headers['content-type'] === 'application/json' ? JSON.parse(raw) : { raw };
    const entry = { at, line: `${method} ${path}`, headers, body };
    discord.requests.push(entry);
    if (!headers['user-agent'].startsWith('DiscordBot (')) discord.faults.push('user agent');
    const isAllowed =
      headers.authorization === `Bot ${data.TOKEN}` || path.startsWith('/interactions');
    const reply = !isAllowed
      ? refusal(401, 0, '401: Unauthorized')
      : (discord.onRequest?.(entry) ??
        (path === '/gateway/bot' ? gatewayBot() : answer(method, url, body)));
    // The request has been carried out by now, whether or not its client waits for the answer.
    await sleep(reply.latency ?? latency);
    const type = reply.body && { 'content-type': 'application/json' };
    response.writeHead(reply.status ?? 200, { ...type, ...reply.headers });
    response.end(JSON.stringify(reply.body));
  });

  async function identify(socket, { token, shard: [shard, count] }) {
    const at = performance.now();
    const bucket = shard % maxConcurrency;
    const isTooSoon = at - lastIdentify.get(bucket) < identifyInterval;
    discord.identifies.push({ at, shard, count });
    lastIdentify.set(bucket, at);
    if (--discord.remaining <= 0) discord.faults.push('the daily identifies ran out');
    if (token !== data.TOKEN) return socket.close(4004);
    if (isTooSoon) {
      discord.faults.push(`shard ${shard} identified too soon`);
      return socket.send(JSON.stringify({ op: 9, d: false }));
    }
    const closeCode = await discord.onIdentify?.(shard);
    if (closeCode) return socket.close(closeCode);

    const id = crypto.randomUUID();
    const session = {
      shard,
      socket,
      sequence: 0,
      dispatch: (t, d) =>
        session.socket.send(JSON.stringify({ op: 0, t, s: ++session.sequence, d })),
    };
    sessions.set(id, session);
    const guilds = [0, 1, 2, 3, 4, 5, 6, 7].filter((n) => n % count === shard);
    session.dispatch('READY', {
      v: 10,
      user: data.BOT,
      application: { id: data.BOT.id, flags: 0 },
      session_id: id,
      resume_gateway_url: `ws://${host}/resume`,
      shard: [shard, count],
      guilds: guilds.map((n) => ({ id: data.guildId(n), unavailable: true })),
    });
    for (const n of guilds) session.dispatch('GUILD_CREATE', data.guildCreate(n));
  }

  function resume(socket, { session_id: id, seq }, path) {
    const session = sessions.get(id);
    if (!session || session.hasExpired) return socket.send(JSON.stringify({ op: 9, d: false }));
    discord.resumes.push({ shard: session.shard, path, missed: session.sequence - seq });
    session.socket = socket;
    session.dispatch('RESUMED', {});
  }

  const gateway = new WebSocketServer({ server }).on('connection', (socket, request) => {
    socket.send(JSON.stringify({ op: 10, d: { heartbeat_interval: heartbeatInterval } }));
    socket.on('error', () => {});
    socket.on('message', (bytes) => {
      const { op, d } = JSON.parse(bytes);
      if (op === 1 && socket.isDeaf) return;
      if (op === 1) socket.send(JSON.stringify({ op: 11 }));
      else if (op === 2) void identify(socket, d);
      else if (op === 6) resume(socket, d, request.url.split('?')[0]);
      else discord.faults.push(`unexpected gateway send, opcode ${op}`);
    });
  });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  discord.api = `http://${host}/api`;
  return discord;
}
