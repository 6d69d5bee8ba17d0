import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

export function bulkSuite(db, ids) {
  const rowsUpTo = (length) =>
    Array.from({ length }, (_, id) => ({ id, name: `n${id}`, amount: 1 }));
  const names = () => db.queryMultipleScalar('SELECT name FROM items ORDER BY id');
  const series = 'SELECT n AS id FROM generate_series(1, $last::int) n;';

  test('insertMany takes more values than a statement can, and reports progress', async () => {
    const progress = [];
    expect(
      await db.insertMany('public.items', rowsUpTo(22_500), {
        onProgress: (step) => progress.push(step),
      }),
    ).toBe(22_500);
    expect(await db.queryScalar(`SELECT count(*)::int FROM items WHERE name = 'n' || id`)).toBe(
      22_500,
    );
    expect(progress.length).toBeGreaterThan(1);
    expect(progress.at(-1)).toEqual({ done: 22_500, total: 22_500 });
    expect(await db.insertMany('items', [])).toBe(0);
  });

  test('equal batches stay right with other statements between some of them', async () => {
    await db.transaction(async (tx) => {
      async function* interrupted() {
        for (const row of rowsUpTo(6000)) {
          if (row.id === 2500) await tx.query('SELECT $n::int', { n: 1 });
          if (row.id === 4500) await tx.query('SELECT 1');
          yield row;
        }
      }
      await tx.insertMany('items', interrupted());
    });
    expect(await names()).toEqual(rowsUpTo(6000).map(({ name }) => name));
  });

  test('insertMany splits wide rows, and takes rows with no keys', async () => {
    const columns = Array.from({ length: 100 }, (_, i) => `c"${i}`);
    await db.query(`CREATE TABLE "wide.table" (${columns.map((_, i) => `"c""${i}" int`)})`);
    const row = Object.fromEntries(columns.map((column) => [column, 1]));
    expect(await db.insertMany(['wide.table'], [{}, {}, ...Array(700).fill(row)])).toBe(702);
  });

  test('a key that a row lacks gets the default, and arrays suit their columns', async () => {
    const rows = [
      { id: 1, name: undefined },
      { id: 2, name: null, tags: ['a'] },
      { id: 3, data: [] },
      { id: 4, data: { a: 1 } },
    ];
    await db.insertMany('items', new Set(rows));
    await db.insertMany('items', [{ id: 5, name: 'x', other: 1 }], { columns: ['id'] });
    expect(
      (await db.queryMultiple('SELECT name, tags, data FROM items ORDER BY id')).map(Object.values),
    ).toEqual([
      ['unnamed', null, null],
      [null, ['a'], null],
      ['unnamed', null, []],
      ['unnamed', null, { a: 1 }],
      ['unnamed', null, null],
    ]);
  });

  test.each([
    [{ id: 0 }, 'ERR_QUERY_FAILED', 'items_pkey'],
    [{ id: -1, nope: 1 }, 'ERR_QUERY_FAILED', 'nope'],
    [{ id: -1, name: new Map() }, 'ERR_INVALID_PARAMETER', 'rows[2500].name'],
    [[1], 'ERR_INVALID_ARGUMENT', 'rows[2500]'],
  ])('one bad row leaves none, in a transaction too: %j', async (bad, code, message) => {
    const refuse = (target) =>
      expect(target.insertMany('items', [...rowsUpTo(2500), bad])).rejects.toEqual(
        sundryError(code, message),
      );
    await refuse(db);
    await db.transaction(refuse);
    expect(await ids()).toEqual([]);
  });

  test('an upsert changes only what a row has, and the last row for a key wins', async () => {
    await db.insertMany('items', rowsUpTo(3));
    const rows = [
      { id: 0, name: 'a' },
      { id: 0, name: 'b' },
      { id: 1, amount: 7 },
      { id: 3, name: 'c' },
    ];
    await db.insertMany('items', rows, { upsert: { on: 'id' } });
    expect(await names()).toEqual(['b', 'n1', 'n2', 'c']);

    const upsert = (update) =>
      db.insertMany('items', rowsUpTo(5), { upsert: { on: ['id'], update } });
    expect(await upsert([])).toBe(1);
    expect(await upsert(['amount'])).toBe(5);
    expect(await names()).toEqual(['b', 'n1', 'n2', 'c', 'n4']);
    await expect(upsert(['nmae'])).rejects.toEqual(sundryError('ERR_INVALID_ARGUMENT', 'nmae'));
  });

  test.each([0, 6, 7])(
    'stream gives all %i rows, and the reader may query meanwhile',
    async (last) => {
      for await (const { id } of db.stream(series, { last }, { batchSize: 3 })) {
        await db.query('INSERT INTO items VALUES ($id)', { id });
      }
      expect(await ids()).toEqual(Array.from({ length: last }, (_, i) => i + 1));
    },
  );

  test('stream fetches only what is read, and cleans up after a break or an abort', async () => {
    await db.transaction(async (tx) => {
      // Row 11 would fail.
      const sql = 'SELECT 1 / (n - 11) FROM generate_series(1, 20) n';
      for await (const row of tx.stream(sql, {}, { batchSize: 10 })) if (row) break;
      expect(await tx.queryScalar('SELECT count(*)::int FROM pg_cursors')).toBe(0);
    });
    for (let i = 0; i < 12; i++) {
      const controller = new AbortController();
      const rows = db.stream(series, { last: 9 }, { signal: controller.signal });
      await rows.next();
      controller.abort('stop');
      await expect(rows.next()).rejects.toBe('stop');
    }
    expect(await db.queryScalar('SELECT count(*)::int FROM pg_cursors')).toBe(0);
  });

  test('a stream can feed insertMany', async () => {
    await db.transaction((tx) => tx.insertMany('items', tx.stream(series, { last: 2500 })));
    expect(await ids()).toHaveLength(2500);
  });
}
