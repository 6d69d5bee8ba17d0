// Three worker processes with the default settings, under 100 SIGKILLs, a SIGSTOP past the lease and a
// crash of the server. Then the time that a killed worker's task takes to move on. It takes minutes.
import { setTimeout as sleep } from 'node:timers/promises';
import { createDb } from '../../dist/esm/db/index.js';
import { createPostgresEngine } from '../../dist/esm/workflow/db/index.js';
import { startPostgres } from '../support/postgres.mjs';
import { soak, startWorker } from '../workflow/fixtures/soak.mjs';

const server = await startPostgres();

async function takeOver() {
  const db = createDb({ url: server.url });
  const client = await createPostgresEngine({ db });
  let isHeld = false;
  const first = startWorker(server.url, { env: { HOLD: '1' }, onStep: () => (isHeld = true) });
  const execution = await client.start('hold');
  while (!isHeld) await sleep(10);
  await first.kill();
  const killedAt = Date.now();
  const second = startWorker(server.url, { onStep() {} });
  const seconds = ((await execution.result()) - killedAt) / 1000;
  await Promise.all([second.kill(), client.close()]);
  await db.close();
  return seconds;
}

try {
  const seed = Number(process.argv[2] ?? 1);
  const { orders, steps, repeats } = await soak(server, { kills: 100, seed });
  console.log(`  ${orders} executions and their ${steps} steps finished, with no signal lost`);
  console.log(`  ${repeats} interrupted steps were begun again, and none that was recorded`);
  console.log(
    `  a killed worker's task moved on in ${(await takeOver()).toFixed(1)} s, target 30 s`,
  );
} finally {
  await server.close();
}
