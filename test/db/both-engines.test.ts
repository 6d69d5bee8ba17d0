// One suite, on the embedded engine and on a real server.
import { createDb } from 'sundrykit/db';
import { afterAll, beforeAll, beforeEach, describe } from 'vitest';
import { startPostgres } from '../support/postgres.mjs';
import { argumentSuite } from './suite/arguments.js';
import { bulkSuite } from './suite/bulk.js';
import { copySuite } from './suite/copy.js';
import { listenSuite } from './suite/listen.js';
import { migrationSuite } from './suite/migrations.js';
import { parameterSuite } from './suite/parameters.js';
import { querySuite } from './suite/queries.js';
import { sessionSuite } from './suite/sessions.js';
import { transactionSuite } from './suite/transactions.js';
import { valueSuite } from './suite/values.js';

const server = await startPostgres();
afterAll(() => server.close());

describe.each([
  ['embedded', { embedded: true }],
  ['server', { url: server.url }],
])('%s', (_, options) => {
  const db = createDb(options);
  beforeAll(() =>
    db.query(`CREATE TABLE items (
      id int PRIMARY KEY, name text DEFAULT 'unnamed', tags text[], data jsonb, amount int CHECK (amount >= 0))`),
  );
  beforeEach(() => db.query('TRUNCATE items'));
  afterAll(() => db.close());

  const ids = () => db.queryMultipleScalar('SELECT id FROM items ORDER BY id');
  for (const suite of [
    querySuite,
    parameterSuite,
    valueSuite,
    argumentSuite,
    transactionSuite,
    bulkSuite,
    copySuite,
    listenSuite,
    sessionSuite,
    migrationSuite,
  ]) {
    describe(suite.name, () => suite(db, ids));
  }
});
