// The expected results follow libpq's rules, except where the manual says that ours are stricter.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDb } from 'sundrykit/db';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { freePort, startPostgres } from '../support/postgres.mjs';
import { temporaryFolder } from '../support/processes.js';

const folder = temporaryFolder();
const file = (name) => join(folder, name);
const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
writeFileSync(file('index'), '');
writeFileSync(
  file('ca.cnf'),
  '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=2',
);
const NEW_KEY = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -days 2';
const SIGNED = '-CA ca.crt -CAkey ca.key';
const AS_AUTHORITY = 'ca -config ca.cnf -cert ca.crt -keyfile ca.key';
openssl(`${NEW_KEY} -nodes -subj /CN=authority -keyout ca.key -out ca.crt`);
openssl(
  `${NEW_KEY} ${SIGNED} -nodes -subj /CN=server -addext subjectAltName=DNS:localhost -keyout server.key -out server.crt`,
);
openssl(
  `${NEW_KEY} ${SIGNED} -passout pass:secret -subj /CN=holder -keyout holder.key -out holder.crt`,
);
openssl(`${AS_AUTHORITY} -gencrl -out empty.crl`);
openssl(`${AS_AUTHORITY} -revoke server.crt`);
openssl(`${AS_AUTHORITY} -gencrl -out revoked.crl`);
writeFileSync(file('pass'), '# A comment\r\n*:1:*:u:wrong\r\n127.0.0.1:*:*:u:a\\+b\r\n', {
  mode: 0o600,
});

const files = Object.fromEntries(
  ['server.crt', 'server.key', 'ca.crt'].map((name) => [name, readFileSync(file(name))]),
);
files['pg_hba.conf'] =
  `hostssl all holder all cert\nhost all plain all password\nhost all all all scram-sha-256\nlocal all all trust\n`;
const [secure, bare] = await Promise.all([
  startPostgres({ files, settings: { ssl: 'on', ssl_ca_file: 'ca.crt', fsync: 'off' } }),
  startPostgres({ settings: { default_transaction_read_only: 'on' } }),
]);
const closedPort = await freePort();
afterAll(() => Promise.all([secure.close(), bare.close()]));
afterEach(() => vi.unstubAllEnvs());
{
  await using db = createDb({ url: secure.url });
  await db.runScript(
    `CREATE ROLE u LOGIN PASSWORD 'a+b'; CREATE ROLE plain LOGIN PASSWORD 'a+b'; CREATE ROLE holder LOGIN; CREATE DATABASE "my db#1"`,
    { transaction: false },
  );
}

async function outcomeOf(options, env, expression) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  try {
    await using db = createDb(typeof options === 'string' ? { url: options } : options);
    return await db.queryScalar(`SELECT ${expression}`);
  } catch (error) {
    return error;
  }
}
const failed = (message) => sundryError('ERR_CONNECTION_FAILED', message);
const refused = (message) => sundryError('ERR_INVALID_SETTINGS', message);
const USES_TLS = 'ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
const untrusted = failed(/certificate.*uselibpqcompat=true/);
const inFolder = (query) => query.replace(/\w+\.(crt|key|crl)|\bpass$/g, file);
const CA = 'sslmode=verify-ca&sslrootcert=ca.crt';

