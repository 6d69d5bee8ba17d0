import { messageOf } from '../../core/errors/causes.js';
import { readEnv } from '../../core/host/runtime.js';
import type { SettingFactory } from '../../core/settings/setting.js';
import { getOwn } from '../../core/values/record.js';
import { configError } from '../errors.js';
import type { Parameters } from './url.js';

interface Rule {
  /** The variable that stands in where the URL is silent. */
  readonly variable?: string;
  /** The values that can be obeyed. With an empty list, none can. */
  readonly values?: readonly string[];
}

const TLS_VERSIONS = ['tlsv1', 'tlsv1.1', 'tlsv1.2', 'tlsv1.3'];
const UNSUPPORTED: Rule = { values: [] };

/** These go to the server as settings of the session. */
export const SESSION_SETTINGS = [
  'application_name',
  'options',
  'statement_timeout',
  'lock_timeout',
  'idle_in_transaction_session_timeout',
];

/** Every parameter of libpq's, and then those that other clients have made common. */
const RULES: Readonly<Record<string, Rule>> = {
  host: { variable: 'PGHOST' },
  hostaddr: { variable: 'PGHOSTADDR' },
  port: { variable: 'PGPORT' },
  dbname: { variable: 'PGDATABASE' },
  user: { variable: 'PGUSER' },
  password: { variable: 'PGPASSWORD' },
  passfile: { variable: 'PGPASSFILE' },
  require_auth: { variable: 'PGREQUIREAUTH' },
  channel_binding: { variable: 'PGCHANNELBINDING', values: ['disable', 'prefer', 'require'] },
  connect_timeout: { variable: 'PGCONNECT_TIMEOUT' },
  client_encoding: { values: ['utf8', 'utf-8', 'unicode', 'auto'] },
  options: { variable: 'PGOPTIONS' },
  application_name: { variable: 'PGAPPNAME' },
  fallback_application_name: {},
  keepalives: { values: ['0', '1'] },
  keepalives_idle: {},
  keepalives_interval: UNSUPPORTED,
  keepalives_count: UNSUPPORTED,
  tcp_user_timeout: { values: ['0'] },
  replication: { values: ['false', 'off', 'no', '0'] },
  gssencmode: { variable: 'PGGSSENCMODE', values: ['disable', 'prefer'] },
  sslmode: {
    variable: 'PGSSLMODE',
    values: ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'],
  },
  requiressl: { variable: 'PGREQUIRESSL', values: ['0', '1'] },
  sslnegotiation: { variable: 'PGSSLNEGOTIATION', values: ['postgres', 'direct'] },
  sslcompression: { values: ['0'] },
  sslcert: { variable: 'PGSSLCERT' },
  sslkey: { variable: 'PGSSLKEY' },
  sslpassword: {},
  sslcertmode: { variable: 'PGSSLCERTMODE', values: ['disable', 'allow'] },
  sslrootcert: { variable: 'PGSSLROOTCERT' },
  sslcrl: { variable: 'PGSSLCRL' },
  sslcrldir: { variable: 'PGSSLCRLDIR' },
  sslsni: { values: ['1'] },
  sslkeylogfile: UNSUPPORTED,
  requirepeer: { variable: 'PGREQUIREPEER', values: [] },
  ssl_min_protocol_version: { variable: 'PGSSLMINPROTOCOLVERSION', values: TLS_VERSIONS },
  ssl_max_protocol_version: { variable: 'PGSSLMAXPROTOCOLVERSION', values: TLS_VERSIONS },
  min_protocol_version: { values: ['3.0'] },
  max_protocol_version: { values: ['3.0', '3.2', 'latest'] },
  krbsrvname: UNSUPPORTED,
  gsslib: UNSUPPORTED,
  gssdelegation: { values: ['0'] },
  service: UNSUPPORTED,
  target_session_attrs: {
    variable: 'PGTARGETSESSIONATTRS',
    values: ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'],
  },
  load_balance_hosts: { variable: 'PGLOADBALANCEHOSTS', values: ['disable', 'random'] },

  ssl: {},
  uselibpqcompat: { values: ['true', 'false'] },
  statement_timeout: {},
  lock_timeout: {},
  idle_in_transaction_session_timeout: {},
  pgbouncer: { values: ['true', 'false'] },
  schema: { values: ['public'] },
};

function checked(label: string, value: string, { values }: Rule): string {
  if (!values) return value;
  if (values.includes(value.toLowerCase())) return value.toLowerCase();
  if (values.length === 0) throw configError(`${label} is not supported`);
  throw configError(`${label} must be ${values.length > 1 ? 'one of ' : ''}${values.join(', ')}`);
}

/** Refuses, by its name, each parameter of a URL that would not be obeyed. */
export function checkParameters(given: Parameters): Parameters {
  const entries = Object.entries(given).map(([name, value]) => {
    const rule = getOwn(RULES, name);
    if (!rule) throw configError(`the url has the parameter ${name}, which is not known`);
    return [name, checked(`the url's ${name}`, value!, rule)];
  });
  return Object.fromEntries(entries);
}

/** The parameters that the variables give, where the URL does not. */
export function parametersFromEnv(url: Parameters): Parameters {
  const entries = Object.entries(RULES).flatMap(([name, rule]) => {
    const value = rule.variable && url[name] === undefined && readEnv(rule.variable);
    return value ? [[name, checked(rule.variable!, value, rule)]] : [];
  });
  return Object.fromEntries(entries);
}

export function readSetting<V>(
  setting: SettingFactory<V>,
  name: string,
  text = readEnv(name),
): V | undefined {
  try {
    return text ? setting(text).parse(text) : undefined;
  } catch (error) {
    throw configError(`${name} ${messageOf(error)}`);
  }
}
