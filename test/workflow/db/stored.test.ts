// The sample is what pg_dump 15 wrote of a database that the first release of the engine had used.
import { readFileSync } from 'node:fs';
import { createDb } from 'sundrykit/db';
import { createPostgresEngine } from 'sundrykit/db/workflow';
import { expect, test } from 'vitest';
import { sundryError } from '../../support/errors.js';
import { workflows } from '../fixtures/stored-workflows.mjs';
import { useMovableClock, usePostgres } from './support.js';

const place = usePostgres();

test('the schema of version 1 opens whole, and a later version is refused', async () => {
  await place.db.query('CREATE DATABASE restored');
  await using db = createDb({ url: place.server.url, database: 'restored' });
  await db.runScript(readFileSync(new URL('../samples/postgres-v1.sql', import.meta.url)));
  // Past the sample's leases, whatever this machine's date is.
  const advance = await useMovableClock(db, 'sundrykit_workflow');
  await advance(Math.max(Date.UTC(2027, 0, 1) - Date.now(), 0));

  const activities = { ship: (_, { idempotencyKey }) => idempotencyKey, bill: (cents) => cents };
  await using engine = await createPostgresEngine({ db, workflows, activities });
  const order = await engine.get('order');
  expect(await order.published()).toEqual(new Map([['Zoë', 3998n]]));
  await engine.signal('pack', 'packed', true);
  const key = '157ce0c4dd4b56e108199af60beece53';
  expect(await order.result()).toEqual({ priced: 3998n, key, packed: true, note: new Date(5) });
  expect(await (await engine.get('done')).result()).toBe(1);
  const broken = await engine.get('broken');
  await expect(broken.result()).rejects.toThrow('bank is down');
  await broken.retry();
  expect(await broken.result()).toBe(2);
  expect(await engine.schedules()).toMatchObject([{ id: 'yearly', timeZone: 'Europe/Berlin' }]);

  await db.query('UPDATE sundrykit_workflow.format SET version = 2');
  await expect(createPostgresEngine({ db })).rejects.toEqual(
    sundryError('ERR_UNSUPPORTED_VERSION', 'version 2'),
  );
});
