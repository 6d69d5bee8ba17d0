// What only a server can show: prepared statements, pipelines, poolers, and processes side by side.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { createDb, sql } from 'sundrykit/db';
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { pgbouncerPath, startPgbouncer } from '../support/pgbouncer.mjs';
import { startPostgres } from '../support/postgres.mjs';
import { runModule } from '../support/processes.js';

const server = await startPostgres({ settings: { fsync: 'off' } });
const bouncer = pgbouncerPath && (await startPgbouncer(server));
const hasPsql = spawnSync('psql', ['--version']).status === 0;
if (!bouncer) console.warn('pgbouncer is not installed, so the tests behind a pooler are skipped');
if (!hasPsql) console.warn('psql is not installed, so copyTo is not compared with it');
const admin = createDb({ url: server.url });
beforeEach(() => admin.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public'));
afterAll(async () => {
  await admin.close();
  await bouncer?.close();
  await server.close();
});

function open(options = {}) {
  const db = createDb({ url: server.url, poolSize: 1, ...options });
  onTestFinished(() => db.close());
  return db;
}
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });
const untilWaiting = (event) =>
  until(() => admin.queryOne(sql`SELECT 1 FROM pg_stat_activity WHERE wait_event = ${event}`));
const preparedOn = (db) => db.queryScalar('SELECT count(*)::int FROM pg_prepared_statements');
async function often(call) {
  for (let i = 0; i < 7; i++) await call();
}

describe('a prepared statement', () => {
  test.each([
    [true, 1],
    [false, 0],
  ])('with prepare: %s is kept %i times', async (prepare, count) => {
    const db = open({ prepare });
    await often(() => db.query('SELECT $n::int', { n: 1 }));
    expect(await preparedOn(db)).toBe(count);
  });

  test('is one of a bounded number', async () => {
    const db = open();
    for (let n = 0; n < 250; n++) await often(() => db.query(`SELECT ${n}`));
    expect(await preparedOn(db)).toSatisfy((count) => count > 99 && count <= 200);
  });

  test.each([
    ['int', 7, 'text', '007'],
    ['int', 7, 'bigint', 2 ** 40],
    ['real', 0.5, 'float8', 0.123456789012],
    ['date', '2024-01-01', 'timestamp', '2024-01-01 10:30:00'],
    ['text[]', ['a'], 'jsonb', ['b'], '["b"]'],
  ])(
    'does not keep the type %s once its column has another',
    async (from, old, to, value, text?) => {
      const db = open();
      await admin.query(`CREATE TABLE t (v ${from})`);
      const insert = (v) => db.queryScalar('INSERT INTO t VALUES ($v) RETURNING v::text', { v });
      await often(() => insert(old));
      expect(await preparedOn(db)).toBeGreaterThan(0);
      // The statement arrives while the change is under way, as it does under load.
      const change = await admin.beginTransaction();
      await change.query(`ALTER TABLE t ALTER v TYPE ${to} USING NULL`);
      const inserting = insert(value);
      await untilWaiting('relation');
      await change.commit();
      expect(await inserting).toBe(text ?? `${value}`);
      expect(await admin.queryScalar('SELECT count(v)::int FROM t')).toBe(1);
    },
  );

  test.each([
    [admin, 'ALTER TABLE t ADD b int', { a: 1, b: null }],
    [admin, 'ALTER TABLE t RENAME a TO c', { c: 1 }],
    [admin, "DROP TABLE t; CREATE TABLE t AS SELECT 'x' AS a", { a: 'x' }],
    [null, 'DISCARD ALL', { a: 1 }],
    [null, "DO $$ BEGIN EXECUTE 'DEALLOCATE ALL'; END $$", { a: 1 }],
  ])('is not noticed after a change: %#', async (other, change, row) => {
    const db = open();
    await admin.query('CREATE TABLE t AS SELECT 1 AS a');
    const read = (target) => target.queryOne('SELECT * FROM t LIMIT $n', { n: 1 });
    await often(() => read(db));
    await (other ?? db).query(change);
    expect([await db.transaction(read), await read(db)]).toEqual([row, row]);
  });

  test('freezes neither the clock nor the time zone, and a failed one runs once', async () => {
    const db = open();
    await often(async () =>
      expect(await db.queryScalar(`SELECT 'now'::timestamptz = now()`)).toBe(true),
    );
    const epoch = () => db.queryScalar(`SELECT extract(epoch FROM timestamptz '1970-01-01')::int`);
    await often(epoch);
    await db.query(`SET TimeZone = 'Asia/Tokyo'`);
    expect(await epoch()).toBe(-9 * 3600);
    await db.query('CREATE SEQUENCE s');
    await often(() =>
      expect(db.query(`SELECT nextval('s') / $n`, { n: 0 })).rejects.toThrow('zero'),
    );
    expect(await db.queryScalar(`SELECT currval('s')::int`)).toBe(7);
  });
});

