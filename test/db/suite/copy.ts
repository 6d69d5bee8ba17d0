import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { sql } from 'sundrykit/db';
import { beforeAll, describe, expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

export function copySuite(db, ids) {
  beforeAll(() =>
    db.query(`CREATE TABLE parts (id int PRIMARY KEY, code varchar(3) NOT NULL DEFAULT 'x',
      parent int REFERENCES parts, amount int CHECK (amount > 0), note text, bytes bytea, at timestamptz)`),
  );

  describe.each(['insertMany', 'copyFrom'])('%s', (method) => {
    test.each([
      [{ amount: 'hush' }, 'amount'],
      [{ code: null }, 'code'],
      [{ code: 'hush hush' }, undefined],
      [{ amount: -1 }, undefined],
      [{ id: 7 }, undefined],
      [{ parent: 99_999 }, undefined],
    ])('names the row %j among many, and writes none', async (change, column) => {
      const note = 'n'.repeat(100);
      const rows = Array.from({ length: 2500 }, (_, id) => ({
        id,
        code: 'a',
        amount: 1,
        parent: 0,
        note,
      }));
      // A search by halves must not blame a row that only needs a later one.
      rows[2200].parent = 2300;
      Object.assign(rows[2345], change);
      const error = await db[method]('parts', rows.values()).catch((thrown) => thrown);
      expect(error).toEqual(sundryError('ERR_QUERY_FAILED', 'at rows[2345]'));
      expect(error.details).toMatchObject({ row: 2345, ...(column && { column }) });
      expect(JSON.stringify(error)).not.toContain('hush');
      expect(await db.queryScalar('SELECT count(*)::int FROM parts')).toBe(0);
    });

    test('takes Blobs, dates, getters and rows of mixed shapes', async () => {
      class Part {
        get id() {
          return 3;
        }
      }
      const at = new Date('2024-02-29T23:59:59.123Z');
      await using tx = await db.beginTransaction();
      const rows = [
        { id: 1, bytes: new File(['hello'], 'a'), code: 'a' },
        { id: 2, at },
      ];
      expect(await tx[method]('parts', Readable.from(rows))).toBe(2);
      await tx[method]('parts', [new Part()], { columns: ['id', 'note'] });
      expect(await tx.queryMultiple('SELECT id, code, bytes, at FROM parts ORDER BY id')).toEqual([
        { id: 1, code: 'a', bytes: Buffer.from('hello'), at: null },
        { id: 2, code: 'x', bytes: null, at },
        { id: 3, code: 'x', bytes: null, at: null },
      ]);
      await expect(tx[method]('parts', [new Part()])).rejects.toThrow('has no keys');
    });

    test('refuses a misspelt column, and writes nothing when the source fails', async () => {
      await expect(
        db[method]('items', [{ id: 1, name: 'a' }], { columns: ['id', 'nmae'] }),
      ).rejects.toEqual(sundryError('ERR_INVALID_ARGUMENT', 'nmae'));
      const boom = new Error('boom');
      async function* failing() {
        for (let id = 0; id < 2500; id++) yield { id, name: 'n'.repeat(100) };
        throw boom;
      }
      await expect(db[method]('items', failing())).rejects.toBe(boom);
      expect(await ids()).toEqual([]);
    });
  });

  test('copyFrom writes any text, array and JSON as it is', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'\t\n\r\\.ND",😀', '\\N', '\\.') });
    const row = fc.record({ name: fc.option(text), tags: fc.array(text), data: fc.array(text) });
    const rows = fc.sample(row, { numRuns: 300, seed: 1 }).map((each, id) => ({ ...each, id }));
    expect(await db.copyFrom('items', rows)).toBe(300);
    expect(await db.queryMultiple('SELECT id, name, tags, data FROM items ORDER BY id')).toEqual(
      rows,
    );
  });

  test('copyFrom reads its source no faster than it writes', async () => {
    let [read, mostAhead] = [0, 0];
    function* rows() {
      for (; read < 3000; read++) yield { id: read, name: 'n'.repeat(1000) };
    }
    const onProgress = ({ done }) => (mostAhead = Math.max(mostAhead, read - done));
    expect(await db.copyFrom('items', rows(), { onProgress })).toBe(3000);
    expect(mostAhead).toBeLessThan(500);
  });

  test('insertMany gives what it wrote', async () => {
    const rows = Array.from({ length: 1500 }, (_, id) => ({ id }));
    expect(await db.insertMany('items', rows, { returning: ['id', 'name'] })).toEqual(
      rows.map(({ id }) => ({ id, name: 'unnamed' })),
    );
    const upsert = { on: 'id', update: [] };
    expect(
      await db.insertMany('items', [{ id: 1 }, { id: -1 }], { upsert, returning: '*' }),
    ).toEqual([{ id: -1, name: 'unnamed', tags: null, data: null, amount: null }]);
  });

  test('copyTo gives CSV, and COPY TO STDOUT points to it', async () => {
    const query = (n) =>
      sql`SELECT n, '' AS "a,b", NULL AS c, 'x"y' AS d FROM generate_series(1, ${n}::int) n;`;
    const csv = async (...args) => `${await buffer(db.copyTo(...args))}`;
    expect(await csv(query(2), null, { batchSize: 1 })).toBe(
      'n,"a,b",c,d\n1,"",,"x""y"\n2,"",,"x""y"\n',
    );
    expect([await csv(query(0)), await csv(query(0), { header: false })]).toEqual([
      'n,"a,b",c,d\n',
      '',
    ]);
    await expect(db.queryMultiple('COPY (SELECT 1) TO STDOUT')).rejects.toEqual(
      sundryError('ERR_UNSUPPORTED', 'copyTo'),
    );
  });

  test('stream gives what a write returns, and commits only if it is read to the end', async () => {
    await db.insertMany('items', [{ id: 1 }, { id: 2 }, { id: 3 }]);
    const remove = () =>
      db.stream('DELETE FROM items WHERE id > $n RETURNING id', { n: 0 }, { batchSize: 2 });
    for await (const row of remove()) if (row) break;
    await expect(db.stream('DELETE FROM items').next()).rejects.toThrow('RETURNING');
    const seen = [];
    for await (const { id } of remove()) seen.push(id);
    expect([seen, await ids()]).toEqual([[1, 2, 3], []]);
  });
}