test.each([
  ['ssl=true', { PGSSLMODE: 'disable', PG_SSL_ALLOW_SELFSIGNED: 'true' }, true],
  ['sslmode=verify-full', { PG_SSL_ALLOW_SELFSIGNED: 'true' }, untrusted],
  ['sslmode=disable', { PG_SSL_REQUIRED: 'true' }, false],
  ['', { PGREQUIRESSL: '1' }, untrusted],
  ['sslmode=prefer', {}, untrusted],
  ['sslmode=require', {}, untrusted],
  ['sslmode=require&uselibpqcompat=true', {}, true],
  ['sslmode=require&uselibpqcompat=true&sslrootcert=holder.crt', {}, untrusted],
  [CA, {}, true],
  ['sslmode=verify-full&sslrootcert=ca.crt', {}, failed('does not match')],
  ['sslmode=verify-full&sslrootcert=ca.crt&host=localhost&hostaddr=127.0.0.1', {}, true],
  [`${CA}&sslcrl=empty.crl`, {}, true],
  [`${CA}&sslcrl=revoked.crl`, {}, failed('revoked')],
  [`${CA}&sslnegotiation=direct`, {}, true],
  [`${CA}&channel_binding=require`, {}, true],
  [`${CA}&channel_binding=require&user=plain&password=a+b`, {}, failed('channel_binding')],
  ['sslmode=disable&channel_binding=require', {}, failed('channel_binding')],
  [`${CA}&user=holder&sslcert=holder.crt&sslkey=holder.key&sslpassword=secret`, {}, true],
  ['require_auth=scram-sha-256', {}, false],
  ['require_auth=!password&user=plain', {}, failed('require_auth')],
  [`host=${secure.folder}`, { PGSSLMODE: 'require' }, false],
  [`host=${secure.folder}&require_auth=md5`, {}, failed('require_auth')],
  ['sslmod=require', {}, refused('sslmod,')],
  ['gssencmode=require', {}, refused('gssencmode')],
  ['service=main', {}, refused('service is not supported')],
  ['ssl=true&sslmode=disable', {}, refused('sslmode=disable')],
])('TLS and the login: case %#', async (query, env, expected) => {
  expect(await outcomeOf(`${secure.url}?${inFolder(query)}`, env, USES_TLS)).toEqual(expected);
});

test.each([
  ['sslmode=prefer', {}, false],
  ['sslmode=allow', {}, false],
  ['sslmode=prefer', { PG_SSL_REQUIRED: 'true' }, failed('does not support SSL')],
  ['sslmode=require&uselibpqcompat=true', {}, failed('does not support SSL')],
  ['target_session_attrs=read-write', {}, failed('read-only')],
])('a read-only server without TLS, with %s and %j', async (query, env, expected) => {
  expect(await outcomeOf(`${bare.url}?${query}`, env, USES_TLS)).toEqual(expected);
});

const address = `127.0.0.1:${secure.port}`;
const three = secure.url.replace(
  address,
  `127.0.0.1:${closedPort},127.0.0.1:${bare.port},${address}`,
);

test.each([
  [`${secure.url}?dbname=template1`, {}, 'current_database()', 'template1'],
  [`postgres://u:a+b@${address}/my%20db%231`, {}, 'current_database()', 'my db#1'],
  [`postgres://${address}/postgres?user=u&password=a+b`, {}, 'user', 'u'],
  [`postgres://u@${address}/postgres?passfile=${file('pass')}`, {}, 'user', 'u'],
  [
    `postgres://u@${address}/postgres`,
    { PGPASSFILE: file('none') },
    'user',
    failed('asks for a password'),
  ],
  [secure.url, { PGTZ: 'Asia/Tokyo' }, "current_setting('TimeZone')", 'Asia/Tokyo'],
  [`${secure.url}?statement_timeout=50s`, {}, "current_setting('statement_timeout')", '50s'],
  [`${secure.url}?options=-c+search_path%3Dx`, {}, "current_setting('search_path')", 'x'],
  [three, {}, 'inet_server_port()', bare.port],
  [`${three}?target_session_attrs=read-write`, {}, 'inet_server_port()', secure.port],
  [`${three}?target_session_attrs=prefer-standby`, {}, 'inet_server_port()', bare.port],
  [`${three}?target_session_attrs=standby`, {}, '1', failed(/3 hosts.*ECONNREFUSED.*primary/)],
  [{ connectionString: secure.url }, bare.env, 'inet_server_port()', secure.port],
])('the address and the session: case %#', async (options, env, expression, expected) => {
  expect(await outcomeOf(options, env, expression)).toEqual(expected);
});
