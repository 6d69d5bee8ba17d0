import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Extensions, PGlite } from '@electric-sql/pglite';
import pg from 'pg';
import { SundryError } from '../../core/errors/sundry-error.js';
import { takeLock } from '../../core/files/file-lock.js';
import { peerError } from '../../core/host/optional-peer.js';
import { raceSignal } from '../../promise/abort.js';
import { noop } from '../../promise/thenable.js';
import { configError, connectionFailed } from '../errors.js';
import type { DbOptions } from '../options.js';
import { Connection, type ConnectionSettings } from './connection.js';
import type { Driver } from './driver.js';
import { EmbeddedSocket } from './embedded-socket.js';

const LOCK = '.lock';

interface Session {
  readonly engine: PGlite;
  readonly connection: Connection;
  unlock(): void;
}

/** Two engines on one folder would corrupt it, and a new one must not be made among other files. */
function claimFolder(folder: string): () => void {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const isInUse = names.some((name) => !name.startsWith('.') && name !== 'lost+found');
  if (isInUse && !names.includes('PG_VERSION') && !names.includes(LOCK)) {
    throw connectionFailed(folder, 'the folder is neither empty nor a database');
  }
  return takeLock(join(folder, LOCK), { action: 'createDb', what: folder });
}

async function loadPglite(): Promise<typeof import('@electric-sql/pglite')> {
  try {
    return await import('@electric-sql/pglite');
  } catch (cause) {
    throw peerError(cause, { name: '@electric-sql/pglite', neededFor: 'An embedded database' });
  }
}

async function loadExtension(name: string): Promise<Extensions> {
  const file = name.replaceAll('-', '_');
  const specifier = `@electric-sql/pglite/contrib/${file}`;
  try {
    const module = await import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
    return { [file]: module[file] };
  } catch (cause) {
    const problem = `PGlite has no extension ${name}; one from another package is given as an object`;
    throw configError(problem, cause);
  }
}

async function loadExtensions(given: DbOptions['extensions'] = []): Promise<Extensions> {
  const loading = [given].flat().map(async (entry) => {
    if (typeof entry === 'string') return loadExtension(entry);
    const { name, setup } = entry as { name?: string; setup?: unknown };
    // Either one extension, or PGlite's own form: an object of them.
    return typeof setup === 'function' ? { [`${name}`]: entry } : entry;
  });
  return Object.assign({}, ...(await Promise.all(loading)));
}

export function embeddedDriver(
  place: true | string,
  settings: ConnectionSettings,
  wantedExtensions: DbOptions['extensions'],
): Driver {
  const folder = place === true ? undefined : resolve(place);
  const target = folder ?? 'the embedded database';
  let session: Promise<Session> | undefined;

  async function start(): Promise<Session> {
    const { PGlite } = await loadPglite();
    const extensions = await loadExtensions(wantedExtensions);
    let unlock = noop;
    try {
      if (folder) unlock = claimFolder(folder);
      const engine = await PGlite.create(folder, { extensions });
      // Every setting is given, so that the driver takes none from the PG variables.
      const client = new pg.Client({
        stream: () => new EmbeddedSocket(engine),
        user: 'postgres',
        database: 'postgres',
        ssl: false,
        sslnegotiation: 'postgres',
        options: ' ',
      });
      const connection = new Connection(client, settings);
      await client.connect();
      return { engine, connection, unlock };
    } catch (error) {
      unlock();
      throw error instanceof SundryError ? error : connectionFailed(target, error);
    }
  }

  return {
    poolSize: 1,
    isEmbedded: true,
    async connect(signal) {
      session ??= start().catch((error) => {
        session = undefined;
        throw error;
      });
      const { connection } = await raceSignal(session, signal);
      // Starting again would put an empty database in place of one in memory.
      if (connection.isLost) throw connectionFailed(target, 'its engine has stopped');
      return connection;
    },
    async close() {
      const { engine, connection, unlock } = (await session?.catch(noop)) ?? {};
      const hasStopped = connection?.isLost;
      connection?.destroy();
      try {
        await engine?.close().catch((error) => hasStopped || Promise.reject(error));
      } finally {
        unlock?.();
      }
    },
  };
}
