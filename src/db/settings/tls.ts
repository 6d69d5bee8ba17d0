import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ConnectionOptions as TlsOptions, SecureVersion } from 'node:tls';
import { messageOf } from '../../core/errors/causes.js';
import { boolSetting } from '../../core/settings/standard.js';
import { withoutUndefined } from '../../core/values/record.js';
import { configError } from '../errors.js';
import type { DbOptions } from '../options.js';
import { readSetting } from './parameters.js';
import type { Parameters } from './url.js';

export interface TlsChoice {
  readonly options: TlsOptions;
  /** Whether a server that has no TLS at all is used without it. */
  readonly isOptional: boolean;
}

interface Sources {
  readonly ssl: DbOptions['ssl'];
  readonly url: Parameters;
  readonly env: Parameters;
  readonly isRds: boolean;
}

/** Where pg-client-helper's users keep Amazon's authorities. */
const RDS_BUNDLE = 'rds-combined-ca-bundle.pem';
const OPTIONAL_MODES = ['allow', 'prefer'];

function reading<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw configError(`cannot read a TLS file: ${messageOf(cause)}`, cause);
  }
}

const readPem = (path: string | undefined): string | undefined =>
  path && path !== 'system' ? reading(() => readFileSync(path, 'utf8')) : undefined;

/** The runtime reads only the first list of a file, so each is given apart. */
function revocationLists({ sslcrl, sslcrldir }: Parameters): string[] | undefined {
  if (!sslcrl && !sslcrldir) return undefined;
  const names = sslcrldir ? reading(() => readdirSync(sslcrldir)) : [];
  const hashed = names.filter((name) => /\.r\d+$/.test(name)).map((name) => join(sslcrldir!, name));
  const text = [sslcrl, ...hashed].map(readPem).join('\n');
  const lists = text.match(/-----BEGIN X509 CRL-----[^-]*-----END X509 CRL-----/g);
  if (!lists) throw configError(`${sslcrl ? 'sslcrl' : 'sslcrldir'} holds no list in PEM form`);
  return lists;
}

function modeOfUrl(url: Parameters): string | undefined {
  const flag = readSetting(boolSetting, "the url's ssl", url.ssl ?? '');
  const isDemanded = flag || url.requiressl === '1';
  if (isDemanded && url.sslmode === 'disable') {
    throw configError('the url asks for TLS, and also has sslmode=disable');
  }
  if (isDemanded && (!url.sslmode || OPTIONAL_MODES.includes(url.sslmode))) return 'require';
  return url.sslmode ?? (flag === false ? 'disable' : undefined);
}

/** The `sslmode` in effect: that of the options, or else of the URL, or else of the variables. */
function chooseMode({ ssl, url, env, isRds }: Sources): string {
  const all = { ...env, ...url };
  const isRequiredByEnv = readSetting(boolSetting, 'PG_SSL_REQUIRED');
  const urlMode = modeOfUrl(url);
  if (isRds && ssl === false) throw configError('RDS IAM needs TLS, but ssl is false');
  if (ssl != null && !ssl) return 'disable';
  if (urlMode === 'disable' && !ssl && !isRds) return urlMode;

  const mode = urlMode ?? env.sslmode;
  if (mode && mode !== 'disable' && !OPTIONAL_MODES.includes(mode)) return mode;
  if (ssl || isRds || isRequiredByEnv) return 'require';
  if (mode) return mode;
  const isImplied =
    env.requiressl === '1' ||
    url.sslrootcert ||
    url.sslcert ||
    url.sslcrl ||
    all.channel_binding === 'require' ||
    all.sslnegotiation === 'direct';
  return isImplied ? 'require' : 'disable';
}

const versionOf = (name: string | undefined): SecureVersion | undefined =>
  name?.replace('tls', 'TLS') as SecureVersion | undefined;

/** How to secure a connection over TCP, or nothing for no TLS. */
export function chooseTls(sources: Sources): TlsChoice | undefined {
  const { ssl, url, env, isRds } = sources;
  const mode = chooseMode(sources);
  if (mode === 'disable') return undefined;

  const all = { ...env, ...url };
  const own = typeof ssl === 'object' ? withoutUndefined(ssl as TlsOptions) : {};
  const rdsBundle = isRds && existsSync(RDS_BUNDLE) ? RDS_BUNDLE : undefined;
  const ca = own.ca ?? readPem(all.sslrootcert ?? rdsBundle);
  const isVerifyMode = mode.startsWith('verify-');
  // There, a mode below verify-ca checks the authority if one is given, and otherwise nothing.
  const isAsLibpq = url.uselibpqcompat === 'true' && !isVerifyMode && all.sslrootcert !== 'system';
  const isVerifiedByUrl = isVerifyMode && url.sslmode !== undefined;
  const acceptsAny =
    mode === 'no-verify' ||
    (isAsLibpq && !ca) ||
    (!isVerifiedByUrl && readSetting(boolSetting, 'PG_SSL_ALLOW_SELFSIGNED'));
  // A public authority signs for anyone, so without one's own the name is all there is to check.
  const ignoresName = ca && (mode === 'verify-ca' || isAsLibpq);
  const sendsCertificate = all.sslcertmode !== 'disable';

  const options = withoutUndefined<TlsOptions>({
    ca,
    cert: sendsCertificate ? readPem(all.sslcert) : undefined,
    key: sendsCertificate ? readPem(all.sslkey) : undefined,
    passphrase: all.sslpassword,
    crl: revocationLists(all),
    minVersion: versionOf(all.ssl_min_protocol_version),
    maxVersion: versionOf(all.ssl_max_protocol_version),
    checkServerIdentity: ignoresName ? () => undefined : undefined,
    rejectUnauthorized: !acceptsAny,
    ...own,
  });
  return { options, isOptional: OPTIONAL_MODES.includes(mode) };
}