describe('a pipeline', () => {
  test('gives each call its own result or error, beside transactions', async () => {
    const db = open({ pipeline: true, poolSize: 2 });
    await db.query('CREATE TABLE t (n int CHECK (n % 7 <> 0), list jsonb)');
    const insert = (target, n) =>
      target.queryScalar(sql`INSERT INTO t VALUES (${n}, ${n % 5 ? null : [n]}) RETURNING n`);
    const numbers = Array.from({ length: 400 }, (_, n) => n);
    for (const round of [1, 2]) {
      const outcomes = await Promise.allSettled(
        numbers.map((n) => (n % 50 ? insert(db, n) : db.transaction((tx) => insert(tx, n)))),
      );
      expect(outcomes.map(({ value, reason }) => value ?? reason.details.sqlState)).toEqual(
        numbers.map((n) => (n % 7 ? n : '23514')),
      );
      expect(await db.queryScalar('SELECT count(*)::int FROM t')).toBe(342 * round);
    }
  });

  test('lets a transaction in while it never runs dry', async () => {
    const db = open({ pipeline: true });
    let isBusy = true;
    const clients = [1, 2, 3].map(async () => {
      while (isBusy) await db.query('SELECT 1');
    });
    await often(() => db.query('SELECT 1'));
    expect(await db.transaction((tx) => tx.queryScalar('SELECT 2'))).toBe(2);
    isBusy = false;
    await Promise.all(clients);
  });

  test('fails all that were under way on a lost connection, and goes on', async () => {
    const db = open({ pipeline: true });
    const calls = ['pg_terminate_backend(pg_backend_pid())', '1'].map((what) =>
      db.query(`SELECT ${what}`),
    );
    const codes = (await Promise.allSettled(calls)).map(({ reason }) => reason.code);
    expect(codes).toEqual(['ERR_CONNECTION_LOST', 'ERR_CONNECTION_LOST']);
    expect(await db.queryScalar('SELECT 1')).toBe(1);
  });
});

describe('the only connection', () => {
  const series = 'SELECT generate_series(1, 3)';

  test('is refused to the loop or the function that holds it, and others wait', async () => {
    const db = open();
    const held = sundryError('ERR_CONNECTION_HELD');
    let other;
    const started = new Promise((resolve) => (other = resolve)).then(() =>
      db.queryScalar('SELECT 1'),
    );
    for await (const row of db.stream(series)) {
      other(row);
      await new Promise(setImmediate);
      await expect(db.query('SELECT 1')).rejects.toEqual(held);
    }
    expect([await started, await db.queryScalar('SELECT 2')]).toEqual([1, 2]);
    await expect(db.reserve(() => db.query('SELECT 1'))).rejects.toEqual(held);
  });

  test('is freed by an abort while the reader of a stream has paused', async () => {
    const [db, controller] = [open(), new AbortController()];
    const rows = db.stream(series, null, controller);
    await rows.next();
    controller.abort('stop');
    expect(await db.queryScalar('SELECT 1')).toBe(1);
    await expect(rows.next()).rejects.toBe('stop');
  });
});

test('timestamps can keep their microseconds, and types can have parsers', async () => {
  await admin.query(`CREATE TYPE mood AS ENUM ('ok');
    CREATE TABLE t AS SELECT id, timestamptz '2024-01-01 00:00:00.123456+00' AS created FROM generate_series(1, 10) id`);
  const boom = new Error('boom');
  const types = {
    numeric: Number,
    'public.mood': (text) => `${text}!`,
    bigint: BigInt,
    2950: () => {
      throw boom;
    },
  };
  const db = open({ timestampStrings: true, types });
  const seen = [];
  for (let last = { created: 'infinity', id: 0 }; last;) {
    const page = await db.queryMultiple(
      'SELECT * FROM t WHERE (created, id) < ($created, $id) ORDER BY created DESC, id DESC LIMIT 2',
      last,
    );
    seen.push(...page);
    last = page.at(-1);
  }
  expect(seen).toHaveLength(10);
  expect(await db.queryOne(`SELECT ARRAY[1.5] AS a, '{ok}'::mood[] AS b, 1::int8 AS c`)).toEqual({
    a: [1.5],
    b: ['ok!'],
    c: 1n,
  });
  await expect(db.queryScalar('SELECT gen_random_uuid()')).rejects.toBe(boom);
});

test('a date from before time zones arrives to the second', async () => {
  const program = `import * as PG from 'sundrykit/db';
    for (const TZ of ['Europe/Amsterdam', 'America/New_York', 'Asia/Kolkata', 'Africa/Monrovia']) {
      process.env.TZ = TZ;
      for (const time of [-4e12, -4e12 + 45_000, -7e13, 1.7e12, 8.64e15]) {
        const sent = await PG.queryScalar('SELECT extract(epoch FROM $1::timestamptz) * 1000', [new Date(time)]);
        console.log(sent - time);
      }
    }`;
  expect((await runModule(program, { env: server.env })).stdout).toBe('0\n'.repeat(20));
});

