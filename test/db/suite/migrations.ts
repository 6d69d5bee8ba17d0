import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { temporaryFolder } from '../../support/processes.js';

function folderOf(files) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function migrationSuite(db) {
  beforeEach(() => db.query('DROP SCHEMA IF EXISTS app CASCADE'));
  const migrate = (source, options?) => db.migrate(source, { schema: 'app', ...options });
  const states = async (source) =>
    (await db.migrationStatus(source, { schema: 'app' })).map(({ id, state }) => `${id} ${state}`);
  const tables = () =>
    db.queryMultipleScalar(
      `SELECT tablename FROM pg_tables WHERE schemaname = 'app' AND tablename !~ 'sundry' ORDER BY 1`,
    );
  const [a, b, c] = ['a', 'b', 'c'].map((id) => ({ id, sql: `CREATE TABLE ${id} (n int);\n` }));

  test('the files of a folder run once, in the order of their numbers', async () => {
    const files = {
      '10_index.SQL': '-- no-transaction\nCREATE INDEX CONCURRENTLY ON a (n); VACUUM a',
      '9_table.up.sql': 'BEGIN;\nCREATE TABLE a (n int);\nCOMMIT;\n',
      '9_table.down.sql': 'DROP TABLE a',
      'README.md': 'Not SQL',
    };
    const folder = folderOf(files);
    const applied = ['9_table', '10_index'];
    expect(await migrate(folder, { dryRun: true })).toEqual({ applied });
    expect(await states(folder)).toEqual(['9_table pending', '10_index pending']);
    expect(await db.queryScalar(`SELECT to_regnamespace('app')`)).toBe(null);
    expect(await migrate(folder)).toEqual({ applied });

    const resaved = Object.entries(files).map(([name, text]) => [
      name,
      Buffer.from(`\ufeff${text}\n`.replaceAll('\n', '\r\n'), 'utf16le'),
    ]);
    expect(await migrate(folderOf(Object.fromEntries(resaved)))).toEqual({ applied: [] });
    expect(await tables()).toEqual(['a']);
  });

  test('one that fails leaves nothing of itself, and names its line', async () => {
    const broken = { id: 'b', sql: 'CREATE TABLE b (n int);\nSELECT 1 / 0;' };
    await expect(migrate([a, broken, c])).rejects.toMatchObject({
      message: 'migrate: b: division by zero, on line 2',
      details: { migration: 'b', sqlState: '22012' },
    });
    expect([await tables(), await migrate([a, b])]).toEqual([['a'], { applied: ['b'] }]);
  });

  test.each([
    [[{ ...a, sql: 'SELECT 1' }, b, c], 'ERR_MIGRATION_EDITED', 'a', 'a edited'],
    [[a, c, b], 'ERR_MIGRATION_OUT_OF_ORDER', 'c', 'c out-of-order'],
    [[a, { ...b, id: 'renamed' }], 'ERR_MIGRATION_MISSING', 'b', 'b missing'],
    [
      [a, b, c, { id: 'd', sql: 'SELECT 1; COMMIT; SELECT 2' }],
      'ERR_INVALID_MIGRATION',
      'd',
      'd pending',
    ],
  ])('a list that disagrees is refused before anything runs: %#', async (list, code, id, state) => {
    await migrate([a, b]);
    for (const dryRun of [true, false]) {
      await expect(migrate(list, { dryRun })).rejects.toEqual(sundryError(code, `migrate: ${id} `));
    }
    expect(await states(list)).toContain(state);
    expect(await tables()).toEqual(['a', 'b']);
  });

  test('older code may start, and the oldest migrations may be deleted', async () => {
    await migrate([a, b]);
    expect([await migrate([a]), await migrate([b, c])]).toEqual([
      { applied: [] },
      { applied: ['c'] },
    ]);
  });

  test('one without a transaction that did not finish is not repeated unasked', async () => {
    const bare = { id: 'a', sql: `${a.sql} SELECT 1 / 0`, transaction: false };
    await expect(migrate([bare])).rejects.toThrow('division by zero');
    await expect(migrate([bare])).rejects.toEqual(sundryError('ERR_MIGRATION_UNFINISHED'));
    const mended = [{ ...bare, sql: 'CREATE TABLE IF NOT EXISTS a (n int)' }];
    expect(await migrate(mended, { retryUnfinished: true })).toEqual({ applied: ['a'] });
    expect(await states(mended)).toEqual(['a applied']);
  });

  test("a migration's settings reach neither the next nor another set", async () => {
    const results = await Promise.all([
      migrate([{ id: 'path', sql: "SET search_path = ''; SET ROLE pg_monitor" }, a]),
      db.migrate([{ id: 'a', sql: 'CREATE TABLE own (n int)' }]),
    ]);
    expect(results).toEqual([{ applied: ['path', 'a'] }, { applied: ['a'] }]);
    expect(await tables()).toEqual(['a']);
    await db.query('DROP TABLE public.own, public.sundrykit_migrations');
  });

  test.each([
    [{ 'users.sql': '' }, 'users.sql does not start with a number'],
    [{ '01_a.sql': '', '1_b.sql': '' }, 'same number as 01_a.sql'],
    [{ '1_a.js': '' }, 'no .sql file'],
    [{ '1_a.sql': 'SELECT 1;\n-- migrate:down\nSELECT 2' }, 'undoes it'],
  ])('the folder %j is refused', async (files, message) => {
    await expect(migrate(folderOf(files))).rejects.toEqual(
      sundryError('ERR_INVALID_MIGRATION', message),
    );
  });

  test('a record of version 1 is continued, and a later one is refused', async () => {
    await db.runScript(readFileSync(new URL('../samples/migrations-1.sql', import.meta.url)));
    expect(await db.migrationStatus([a], { schema: 'app' })).toEqual([
      { id: 'a', state: 'applied', appliedAt: new Date('2026-12-21T10:00:01Z') },
    ]);
    expect(await migrate([a, b])).toEqual({ applied: ['b'] });
    await db.query('UPDATE app.sundrykit_migrations SET format = 2');
    await expect(migrate([a, b])).rejects.toEqual(sundryError('ERR_UNSUPPORTED_VERSION'));
  });
}
