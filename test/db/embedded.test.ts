import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { createDb } from 'sundrykit/db';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { runModule, temporaryFolder } from '../support/processes.js';

test('a folder keeps what a killed process committed, and has one user at a time', async () => {
  const embedded = join(temporaryFolder(), 'new', 'db');
  const { status, stderr } = await runModule(
    `import { createDb } from 'sundrykit/db';
    const db = createDb({ embedded: ${JSON.stringify(embedded)} });
    await db.query('CREATE TABLE t (n int); INSERT INTO t VALUES (1)');
    await (await db.beginTransaction()).query('INSERT INTO t VALUES (2)');
    process.kill(process.pid, 'SIGKILL');`,
    { env: { PGSSLMODE: 'require', PGOPTIONS: '-c nonsense=1', PGHOST: '/nowhere' } },
  );
  expect([status, stderr]).toEqual(['SIGKILL', '']);

  const [first, second] = [createDb({ embedded, queueTimeout: 50 }), createDb({ embedded })];
  expect(await first.queryMultipleScalar('SELECT n FROM t')).toEqual([1]);
  await expect(second.query('SELECT 1')).rejects.toEqual(sundryError('ERR_LOCKED', embedded));

  // With one connection, these would wait for ever.
  await expect(first.transaction(() => first.query('SELECT 1'))).rejects.toEqual(
    sundryError('ERR_CONNECTION_HELD'),
  );
  const held = await first.beginTransaction();
  await expect(first.query('SELECT 1')).rejects.toEqual(sundryError('ERR_TIMEOUT', 'queueTimeout'));
  await held.query('INSERT INTO t VALUES (3)');
  await held.commit();

  await first.close();
  await expect(first.query('SELECT 1')).rejects.toEqual(sundryError('ERR_CLOSED'));
  expect(await second.queryMultipleScalar('SELECT n FROM t')).toEqual([1, 3]);
  await second.close();
});

test('a program that never closes its database still ends', async () => {
  const code = `import { createDb } from 'sundrykit/db';
    console.log(await createDb({ embedded: true }).queryScalar('SELECT 7'));`;
  expect(await runModule(code)).toEqual({ status: 0, stdout: '7\n', stderr: '' });
});

test('a folder of other files is left alone', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'notes.txt'), '');
  await expect(createDb({ embedded: folder }).query('SELECT 1')).rejects.toEqual(
    sundryError('ERR_CONNECTION_FAILED', 'neither empty nor a database'),
  );
  expect(readdirSync(folder)).toEqual(['notes.txt']);
});

test("extensions load, the program's settings outlast a script, and a stopped engine says so", async () => {
  await expect(
    createDb({ embedded: true, extensions: ['nope'] }).query('SELECT 1'),
  ).rejects.toEqual(sundryError('ERR_INVALID_SETTINGS', 'no extension nope'));
  await using db = createDb({
    embedded: true,
    extensions: ['pgcrypto', 'uuid-ossp', pg_trgm, { citext }],
  });
  await db.query(`SET TimeZone = 'Asia/Tokyo'`);
  await db.runScript(`CREATE EXTENSION pgcrypto; CREATE EXTENSION "uuid-ossp";
    CREATE EXTENSION pg_trgm; CREATE EXTENSION citext; SET TimeZone = 'UTC'`);
  expect(
    await db.queryOne(`SELECT encode(digest('abc', 'sha1'), 'hex') AS hash, 'A'::citext = 'a' AS same,
      show_trgm('a') AS trigrams, current_setting('TimeZone') AS zone`),
  ).toEqual({
    hash: 'a9993e364706816aba3e25717850c26c9cd0d89d',
    same: true,
    trigrams: ['  a', ' a '],
    zone: 'Asia/Tokyo',
  });
  await expect(db.query('CREATE EXTENSION hstore')).rejects.toThrow('extensions option');

  await db.query(
    `CREATE FUNCTION deep() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN deep() + 1; END'`,
  );
  await expect(db.query('SELECT deep()')).rejects.toThrow('engine has stopped');
  await expect(db.query('SELECT 1')).rejects.toThrow('engine has stopped');
});
