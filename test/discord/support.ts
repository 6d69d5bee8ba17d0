import { ClusterManager } from 'sundrykit/network/discord';
import { expect, onTestFinished } from 'vitest';
import { TOKEN } from '../support/discord-data.js';
import { startDiscord } from '../support/discord-server.js';

export const botFile = new URL('fixtures/bot.mjs', import.meta.url);

/** A loopback Discord, and a manager of two clusters that is not yet spawned. */
export async function createBot({ server, discord: shared, ...options } = {}) {
  const discord = shared ?? (await startDiscord(server));
  const lines = [];
  const manager = new ClusterManager(botFile, {
    token: TOKEN,
    totalClusters: 2,
    rest: { api: discord.api },
    spawnOptions: { delay: 0 },
    respawn: { baseDelay: 10 },
    logging: { enabled: true, level: 'trace', write: (line) => lines.push(line) },
    ...options,
    limits: { identifyInterval: server?.identifyInterval ?? 100, ...options.limits },
    env: { API: discord.api, ...options.env },
  });
  return {
    discord,
    manager,
    lines,
    ipc: manager.ipc,
    /** Makes a call of `ClusterClient` in a cluster. */
    call: (id, ...args) => manager.ipc.requestTo(id, 'call', args),
    /** The REST requests since the last look. */
    rest: () => discord.requests.splice(0).map(({ line }) => line),
    async close() {
      await manager.close();
      if (!shared) await discord.close();
      expect(lines.join('')).not.toContain(TOKEN);
    },
  };
}

/** The same, closed when the test ends. */
export async function setUp(options = {}) {
  const bot = await createBot(options);
  onTestFinished(bot.close);
  return bot;
}

export async function running(options = {}) {
  const bot = await setUp(options);
  await bot.manager.spawn();
  bot.rest();
  return bot;
}
