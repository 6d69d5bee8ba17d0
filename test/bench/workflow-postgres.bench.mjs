// The PostgreSQL engine beside DBOS, and beside itself with many sleeping executions. One server
// with fsync on serves all. `throughput` or `sleepers` as an argument runs that part alone.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { DBOS } from '@dbos-inc/dbos-sdk';
import { createDb } from '../../dist/esm/db/index.js';
import { createPostgresEngine } from '../../dist/esm/workflow/db/index.js';
import { startPostgres } from '../support/postgres.mjs';
import { medianTimes } from './compare.mjs';

const [AT_ONCE, EACH] = [50, 20];
const part = process.argv[2];
const server = await startPostgres({ settings: { fsync: 'on', synchronous_commit: 'on' } });
const db = createDb({ url: server.url });

const increment = async (n) => n + 1;
const activities = { increment };
const workflows = {
  async three(n, { activity }) {
    for (let step = 0; step < 3; step++) n = await activity('increment', n);
    return n;
  },
  sleep: (_, { timer }) => timer('year', 365 * 86_400),
};

/** 50 callers, each of which runs workflows in turn, and checks their results. */
const load = (run) => () =>
  Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (let n = 0; n < EACH; n++) strictEqual(await run(n), n + 3);
    }),
  );

async function throughput() {
  const step = DBOS.registerStep(increment, { name: 'increment' });
  async function three(n) {
    for (let i = 0; i < 3; i++) n = await step(n);
    return n;
  }
  const peer = DBOS.registerWorkflow(three, { name: 'three' });
  DBOS.setConfig({
    name: 'bench',
    systemDatabaseUrl: server.url,
    logLevel: 'error',
    runAdminServer: false,
    enableOTLP: false,
  });
  await DBOS.launch();
  const engine = await createPostgresEngine({ db, workflows, activities });
  const jobs = [(n) => engine.run('three', n), peer];
  const rate = (ms) => Math.round((AT_ONCE * EACH * 1000) / ms);
  const [ours, theirs] = await medianTimes(jobs.map(load), { runs: 5, warmups: 1 });
  const rates = `${rate(ours)} a second, DBOS ${rate(theirs)}`;
  console.log(`  three steps, 50 at once: ${(theirs / ours).toFixed(2)}x (${rates}), target 2x`);
  const alone = await medianTimes(
    jobs.map((run) => () => run(0)),
    { runs: 101, warmups: 10 },
  );
  const times = `${alone[0].toFixed(1)} ms, DBOS ${alone[1].toFixed(1)} ms`;
  console.log(`  three steps, one at a time: ${(alone[1] / alone[0]).toFixed(2)}x (${times})`);
  await engine.close();
  await DBOS.shutdown();
}

/** A schema with this many executions that have started their timers, through the engine itself. */
async function withSleepers(count) {
  const options = { db, schema: `sleepers_${count}`, workflows, activities };
  const engine = await createPostgresEngine(options);
  const asleep = `SELECT count(*)::int FROM ${options.schema}.news WHERE type = 'TimerFired'`;
  for (let started = 0; started < count; started += 1000) {
    await Promise.all(Array.from({ length: 1000 }, () => engine.start('sleep')));
  }
  while ((await db.queryScalar(asleep)) < count) await new Promise((go) => setTimeout(go, 200));
  globalThis.gc?.();
  const heap = process.memoryUsage().heapUsed / 1e6;
  await engine.close();
  return { options, heap };
}

async function sleepers() {
  const [few, many] = [await withSleepers(1000), await withSleepers(100_000)];
  function report(name, [short, long]) {
    const times = `${long.toFixed(1)} ms with 100,000 asleep, ${short.toFixed(1)} ms with 1,000`;
    console.log(`  ${name}: ${(long / short).toFixed(2)}x (${times}), target 1.5x or less`);
  }
  const startUp = (options) => async () => {
    const fresh = createDb({ url: server.url });
    const engine = await createPostgresEngine({ ...options, db: fresh });
    strictEqual(await engine.run('three', 0), 3);
    await engine.close();
    await fresh.close();
  };
  const both = [few.options, many.options];
  report(
    'start-up, to a first result',
    await medianTimes(both.map(startUp), { runs: 21, warmups: 2 }),
  );

  const engines = await Promise.all(both.map((options) => createPostgresEngine(options)));
  const runs = engines.map(
    (engine) => async () => deepStrictEqual(await engine.run('three', 0), 3),
  );
  const times = await medianTimes(runs, { runs: 201, warmups: 20 });
  report(
    'a step',
    times.map((ms) => ms / 3),
  );
  console.log(
    `  heap: ${many.heap.toFixed(0)} MB with 100,000 asleep, ${few.heap.toFixed(0)} MB with 1,000`,
  );
  await Promise.all(engines.map((engine) => engine.close()));
}

try {
  if (part !== 'sleepers') await throughput();
  if (part !== 'throughput') await sleepers();
} finally {
  await db.close();
  await server.close();
}
