import { createDb } from 'sundrykit/db';
import { createPostgresEngine } from 'sundrykit/db/workflow';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startPostgres } from '../../support/postgres.mjs';

/** A real server for one test file. Its fields are there once the tests run. */
export function usePostgres() {
  const place = {};
  beforeAll(async () => {
    place.server = await startPostgres({ settings: { fsync: 'off' } });
    place.db = createDb({ url: place.server.url });
  });
  afterAll(async () => {
    await place.db.close();
    await place.server.close();
  });
  return place;
}

export function useEmbeddedDb() {
  const place = { db: createDb({ embedded: true }) };
  beforeAll(() => place.db.query('SELECT'));
  afterAll(() => place.db.close());
  return place;
}

let schemas = 0;
export const newSchema = () => `Flows ${++schemas}`;

export const stopAtOnce = (engine) => engine.close({ signal: AbortSignal.abort() }).catch(() => {});

/** An engine that is stopped when the test ends. */
export async function usePostgresEngine(options) {
  const engine = await createPostgresEngine({ pollInterval: 200, ...options });
  onTestFinished(() => stopAtOnce(engine));
  return engine;
}

/** Gives a schema a clock that can be put forward, and the function that does so. */
export async function useMovableClock(db, schema) {
  await db.query(`CREATE TABLE "${schema}".skipped AS SELECT interval '0' AS span;
    CREATE OR REPLACE FUNCTION "${schema}".clock() RETURNS timestamptz LANGUAGE plpgsql STABLE
    AS $$ BEGIN RETURN statement_timestamp() + (SELECT span FROM "${schema}".skipped); END $$`);
  return async (ms) => {
    await db.query(`UPDATE "${schema}".skipped SET span = span + $1 * interval '1 ms'`, [ms]);
    await db.notify(schema, 'decide');
  };
}

/** Whenever nothing is to be done but to wait for a timer of under an hour, skips to it. */
export async function skipShortTimers(db, schema) {
  const advance = await useMovableClock(db, schema);
  const [s, clock] = [`"${schema}"`, `"${schema}".clock()`];
  const skip = `WITH next AS (SELECT min(due) - ${clock} AS wait FROM ${s}.news
      WHERE NOT is_parked AND label IS DISTINCT FROM 'halt')
    UPDATE ${s}.skipped SET span = span + wait FROM next
    WHERE wait BETWEEN '0' AND '1 hour' AND NOT EXISTS (SELECT FROM ${s}.tasks)
    RETURNING pg_notify('${schema}', 'decide')`;
  let isOver = false;
  const skipping = (async () => {
    while (!isOver) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      await db.query(skip);
    }
  })();
  onTestFinished(() => ((isOver = true), skipping));
  return advance;
}
