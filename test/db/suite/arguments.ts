import { inspect } from 'node:util';
import { createLogger } from 'sundrykit';
import { isQueryError, sql } from 'sundrykit/db';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { sundryError } from '../../support/errors.js';

const INSERT = 'INSERT INTO items VALUES (1)';

export function argumentSuite(db, ids) {
  test.each([
    (tx) => db.query(INSERT, tx),
    (tx) => db.query(INSERT, { transaction: tx }),
    (tx) => db.query(INSERT, null, { transaction: tx }),
    (tx) => db.query(INSERT, null, { client: tx }),
    (tx) => db.query(sql`INSERT INTO items VALUES (${1})`, tx),
    (tx) => db.insertMany('items', [{ id: 1 }], tx),
    (tx) => db.copyFrom('items', [{ id: 1 }], { transaction: tx }),
    (tx) => db.transaction((inner) => inner.query(INSERT), tx),
  ])('a transaction is used wherever it is passed: %#', async (write) => {
    const tx = await db.beginTransaction();
    await write(tx);
    const seen = [];
    for await (const { id } of db.stream('SELECT id FROM items', null, tx)) seen.push(id);
    await tx.rollback();
    expect([seen, await ids()]).toEqual([[1], []]);
  });

  test('what cannot be used as a transaction is refused', async () => {
    const refused = sundryError('ERR_INVALID_ARGUMENT', 'transaction');
    for (const other of [{ query() {} }, Promise.resolve(), { transaction: {} }]) {
      await expect(db.query(INSERT, null, other)).rejects.toEqual(refused);
    }
    await using tx = await db.beginTransaction();
    await expect(db.runScript(INSERT, tx)).rejects.toEqual(refused);
    await expect(db.migrate([], { transaction: tx })).rejects.toEqual(refused);
    await expect(db.beginTransaction(tx)).rejects.toEqual(refused);
  });

  test('a signal is obeyed bare, and in the place of the parameters', async () => {
    const signal = AbortSignal.abort('stop');
    await expect(db.query(INSERT, null, signal)).rejects.toBe('stop');
    await expect(db.query(INSERT, { signal })).rejects.toBe('stop');
    expect(await db.queryScalar('SELECT $signal || $schema', { signal: 'a', schema: 'b' })).toBe(
      'ab',
    );
  });

  test('fragments nest, and their values are parameters', async () => {
    const table = sql.identifier('public', 'items');
    const rows = [{ id: 1, name: "'; --", tags: ['a'] }, { id: 2, data: [1] }, { id: 3 }];
    await db.query(sql`INSERT INTO ${table} ${sql.values(rows)}`);
    await db.query(
      sql`UPDATE items SET ${sql.set({ amount: 5, name: undefined, id: 9 }, ['amount', 'name'])} WHERE id = ${2}`,
    );
    const conditions = [sql`id IN (${[1, 2]}) -- a comment`, sql`id > ${0}`];
    const query = sql`SELECT name, tags, data, amount FROM items WHERE ${sql.join(conditions, sql` AND `)} ${sql``}ORDER BY id LIMIT${5}`;
    expect(await db.queryMultiple(query)).toEqual([
      { name: "'; --", tags: ['a'], data: null, amount: null },
      { name: 'unnamed', tags: null, data: [1], amount: 5 },
    ]);
    let sum = sql`0`;
    for (let n = 1; n <= 100; n++) sum = sql`${sum} + ${n}`;
    expect(await db.queryScalar(sql`SELECT ${sum}`)).toBe(5050);
  });

  test.each([
    [() => db.query(sql`SELECT '${1}'`), 'outside quotes'],
    [() => db.query(sql`SELECT $1, ${1}`), 'of its own'],
    [() => db.query(sql`SELECT ${1}`, { a: 1 }), 'takes no params'],
    [() => db.query({ strings: ['SELECT 1'], values: [] }), 'must be a string'],
    [() => sql('SELECT 1'), 'is a tag'],
    [() => sql`SELECT '\1'`, 'backslash'],
    [() => sql.set({ a: undefined }), 'a value to write'],
    [() => sql.values([]), 'a value to write'],
    [() => sql.join([1], ' OR '), 'separator'],
  ])('a mistake with the tag is refused: %#', async (mistake, message) => {
    await expect(async () => mistake()).rejects.toThrow(message);
  });

  test('queryOne wants exactly one row', async () => {
    const upTo = (n) => db.queryOne(sql`SELECT generate_series(1, ${n}::int) AS n`);
    expect(await upTo(1)).toEqual({ n: 1 });
    await expect(upTo(0)).rejects.toMatchObject({ code: 'ERR_NO_ROWS', status: 'NOT_FOUND' });
    await expect(upTo(2)).rejects.toEqual(sundryError('ERR_TOO_MANY_ROWS', 'got 2'));
  });

  test('a schema checks and converts rows, and its error shows no values', async () => {
    const schema = z.object({ n: z.coerce.number().refine(async (n) => n < 3, 'hush') });
    const upTo = (n) => sql`SELECT generate_series(1, ${n}::bigint) AS n`;
    expect(await db.queryOne(upTo(1), { schema })).toEqual({ n: 1 });
    expect(await db.querySingle(upTo(9), null, { schema })).toEqual({ n: 1 });
    expect(await db.queryMultipleScalar(upTo(2), { schema: z.coerce.number() })).toEqual([1, 2]);
    const error = await db.queryMultiple(upTo(9), { schema }).catch((thrown) => thrown);
    expect(error).toEqual(sundryError('ERR_INVALID_ROW', 'rows[2] does not fit the schema at n'));
    expect([error.issues[0].message, JSON.stringify(error).includes('hush')]).toEqual([
      'hush',
      false,
    ]);
    const rows = db.stream(upTo(9), { schema, batchSize: 2 });
    expect([(await rows.next()).value, (await rows.next()).value]).toEqual([{ n: 1 }, { n: 2 }]);
    await expect(rows.next()).rejects.toMatchObject({ details: { row: 2 } });
  });

  test("an error has the server's detail and hint, for programs only", async () => {
    const raise = `DO $$ BEGIN RAISE 'no' USING DETAIL = 'hush' || 1, HINT = 'hush' || 2; END $$`;
    const error = await db.query(raise).catch((thrown) => thrown);
    expect([isQueryError(error), error.detail, error.hint]).toEqual([true, 'hush1', 'hush2']);
    const lines = [JSON.stringify(error), inspect(error), JSON.stringify({ ...error })];
    createLogger({ write: (line) => lines.push(line) }).error(error);
    expect(lines.join('')).not.toContain('hush');

    const drop = 'CREATE VIEW all_items AS TABLE items; DROP TABLE items';
    expect((await db.query(drop).catch((thrown) => thrown)).detail).toContain('view all_items');
    await expect(
      db
        .query('CREATE TEMP TABLE v (a varchar(5), n int)')
        .then(() => db.query('INSERT INTO v VALUES ($1, $2)', ['too long', 5])),
    ).rejects.toThrow('character varying(5)');
  });
}
