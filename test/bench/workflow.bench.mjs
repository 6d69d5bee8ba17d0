// How time grows with the length of a history: ten times the events may take 12 times as long.
import { strictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createWorkflowEngine, replayWorkflow } from '../../dist/esm/workflow/index.js';
import { medianTimes } from './compare.mjs';

const TARGET = 12;
const activities = { increment: (n) => n + 1 };

async function chain(steps, { activity }) {
  let count = 0;
  while (count < steps) count = await activity('increment', count);
  return count;
}

async function fanOut(steps, { activity }) {
  const calls = Array.from({ length: steps }, (_, i) => activity('increment', i));
  return (await Promise.all(calls)).at(-1);
}

const EVENTS_PER_STEP = new Map([
  [chain, 6],
  [fanOut, 3],
]);

async function runLocally(main, events, { onDisk = false, keepHistory = false } = {}) {
  const steps = Math.round((events - 5) / EVENTS_PER_STEP.get(main));
  const journal = onDisk ? mkdtempSync(join(tmpdir(), 'workflow-bench-')) : undefined;
  const engine = createWorkflowEngine({ workflows: { main }, activities, journal });
  const execution = await engine.start('main', steps);
  strictEqual(await execution.result(), steps);
  const history = keepHistory && (await execution.history());
  await engine.close();
  if (journal) rmSync(journal, { recursive: true });
  return history;
}

async function report(name, jobFor, options) {
  const [short, long] = await medianTimes([await jobFor(1000), await jobFor(10_000)], options);
  const verdict = `target ${TARGET}x or less ${long / short <= TARGET ? 'met' : 'MISSED'}`;
  const times = `${long.toFixed(2)} ms for 10,000 events, ${short.toFixed(2)} ms for 1,000`;
  console.log(`  ${name}: ${(long / short).toFixed(2)}x (${times}), ${verdict}`);
}

const options = { runs: 41, warmups: 10 };
for (const main of [chain, fanOut]) {
  const replay = async (events) => {
    const history = await runLocally(main, events, { keepHistory: true });
    strictEqual(Math.round(history.events.length / 100), events / 100);
    return () => replayWorkflow(main, history);
  };
  await report(`replay, ${main.name}`, replay, options);
  await report(`run in memory, ${main.name}`, (events) => () => runLocally(main, events), options);
}
const onDisk = (events) => () => runLocally(chain, events, { onDisk: true });
await report('run with a synced journal, chain', onDisk, { runs: 7, warmups: 1 });
