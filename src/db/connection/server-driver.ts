import { isIP } from 'node:net';
import type { ConnectionOptions as TlsOptions } from 'node:tls';
import pg, { type Client } from 'pg';
import { messageOf } from '../../core/errors/causes.js';
import { raceSignal } from '../../promise/abort.js';
import { jitterRng } from '../../promise/backoff.js';
import { timeout } from '../../promise/timeout.js';
import { shuffle } from '../../random/shuffle.js';
import { connectionFailed, isFromServer } from '../errors.js';
import { log } from '../log.js';
import type { Server, ServerConfig } from '../settings/server-config.js';
import { Connection, type ConnectionSettings } from './connection.js';
import type { Driver } from './driver.js';
import { LoginRules } from './login.js';

/** The parts of the driver that its type declarations leave out. */
interface Wire extends pg.Connection {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
}
type KeyedClient = Client & { processID: number; secretKey: number };

/** How one connection reaches its server. */
interface Route {
  readonly host: string;
  readonly port: number;
  readonly ssl: false | TlsOptions;
  readonly sslnegotiation: 'postgres' | 'direct';
}

/** The driver's words for a server that answers that it has no TLS. */
const HAS_NO_TLS = 'The server does not support SSL connections';
const CANNOT_CONNECT_NOW = '57P03';

const SESSION_KIND = `SELECT
  CASE WHEN pg_catalog.pg_is_in_recovery() THEN 'standby' ELSE 'primary' END,
  CASE pg_catalog.current_setting('transaction_read_only') WHEN 'on' THEN 'read-only' ELSE 'read-write' END`;

/** The server gives no answer to a cancellation, but closes the socket once it has acted. */
function sendCancel(client: KeyedClient, route: Route, signal: AbortSignal): Promise<void> {
  const { host, port, ssl, sslnegotiation } = route;
  const wire = new pg.Connection({ ssl, sslNegotiation: sslnegotiation } as never) as Wire;
  const closed = new Promise<void>((resolve, reject) => {
    let isSent = false;
    function request(): void {
      wire.cancel(client.processID, client.secretKey);
      isSent = true;
    }
    wire.on('connect', () => (ssl ? sslnegotiation === 'direct' || wire.requestSsl() : request()));
    wire.on('sslconnect', request);
    wire.on('error', (error) =>
      isSent && error.code === 'ECONNRESET' ? resolve() : reject(error),
    );
    wire.on('end', resolve);
    if (host.startsWith('/')) wire.connect(`${host}/.s.PGSQL.${port}`);
    else wire.connect(port, host);
  });
  return raceSignal(closed, signal).finally(() => wire.stream.destroy());
}

function routeTo({ host, address, port }: Server, { tls, parameters }: ServerConfig): Route {
  // As in libpq, a Unix socket never has TLS.
  const ssl = tls &&
    !address.startsWith('/') && { host, ...(!isIP(host) && { servername: host }), ...tls.options };
  const isDirect = ssl && parameters.sslnegotiation === 'direct';
  return {
    host: address,
    port,
    ssl: ssl || false,
    sslnegotiation: isDirect ? 'direct' : 'postgres',
  };
}

export function serverDriver(config: ServerConfig, settings: ConnectionSettings): Driver {
  const { servers, startup, parameters, keepAliveDelay, connectTimeout } = config;
  const nameOf = ({ host, port }: Server): string => `${host}:${port}/${startup.database}`;

  async function logIn(
    route: Route,
    password: string | undefined,
    signal: AbortSignal,
  ): Promise<Connection> {
    const rules = new LoginRules(config);
    const client = new pg.Client({
      ...route,
      // The driver hides the key of the object that it is given, by changing that object.
      ssl: route.ssl && { ...route.ssl },
      user: startup.user,
      password: () => rules.release(password),
      enableChannelBinding: ['prefer', 'require'].includes(parameters.channel_binding!),
      keepAlive: keepAliveDelay !== undefined,
      keepAliveInitialDelayMillis: keepAliveDelay,
    });
    // The driver's own version knows few settings, and reads a timeout of '5s' as 5 ms.
    Object.assign(client, { getStartupConf: () => startup });
    rules.watch(client);
    const connection = new Connection(client, settings, {
      send: (stop) => sendCancel(client as KeyedClient, route, stop),
      timeout: connectTimeout,
    });
    try {
      await raceSignal(client.connect(), signal);
      rules.checkOutcome();
      return connection;
    } catch (error) {
      connection.destroy();
      throw error;
    }
  }

  async function open(server: Server, wanted: string, signal: AbortSignal): Promise<Connection> {
    const password = await server.password();
    signal.throwIfAborted();
    const route = routeTo(server, config);
    let connection: Connection | undefined;
    try {
      connection = await logIn(route, password, signal).catch((error) => {
        if (!config.tls?.isOptional || messageOf(error) !== HAS_NO_TLS) throw error;
        return logIn({ ...route, ssl: false, sslnegotiation: 'postgres' }, password, signal);
      });
      if (wanted !== 'any') {
        const [kinds] = await raceSignal(connection.ask(SESSION_KIND), signal);
        const problem = `it is a ${kinds[1]} ${kinds[0]}, and target_session_attrs is ${wanted}`;
        if (!kinds.includes(wanted)) throw problem;
      }
      log('info', 'connected', { target: nameOf(server) });
      return connection;
    } catch (error) {
      connection?.end();
      throw connectionFailed(nameOf(server), error);
    }
  }

  /** Tries the servers in turn. As in libpq, one that refuses the login ends the search. */
  async function connect(signal: AbortSignal | undefined): Promise<Connection> {
    const { target_session_attrs: attributes = 'any', load_balance_hosts: balance } = parameters;
    const order = balance === 'random' ? shuffle(servers, { rng: jitterRng() }) : servers;
    const failures = new Map<Server, unknown>();
    for (const wanted of attributes === 'prefer-standby' ? ['standby', 'any'] : [attributes]) {
      for (const server of order) {
        try {
          return await timeout((context) => open(server, wanted, context.signal), connectTimeout, {
            signal,
            message: `Cannot connect to ${nameOf(server)}: no answer within ${connectTimeout} ms (the connectTimeout option)`,
          });
        } catch (error) {
          const cause = (error as Error | undefined)?.cause;
          if (signal?.aborted || (isFromServer(cause) && cause.code !== CANNOT_CONNECT_NOW))
            throw error;
          failures.set(server, error);
        }
      }
    }
    if (servers.length === 1) throw failures.get(servers[0]);
    throw connectionFailed(`any of ${servers.length} hosts`, new AggregateError(failures.values()));
  }

  return { poolSize: config.poolSize, isEmbedded: false, connect, close: () => Promise.resolve() };
}
