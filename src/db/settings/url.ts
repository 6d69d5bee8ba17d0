import { configError } from '../errors.js';

/** Connection parameters by libpq's names. */
export type Parameters = Readonly<Record<string, string | undefined>>;

const URL_PARTS = /^postgres(?:ql)?:\/\/(?:([^/?]*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/is;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/;

/** No error here may show the URL, which holds a password. */
const unreadable = (): Error =>
  configError('url cannot be read; percent-encode any of / ? # % in its password');

/** As in libpq, `+` is itself. A `%` that starts no escape is itself too. */
function decode(text: string): string {
  try {
    return text.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw unreadable();
  }
}

function parseQuery(query: string): [string, string][] {
  return query
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [, name, value = ''] = /^([\w.%-]+)(?:=(.*))?$/s.exec(pair) ?? [];
      if (!name) throw unreadable();
      // URLSearchParams writes the spaces of `-c name=value` as plus signs, where none can be meant.
      const isFormEncoded = name === 'options' && /^-c\+|\+-[c-]/.test(value);
      return [decode(name), decode(isFormEncoded ? value.replaceAll('+', ' ') : value)];
    });
}

/** Reads a URL by libpq's rules: it may list several hosts, and its query wins over the rest. */
export function parseUrl(url: string): Parameters {
  const parts = typeof url === 'string' && URL_PARTS.exec(url.trim());
  if (!parts) throw configError('url must start with postgres:// or postgresql://');
  const [, login = '', hostList, path = '', query = ''] = parts;
  if (`${login}${hostList}${path}`.includes('#')) throw unreadable();
  const [user, ...password] = login.split(':');
  const addresses = hostList.split(',').map((address) => {
    const [whole, ipv6, name, port = ''] = HOST_AND_PORT.exec(address) ?? [];
    if (whole === undefined) throw unreadable();
    return { host: decode(ipv6 ?? name), port };
  });
  const entries = [
    ['user', decode(user)],
    ['password', decode(password.join(':'))],
    ['host', addresses.map(({ host }) => host).join(',')],
    ['port', addresses.some(({ port }) => port) ? addresses.map(({ port }) => port).join(',') : ''],
    ['dbname', decode(path)],
    ...parseQuery(query).map(([name, value]) => [name === 'database' ? 'dbname' : name, value]),
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== ''));
}