test.skipIf(!hasPsql)("copyTo gives the bytes of the server's own COPY", async () => {
  for (const query of [
    String.raw`SELECT t AS "a ""b""", n, ARRAY[t], now()::date, '\x00'::bytea FROM unnest(ARRAY['', NULL, ' ', E'\r', E'a\nb', ',', '"', '\.', 'é😀']) WITH ORDINALITY u (t, n)`,
    String.raw`VALUES ('\.'), (''), (NULL)`,
  ]) {
    const copy = `COPY (${query}) TO STDOUT (FORMAT csv, HEADER)`;
    const expected = execFileSync('psql', ['-X', '-c', copy, `${server.url}?client_encoding=UTF8`]);
    expect(`${await buffer(admin.copyTo(query))}`).toBe(`${expected}`);
  }
});

describe.each(['direct', 'transaction'])('migrations, connected in %s mode,', (mode) => {
  const url = mode === 'direct' ? server.url : bouncer?.url(mode);

  test.skipIf(!url)('run once when several start together', async () => {
    const list = [
      { id: '1', sql: 'CREATE TABLE t (n int); INSERT INTO t VALUES (1); SELECT pg_sleep(0.1)' },
      { id: '2', sql: 'CREATE INDEX CONCURRENTLY ON t (n)', transaction: false },
      { id: '3', sql: 'INSERT INTO t VALUES (3)' },
    ];
    const results = await Promise.all([1, 2, 3, 4, 5].map(() => open({ url }).migrate(list)));
    expect(results.flatMap(({ applied }) => applied)).toEqual(['1', '2', '3']);
    expect(await admin.queryMultipleScalar('SELECT n FROM t')).toEqual([1, 3]);
  });

  test.skipIf(!url)('leave nothing half done when their process is killed', async () => {
    const list = [
      { id: '1', sql: 'CREATE TABLE a (n int)' },
      {
        id: '2',
        sql: 'CREATE TABLE b (n int); INSERT INTO a VALUES (1); SELECT pg_advisory_xact_lock(7)',
      },
    ];
    const gate = await admin.beginTransaction();
    await gate.query('SELECT pg_advisory_xact_lock(7)');
    const program = `import { createDb } from 'sundrykit/db';
      await createDb(${JSON.stringify({ url })}).migrate(${JSON.stringify(list)});`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', program]);
    await untilWaiting('advisory');
    child.kill('SIGKILL');
    await once(child, 'exit');
    await gate.commit();

    const states = (await admin.migrationStatus(list)).map(({ state }) => state);
    expect([states, await admin.queryScalar(`SELECT to_regclass('b')`)]).toEqual([
      ['applied', 'pending'],
      null,
    ]);
    expect(await open({ url }).migrate(list)).toEqual({ applied: ['2'] });
    expect(await admin.queryMultipleScalar('SELECT n FROM a')).toEqual([1]);
  });
});

describe.skipIf(!bouncer)('behind PgBouncer', () => {
  test.each([false, true])(
    'statements and bulk writes work, with pipeline: %s',
    async (pipeline) => {
      const db = open({ url: bouncer.url('transaction'), poolSize: 10, pipeline });
      await db.query('CREATE TABLE t (n int, list jsonb)');
      const numbers = Array.from({ length: 500 }, (_, n) => n);
      const echo = (n) =>
        db.queryScalar(n % 2 ? sql`SELECT ${n}::int` : sql`SELECT ${[n]}::jsonb -> 0`);
      expect(await Promise.all(numbers.map(echo))).toEqual(numbers);
      const rows = Array.from({ length: 2500 }, (_, n) => ({ n, list: [n] }));
      expect(await Promise.all([db.insertMany('t', rows), db.copyFrom('t', rows)])).toEqual([
        2500, 2500,
      ]);
      await expect(db.copyFrom('t', [...rows, { n: 'x' }])).rejects.toThrow('rows[2500].n');
      expect([await preparedOn(db), await db.execute('SELECT * FROM t')]).toEqual([0, 5000]);
    },
  );

  test("a script's settings reach no other client, and what needs a session is refused", async () => {
    const db = open({ url: bouncer.url('transaction') });
    await db.runScript("SET search_path = ''");
    expect(await db.queryScalar('SHOW search_path')).toContain('public');
    const calls = [
      db.listen('a', () => {}),
      open({ url: bouncer.url('transaction') }).reserve(() => {}),
      db.runScript("SET search_path = ''", { transaction: false }),
    ];
    const refused = sundryError('ERR_UNSUPPORTED', 'transaction mode');
    await Promise.all(calls.map((call) => expect(call).rejects.toEqual(refused)));
  });

  test('in session mode, listen and reserve work', async () => {
    const [db, seen] = [open({ url: bouncer.url('session') }), []];
    await db.listen('a', (payload) => seen.push(payload));
    await db.reserve((connection) => connection.notify('a', 'hello'));
    await until(() => expect(seen).toEqual(['hello']));
  });
});
