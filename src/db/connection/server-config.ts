import { existsSync, readFileSync } from 'node:fs';
import type { ConnectionOptions as TlsOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import { parse } from 'pg-connection-string';
import { messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { readEnv } from '../../core/host/runtime.js';
import type { SettingFactory } from '../../core/settings/setting.js';
import { boolSetting, floatSetting, intSetting } from '../../core/settings/standard.js';
import type { DbOptions } from '../options.js';
import { rdsTokens } from './rds-iam.js';

/** Everything that is needed to reach a server. */
export interface ServerConfig {
  readonly client: Omit<ClientConfig, 'ssl'> & {
    host: string;
    port: number;
    ssl: false | TlsOptions;
  };
  readonly password: () => string | undefined | PromiseLike<string>;
  readonly poolSize: number;
  readonly connectTimeout: number;
}

type UrlParts = Readonly<Record<string, string | undefined>>;

const SSL_MODES = [
  'disable',
  'allow',
  'prefer',
  'require',
  'verify-ca',
  'verify-full',
  'no-verify',
];
const SESSION_SETTINGS = [
  'application_name',
  'options',
  'statement_timeout',
  'lock_timeout',
  'idle_in_transaction_session_timeout',
  'sslnegotiation',
];
/** Where pg-client-helper's users keep Amazon's authorities. */
const RDS_BUNDLE = 'rds-combined-ca-bundle.pem';

export function configError(problem: string, cause?: unknown): SundryError {
  return new SundryError('ERR_INVALID_SETTINGS', `createDb: ${problem}`, {
    status: 'FAILED_PRECONDITION',
    ...(cause !== undefined && { cause }),
  });
}

function read<V>(setting: SettingFactory<V>, name: string, text = readEnv(name)): V | undefined {
  try {
    return text ? setting(text).parse(text) : undefined;
  } catch (error) {
    throw configError(`${name} ${messageOf(error)}`);
  }
}

/** No error here may show the URL, which holds a password. */
function parseUrl(url: string): UrlParts {
  if (typeof url !== 'string' || !/^postgres(ql)?:\/\//i.test(url.trim())) {
    throw configError('url must start with postgres:// or postgresql://');
  }
  try {
    // The parser would turn the TLS parameters into a choice of its own, so it does not get them.
    const [address, ...query] = url.trim().split('?');
    const parameters = Object.fromEntries(new URLSearchParams(query.join('?')));
    if (address.includes('#')) throw configError('a stray #');
    return { ...(parse(address) as object), ...parameters };
  } catch {
    throw configError('url cannot be read; percent-encode any of / ? # % in its password');
  }
}

function readPem(path: string | undefined): string | undefined {
  try {
    return path && path !== 'system' ? readFileSync(path, 'utf8') : undefined;
  } catch (cause) {
    throw configError(`cannot read a TLS file: ${messageOf(cause)}`, cause);
  }
}

function tlsOptions({ ssl }: DbOptions, url: UrlParts, isRds: boolean): false | TlsOptions {
  const urlFlag = read(boolSetting, "the url's ssl", url.ssl ?? '');
  const mode = (url.sslmode ?? readEnv('PGSSLMODE'))?.toLowerCase();
  if (mode !== undefined && !SSL_MODES.includes(mode)) {
    throw configError(`sslmode must be one of ${SSL_MODES.join(', ')}`);
  }
  const isAskedFor = mode ? mode !== 'disable' : Boolean(urlFlag || url.sslrootcert || url.sslcert);
  if (isRds && ssl === false) throw configError('RDS IAM needs TLS, but ssl is false');
  if (!(ssl ?? (read(boolSetting, 'PG_SSL_REQUIRED') || isRds || isAskedFor))) return false;

  const rdsBundle = isRds && existsSync(RDS_BUNDLE) ? RDS_BUNDLE : undefined;
  return {
    ca: readPem(url.sslrootcert ?? readEnv('PGSSLROOTCERT') ?? rdsBundle),
    cert: readPem(url.sslcert ?? readEnv('PGSSLCERT')),
    key: readPem(url.sslkey ?? readEnv('PGSSLKEY')),
    ...(typeof ssl === 'object' && (ssl as TlsOptions)),
    rejectUnauthorized:
      (typeof ssl === 'object' ? ssl.rejectUnauthorized : undefined) ??
      !(read(boolSetting, 'PG_SSL_ALLOW_SELFSIGNED') || mode === 'no-verify'),
  };
}

/** Merges the options, the URL and the environment, each over the next. */
export function serverConfig(options: DbOptions): ServerConfig {
  const url = options.url === undefined ? {} : parseUrl(options.url);
  const host = options.host || url.host || readEnv('PGHOST');
  const user = options.user || url.user || readEnv('PGUSER');
  const database = options.database || url.database || readEnv('PGDATABASE');
  if (!host || !user || !database) {
    const absent = Object.entries({ host, user, database }).flatMap(([name, value]) =>
      value ? [] : name,
    );
    const variables = absent.map((name) => `PG${name.toUpperCase()}`).join(', ');
    throw configError(
      `there is no ${absent.join(', ')}: pass { url } or { embedded }, or set ${variables}`,
    );
  }
  const port = options.port ?? read(intSetting, 'PGPORT', url.port || undefined) ?? 5432;
  if (!(Number.isInteger(port) && port > 0 && port < 65_536)) {
    throw configError(`the port must be from 1 to 65535, got ${port}`);
  }

  const rdsIam = options.rdsIam ?? read(boolSetting, 'PG_USE_AWS_RDS_SIGNER');
  const { password = url.password || readEnv('PGPASSWORD') } = options;
  const seconds = read(floatSetting, 'PGCONNECT_TIMEOUT', url.connect_timeout) ?? 10;
  const session = Object.fromEntries(SESSION_SETTINGS.map((name) => [name, url[name]]));
  return {
    client: {
      ...session,
      host,
      port,
      user,
      database,
      ssl: tlsOptions(options, url, Boolean(rdsIam)),
    },
    password: rdsIam
      ? rdsTokens({ host, port, user, region: rdsIam === true ? undefined : rdsIam.region })
      : typeof password === 'function'
        ? password
        : () => password,
    poolSize: options.poolSize ?? read(intSetting, 'PGPOOLSIZE') ?? 10,
    // As in libpq, 0 seconds means no limit.
    connectTimeout: options.connectTimeout ?? (seconds > 0 ? seconds * 1000 : Infinity),
  };
}
