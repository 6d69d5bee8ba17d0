import { readEnv } from '../../core/host/runtime.js';
import { boolSetting, floatSetting, intSetting } from '../../core/settings/standard.js';
import { configError } from '../errors.js';
import type { DbOptions } from '../options.js';
import { checkParameters, parametersFromEnv, readSetting, SESSION_SETTINGS } from './parameters.js';
import { passwordFromFile } from './password-file.js';
import { rdsTokens } from './rds-iam.js';
import { chooseTls, type TlsChoice } from './tls.js';
import { parseUrl, type Parameters } from './url.js';

/** One of the servers to try. */
export interface Server {
  /** The name that its certificate must have, or the folder of a Unix socket. */
  readonly host: string;
  /** Where to connect, which is the host unless `hostaddr` says otherwise. */
  readonly address: string;
  readonly port: number;
  password(): string | undefined | PromiseLike<string | undefined>;
}

/** Everything that is needed to reach a server. */
export interface ServerConfig {
  readonly servers: readonly Server[];
  /** The parameters of the URL and the variables together. */
  readonly parameters: Parameters;
  /** The first message: the user, the database, and the session's settings. */
  readonly startup: Readonly<Record<string, string>>;
  readonly tls: TlsChoice | undefined;
  /** The ways of logging in that the server may ask for, by `require_auth`'s names. */
  readonly loginMethods: readonly string[];
  /** After how long a silence TCP asks whether the server is still there. */
  readonly keepAliveDelay: number | undefined;
  readonly poolSize: number;
  readonly connectTimeout: number;
}

const LOGIN_METHODS = ['none', 'password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'];

function loginMethodsOf(list: string | undefined): readonly string[] {
  if (!list) return LOGIN_METHODS;
  const isNegated = list.startsWith('!');
  const entries = list.split(',');
  const named = entries.map((entry) => entry.replace(/^!/, ''));
  const isMixed = entries.some((entry) => entry.startsWith('!') !== isNegated);
  if (isMixed || !named.every((name) => LOGIN_METHODS.includes(name))) {
    throw configError(
      `require_auth must list some of ${LOGIN_METHODS.join(', ')}, all or none with "!"`,
    );
  }
  return LOGIN_METHODS.filter((name) => named.includes(name) !== isNegated);
}

function addressesOf(
  options: DbOptions,
  url: Parameters,
  all: Parameters,
): Omit<Server, 'password'>[] {
  // An address belongs to the host beside it, and not to one that overrides that host.
  const hostaddr = options.host ? undefined : url.host ? url.hostaddr : all.hostaddr;
  const hosts = (options.host || all.host || hostaddr!).split(',');
  const addresses = hostaddr?.split(',') ?? hosts;
  const ports =
    options.port == null
      ? (all.port ?? '').split(',').map((text) => readSetting(intSetting, 'PGPORT', text) ?? 5432)
      : [options.port];
  if (addresses.length !== hosts.length || (ports.length > 1 && ports.length !== hosts.length)) {
    throw configError(`there are ${hosts.length} hosts, and another number of ports or addresses`);
  }
  return hosts.map((host, i) => {
    const port = ports[i] ?? ports[0];
    if (!(Number.isInteger(port) && port > 0 && port < 65_536)) {
      throw configError(`the port must be from 1 to 65535, got ${port}`);
    }
    if (!host && !addresses[i]) throw configError('the list of hosts has an empty entry');
    return { host: host || addresses[i], address: addresses[i] || host, port };
  });
}

function sessionSettings(options: DbOptions, all: Parameters): Record<string, string> {
  // pg takes these as options too.
  const given = options as Parameters;
  const defaults: Parameters = { application_name: all.fallback_application_name, ...all };
  const settings = SESSION_SETTINGS.flatMap((name) => {
    const value: unknown = given[name] ?? defaults[name];
    return typeof value === 'string' || typeof value === 'number' ? [[name, `${value}`]] : [];
  });
  const zone = readEnv('PGTZ');
  // Only its order of day and month is taken, since dates must arrive in ISO form.
  const order = /\b(?:DMY|MDY|YMD)\b/i.exec(readEnv('PGDATESTYLE') ?? '')?.[0];
  if (zone && zone.toLowerCase() !== 'default') settings.push(['TimeZone', zone]);
  if (order) settings.push(['DateStyle', `ISO, ${order}`]);
  return Object.fromEntries(settings);
}

/** Merges the options, the URL and the environment, each over the next. */
export function serverConfig(options: DbOptions): ServerConfig {
  const url = options.url === undefined ? {} : checkParameters(parseUrl(options.url));
  const env = parametersFromEnv(url);
  const all = { ...env, ...url };
  if (readEnv('PGSERVICE') && !options.host && !url.host) {
    throw configError('PGSERVICE is not supported; give a url');
  }
  const host = options.host || all.host || all.hostaddr;
  const user = options.user || all.user;
  const database = options.database || all.dbname;
  if (!host || !user || !database) {
    const absent = Object.entries({ host, user, database }).flatMap(([name, value]) =>
      value ? [] : name,
    );
    const variables = absent.map((name) => `PG${name.toUpperCase()}`).join(', ');
    throw configError(
      `there is no ${absent.join(', ')}: pass { url } or { embedded }, or set ${variables}`,
    );
  }

  const rdsIam = options.rdsIam ?? readSetting(boolSetting, 'PG_USE_AWS_RDS_SIGNER');
  const { password = all.password } = options;
  function passwordFor(login: { host: string; port: number; user: string }): Server['password'] {
    if (rdsIam) return rdsTokens({ ...login, region: rdsIam === true ? undefined : rdsIam.region });
    if (typeof password === 'function') return password;
    return () => password || passwordFromFile(all.passfile, { ...login, database: database! });
  }

  const seconds = readSetting(floatSetting, 'PGCONNECT_TIMEOUT', all.connect_timeout) ?? 10;
  const idleSeconds = readSetting(
    intSetting,
    "the url's keepalives_idle",
    all.keepalives_idle ?? '',
  );
  return {
    servers: addressesOf(options, url, all).map((server) => ({
      ...server,
      password: passwordFor({ ...server, user }),
    })),
    parameters: all,
    startup: { user, database, ...sessionSettings(options, all) },
    tls: chooseTls({ ssl: options.ssl, url, env, isRds: Boolean(rdsIam) }),
    loginMethods: loginMethodsOf(all.require_auth),
    keepAliveDelay: all.keepalives === '0' ? undefined : (idleSeconds ?? 30) * 1000,
    poolSize: options.poolSize ?? readSetting(intSetting, 'PGPOOLSIZE') ?? 10,
    // As in libpq, 0 seconds means no limit.
    connectTimeout: options.connectTimeout ?? (seconds > 0 ? seconds * 1000 : Infinity),
  };
}
