import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Signer } from '@aws-sdk/rds-signer';
import { generate } from 'selfsigned';
import * as PG from 'sundrykit/db';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { serverConfig } from '../../src/db/settings/server-config.js';
import { sundryError } from '../support/errors.js';
import { startPostgres } from '../support/postgres.mjs';
import { runModule, temporaryFolder } from '../support/processes.js';

const { cert, private: key } = await generate([{ name: 'commonName', value: 'test server' }], {
  keyType: 'ec',
  algorithm: 'sha256',
  extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
});
const folder = temporaryFolder();
const caFile = join(folder, 'rds-combined-ca-bundle.pem');
writeFileSync(caFile, cert);
// RDS takes its token as a plain password over TLS.
const hba = 'hostssl all iam 127.0.0.1/32 password\nhost all postgres 127.0.0.1/32 scram-sha-256\n';
const server = await startPostgres({
  files: { 'server.crt': cert, 'server.key': key, 'pg_hba.conf': hba },
  settings: { ssl: 'on' },
});
afterAll(() => server.close());
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const setEnv = (env) => Object.entries(env).forEach(([name, value]) => vi.stubEnv(name, value));

async function scalar(options, sql = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()') {
  await using db = PG.createDb(options);
  return await db.queryScalar(sql);
}

describe('configuration', () => {
  test('that is missing is an error, never an empty database', async () => {
    const error = sundryError('ERR_INVALID_SETTINGS', 'PGHOST, PGUSER, PGDATABASE');
    expect(() => PG.createDb()).toThrow(error);
    expect(() => PG.createDb({ url: undefined, embedded: undefined })).toThrow(error);
    await expect(PG.query('SELECT 1')).rejects.toEqual(error);
  });

  test.each([
    [{ url: 'mysql://u:hush@h/d' }, {}, 'must start with postgres://'],
    [{ url: 'postgres://u:hush/x@h/d' }, {}, 'percent-encode'],
    [{ url: 'postgres://u:hush#x@h/d' }, {}, 'percent-encode'],
    [{ url: 'postgres://u:hush@h/d?sslmode=maybe' }, {}, 'sslmode must be'],
    [{ url: 'postgres://u:hush@h/d', embedded: true }, {}, 'not both'],
    [
      { url: 'postgres://u:hush@h/d' },
      { PG_SSL_REQUIRED: 'ture' },
      'PG_SSL_REQUIRED must be true or false',
    ],
    [{ url: 'postgres://u:hush@h/d' }, { PGPORT: 'abc' }, 'PGPORT must be'],
  ])('%j with %j is refused without its password', (options, env, message) => {
    setEnv(env);
    expect(() => PG.createDb(options)).toThrow(sundryError('ERR_INVALID_SETTINGS', message));
    expect(() => PG.createDb(options)).not.toThrow('hush');
  });

  test('options win over the URL, and the URL over the variables', async () => {
    setEnv({ ...server.env, PGPORT: '1', PGDATABASE: 'template1' });
    const url = `postgres://postgres:wrong@127.0.0.1:${server.port}?sslmode=require`;
    const password = vi.fn(async () => server.env.PGPASSWORD);
    expect(await scalar({ url, password, ssl: { ca: cert } }, 'SELECT current_database()')).toBe(
      'template1',
    );
    expect(password).toHaveBeenCalledOnce();
    expect(serverConfig({ url: 'postgres://u@/d?host=/run/pg' })).toMatchObject({
      servers: [{ host: '/run/pg' }],
      startup: { user: 'u', database: 'd' },
    });
  });
});

describe('TLS', () => {
  const unverified = sundryError('ERR_CONNECTION_FAILED', /self.signed.*PG_SSL_ALLOW_SELFSIGNED/);

  test.each([
    [{}, false],
    [{ PG_SSL_REQUIRED: 'true' }, unverified],
    [{ PG_SSL_REQUIRED: 'true', PG_SSL_ALLOW_SELFSIGNED: 'false' }, unverified],
    [{ PG_SSL_REQUIRED: 'true', PGSSLMODE: 'disable' }, unverified],
    [{ PGSSLMODE: 'require' }, unverified],
    [{ PG_SSL_REQUIRED: 'TRUE', PG_SSL_ALLOW_SELFSIGNED: 'true' }, true],
    [{ PG_SSL_REQUIRED: 'true', PGSSLROOTCERT: caFile }, true],
    [
      { PG_SSL_REQUIRED: 'true', PGSSLROOTCERT: caFile, PGHOST: 'localhost' },
      sundryError('ERR_CONNECTION_FAILED', 'does not match'),
    ],
  ])('with the variables %j', async (env, expected) => {
    setEnv({ ...server.env, ...env });
    expect(await scalar(undefined).catch((error) => error)).toEqual(expected);
  });

  test('carries a cancellation', async () => {
    await using db = PG.createDb({ url: `${server.url}?sslrootcert=${caFile}`, poolSize: 1 });
    const pid = await db.queryScalar(
      'SELECT pid FROM pg_stat_ssl WHERE ssl AND pid = pg_backend_pid()',
    );
    const signal = AbortSignal.timeout(50);
    await expect(db.query('SELECT pg_sleep(600)', {}, { signal })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect(await db.queryScalar('SELECT pg_backend_pid()')).toBe(pid);
  });
});

describe('RDS IAM', () => {
  const env = {
    ...server.env,
    PGUSER: 'iam',
    PG_USE_AWS_RDS_SIGNER: 'true',
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'AKIDEXAMPLE',
    AWS_SECRET_ACCESS_KEY: 'made-up',
    AWS_SESSION_TOKEN: 'x'.repeat(600),
    AWS_EC2_METADATA_DISABLED: 'true',
  };

  /** Makes the server accept the token that AWS's own signer gives at this moment, and no other. */
  async function acceptTokenOf(time) {
    vi.useFakeTimers({ toFake: ['Date'], now: time });
    const token = await new Signer({
      hostname: '127.0.0.1',
      port: server.port,
      username: 'iam',
    }).getAuthToken();
    await scalar(
      { url: server.url, rdsIam: false },
      `DROP ROLE IF EXISTS iam; CREATE ROLE iam LOGIN PASSWORD '${token}'`,
    );
  }

  test('each connection logs in with a fresh token, over verified TLS', async () => {
    setEnv(env);
    await acceptTokenOf(1.8e12);
    await expect(scalar(undefined)).rejects.toEqual(
      sundryError('ERR_CONNECTION_FAILED', /self.signed/),
    );
    await using db = PG.createDb({ ssl: { ca: cert } });
    await using _first = await db.beginTransaction();
    await acceptTokenOf(1.8e12 + 3_600_000);
    expect(await db.queryScalar('SELECT current_user')).toBe('iam');
  });

  test("the authorities are read from pg-client-helper's file in the working folder", async () => {
    const code = `import * as PG from 'sundrykit/db';
      process.chdir(${JSON.stringify(folder)});
      await PG.query('SELECT 1').catch((error) => console.log(error.status));`;
    // Only a client that has accepted the certificate gets as far as a refused token.
    expect((await runModule(code, { env })).stdout).toBe('UNAUTHENTICATED\n');
  });

  test("the region is the endpoint's own", async () => {
    setEnv(env);
    const host = 'db.abc123.ap-southeast-2.rds.amazonaws.com';
    const token = await serverConfig({ host }).servers[0].password();
    expect(token).toMatch(
      /^db\.abc123.*Action=connect&DBUser=iam.*%2Fap-southeast-2%2Frds-db%2F.*X-Amz-Expires=900/,
    );
  });
});
