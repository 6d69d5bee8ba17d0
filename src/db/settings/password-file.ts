import { readFile, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readEnv } from '../../core/host/runtime.js';
import { decodeText } from '../../text/encoding/decode.js';
import { log } from '../log.js';

const FIELD = String.raw`((?:[^:\\]|\\.)*)`;
const ENTRY = /* @__PURE__ */ new RegExp(`^${FIELD}:${FIELD}:${FIELD}:${FIELD}:${FIELD}`);
const GROUP_AND_OTHERS = 0o077;

const unescape = (field: string): string => field.replace(/\\(.)/g, '$1');

function defaultPath(): string {
  if (process.platform !== 'win32') return join(homedir(), '.pgpass');
  return join(readEnv('APPDATA') ?? '', 'postgresql', 'pgpass.conf');
}

async function readPrivateFile(given: string | undefined): Promise<string> {
  try {
    const path = given ?? defaultPath();
    if (process.platform === 'win32' || ((await stat(path)).mode & GROUP_AND_OTHERS) === 0) {
      return decodeText(await readFile(path)).text;
    }
    log('warn', 'the password file is ignored, because others can read it', { path });
  } catch (err) {
    if (given) log('warn', 'cannot read the password file', { err });
  }
  return '';
}

/** Looks in libpq's password file, whose lines are `host:port:database:user:password`. */
export async function passwordFromFile(
  path: string | undefined,
  login: { host: string; port: number; database: string; user: string },
): Promise<string | undefined> {
  const { host, port, database, user } = login;
  const hosts = host.startsWith('/') ? [host, 'localhost'] : [host];
  const wanted = [hosts, [`${port}`], [database], [user]];
  for (const line of (await readPrivateFile(path)).split(/\r\n?|\n/)) {
    const fields = line.startsWith('#') ? undefined : ENTRY.exec(line)?.slice(1);
    if (!fields) continue;
    const isMatch = wanted.every(
      (names, i) => fields[i] === '*' || names.includes(unescape(fields[i])),
    );
    if (isMatch) return unescape(fields[4]);
  }
  return undefined;
}
