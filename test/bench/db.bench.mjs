import pg from 'pg';
import postgres from 'postgres';
import { createDb } from '../../dist/esm/db/index.js';
import { startPostgres } from '../support/postgres.mjs';
import { compare } from './compare.mjs';

const server = await startPostgres();
const db = createDb({ url: server.url });
const pipelined = createDb({ url: server.url, pipeline: true });
const pool = new pg.Pool({ connectionString: server.url });
const sql = postgres(server.url);

await db.query(`CREATE TABLE users AS SELECT id, 'user ' || id AS name FROM generate_series(1, 1000) id;
  ALTER TABLE users ADD PRIMARY KEY (id), ADD UNIQUE (name);
  ANALYZE users;
  CREATE TABLE events (id int, name text, score float8, ok boolean)`);

const inTurn = (find) => async () => {
  let row;
  for (let id = 1; id <= 300; id++) row = await find(id);
  return { ...row };
};
/** 50 callers, each of which makes 30 queries in turn. */
const atOnce = (find) => () =>
  Promise.all(
    Array.from({ length: 50 }, async (_, caller) => {
      let row;
      for (let id = 1; id <= 30; id++) row = await find(caller + id);
      return { ...row };
    }),
  );
const byId = (target) => (id) => target.querySingle('SELECT * FROM users WHERE id = $id', { id });
const peerById = (target) => async (id) => (await target`SELECT * FROM users WHERE id = ${id}`)[0];

await compare('queries in turn, by a number', {
  target: 1.1,
  runs: 41,
  ours: inTurn(byId(db)),
  peers: {
    'postgres.js': inTurn(peerById(sql)),
    pg: inTurn(async (id) => (await pool.query('SELECT * FROM users WHERE id = $1', [id])).rows[0]),
  },
});
await compare('queries in turn, by a text', {
  runs: 41,
  ours: inTurn((id) => db.querySingle('SELECT * FROM users WHERE name = $1', [`user ${id}`])),
  peers: {
    'postgres.js': inTurn(
      async (id) => (await sql`SELECT * FROM users WHERE name = ${`user ${id}`}`)[0],
    ),
  },
});
await compare('transactions of one query', {
  ours: inTurn((id) => db.transaction((tx) => byId(tx)(id))),
  peers: { 'postgres.js': inTurn((id) => sql.begin((tx) => peerById(tx)(id))) },
});
await compare('50 at once, pipelined', {
  target: 1.2,
  ours: atOnce(byId(pipelined)),
  peers: { 'postgres.js': atOnce(peerById(sql)) },
});
await compare('50 at once, not pipelined', {
  ours: atOnce(byId(db)),
  peers: { 'postgres.js': atOnce(peerById(sql)) },
});

const rows = Array.from({ length: 100_000 }, (_, id) => ({
  id,
  name: `event ${id}`,
  score: id / 8,
  ok: id % 2 === 0,
}));
const loading = (insert) => async () => {
  await db.query('TRUNCATE events');
  await insert();
  return db.querySingle('SELECT count(*), sum(score) FROM events');
};
await compare('copyFrom of 100,000 rows', {
  target: 2,
  runs: 7,
  warmups: 1,
  ours: loading(() => db.copyFrom('events', rows)),
  peers: { insertMany: loading(() => db.insertMany('events', rows)) },
});
await compare('insertMany of 100,000 rows', {
  target: 10,
  runs: 1,
  warmups: 0,
  ours: loading(() => db.insertMany('events', rows)),
  peers: {
    'pg, row by row in a transaction': loading(async () => {
      const client = await pool.connect();
      await client.query('BEGIN');
      for (const row of rows)
        await client.query('INSERT INTO events VALUES ($1, $2, $3, $4)', Object.values(row));
      await client.query('COMMIT');
      client.release();
    }),
  },
});

/** Notes the heap at every 200,000th row, and prints the first and the last. */
async function watchHeap(name, work) {
  const heaps = [];
  await work((row) => {
    if (row % 200_000 !== 0) return;
    globalThis.gc();
    heaps.push((process.memoryUsage().heapUsed / 1e6).toFixed(1));
  });
  console.log(
    `  ${name}: heap of ${heaps[0]} MB at row 200,000, and ${heaps.at(-1)} MB at row 2,000,000`,
  );
}
const series = `SELECT generate_series(1, 2000000) AS n, repeat('x', 100)`;
await watchHeap('stream', async (note) => {
  for await (const { n } of db.stream(series)) note(n);
});
await watchHeap('copyTo', async (note) => {
  let batches = 0;
  for await (const chunk of db.copyTo(series)) if (chunk.length > 0) note(++batches * 1000);
});
await watchHeap('copyFrom', (note) => {
  function* generate() {
    for (let id = 1; id <= 2_000_000; id++) {
      note(id);
      yield { id, name: `event ${id}` };
    }
  }
  return db.copyFrom('events', generate());
});

await Promise.all([db.close(), pipelined.close(), pool.end(), sql.end()]);
await server.close();
