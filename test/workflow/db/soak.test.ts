// The short form of test/bench/workflow-soak.bench.mjs.
import { expect, onTestFinished, test } from 'vitest';
import { startPostgres } from '../../support/postgres.mjs';
import { soak } from '../fixtures/soak.mjs';

test.skipIf(process.platform === 'win32')(
  'three processes finish every execution through kills, a pause and a crash of the server',
  async () => {
    const server = await startPostgres();
    onTestFinished(() => server.close());
    expect((await soak(server, { kills: 6, lease: 2000 })).orders).toBe(44);
  },
);
