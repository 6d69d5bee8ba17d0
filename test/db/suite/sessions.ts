import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';

export function sessionSuite(db, ids) {
  const STATE = `SELECT current_setting('search_path') AS path, current_user AS role,
    to_regclass('pg_temp.scratch') AS temporary,
    (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory') AS locks`;
  const MESS = `CREATE TEMP TABLE scratch (n int); SELECT pg_advisory_lock(1);
    SET search_path = ''; SET ROLE pg_monitor;`;
  const states = () => Promise.all([1, 2, 3].map(() => db.queryOne(STATE)));

  test('a reserved connection keeps its state, and the pool never sees it', async () => {
    const before = await states();
    const boom = new Error('boom');
    let kept;
    const work = async (connection) => {
      await (kept = connection).query(MESS);
      expect(await connection.transaction((tx) => tx.queryOne(STATE))).toEqual({
        path: '""',
        role: 'pg_monitor',
        temporary: 'scratch',
        locks: '1',
      });
      throw boom;
    };
    await expect(db.reserve(work)).rejects.toBe(boom);
    expect(await states()).toEqual(before);
    await expect(kept.query('SELECT 1')).rejects.toEqual(sundryError('ERR_CLOSED', 'reserved'));
  });

  test.each([true, false])('a script leaves no state, with transaction %s', async (transaction) => {
    const before = await states();
    await db.runScript(MESS, { transaction });
    await expect(db.runScript(`${MESS} SELECT 1 / 0`, { transaction })).rejects.toThrow('by zero');
    expect(await states()).toEqual(before);
  });

  test('a script is split where psql splits it', async () => {
    await db.runScript(
      String.raw`\restrict abc
      CREATE FUNCTION sign_of(n int) RETURNS int BEGIN ATOMIC
        SELECT 1; SELECT CASE WHEN n < 0 THEN -1 ELSE 1 END;
      END;; /* ; */ -- ;
      INSERT INTO items (id, name) VALUES (sign_of(-5), $a$;
\connect$a$);
      COPY items (id, name) FROM stdin;
1	it's; \\.
\.
      VACUUM items; INSERT INTO items VALUES (2, E'\';');
\unrestrict abc`,
      { transaction: false },
    );
    expect(await db.queryMultipleScalar('SELECT name FROM items ORDER BY id')).toEqual([
      ';\n\\connect',
      "it's; \\.",
      "';",
    ]);
  });

  test.each([
    ['INSERT INTO items VALUES (1);', 'items_pkey", on line 4'],
    ['SELECT 1,\n nope;', 'on line 5'],
    ['SELECT 1;\nSELEC 1;', 'on line 5'],
    ['COPY items (id) FROM stdin;\n2\nx\n\\.', 'on line 6'],
    ['COPY items (id) FROM stdin;\n2\n', 'cut short'],
    ['\\connect other', '\\connect, on line 4'],
    ['/* never closed', 'unterminated'],
  ])('a script that goes on with %j names the line, and leaves nothing', async (rest, message) => {
    const script = `-- A comment\nINSERT INTO items\nVALUES (1);\n${rest}`;
    await expect(db.runScript(script)).rejects.toThrow(message);
    expect(await ids()).toEqual([]);
  });

  test('a script may have its own transactions, and must end them', async () => {
    const script =
      'BEGIN; INSERT INTO items VALUES (1); COMMIT; BEGIN; INSERT INTO items VALUES (2)';
    await expect(db.runScript(script)).rejects.toEqual(sundryError('ERR_TRANSACTION_LEFT_OPEN'));
    expect(await ids()).toEqual([1]);
  });

  test.each([
    Buffer.from("\ufeffINSERT INTO items VALUES (1, 'é\r\nb');\r\n", 'utf16le'),
    Buffer.from("SET client_encoding = 'LATIN1';\nINSERT INTO items VALUES (1, 'é\nb');", 'latin1'),
  ])('a script is read in its own encoding and line ends: %#', async (bytes) => {
    await db.runScript(bytes);
    expect(await db.queryScalar('SELECT name FROM items')).toBe('é\nb');
  });
}
