// Values go to two threads and come back. Each pool has a process of its own, since in a shared one
// each would pay for the garbage of the one before it.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Piscina } from 'piscina';
import { Tinypool } from 'tinypool';
import { Supervisor, WorkerPool } from '../../dist/esm/cluster/index.js';
import { medianTimes } from './compare.mjs';
import { times } from './inputs.mjs';

const filename = new URL('pool-tasks.mjs', import.meta.url).href;
const runnerOf = (pool) => (value) => pool.run(value);

const POOLS = {
  piscina: () => runnerOf(new Piscina({ filename, minThreads: 2, maxThreads: 2 })),
  tinypool: () => runnerOf(new Tinypool({ filename, minThreads: 2, maxThreads: 2 })),
  WorkerPool: () => new WorkerPool(filename, { size: 2 }).call.default,
  'WorkerPool with copy: false': () =>
    new WorkerPool(filename, { size: 2 }).with({ copy: false }).default,
  'ipc.request'() {
    const manager = new Supervisor(filename, { size: 2, mode: 'worker', env: { ROLE: 'member' } });
    void manager.spawn();
    return (value) => manager.ipc.request('echo', value);
  },
};

const row = (id) => ({ id, name: `Customer ${id}`, score: id / 7, active: id % 2 === 0 });
const CASES = [
  ['tiny tasks', 4000, { a: 1, b: 2 }],
  ['2,000 rows', 30, times(2000, row)],
  ['8 MB', 6, new Float64Array(1_000_000).fill(1)],
];

async function measure(run) {
  const medians = [];
  for (const [, count, value] of CASES) {
    deepStrictEqual(await run(value), value);
    const job = () => Promise.all(times(count, () => run(value)));
    medians.push(...(await medianTimes([job], { runs: 15 })));
  }
  return medians;
}

function compareAll() {
  const inOwnProcess = (name) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name]));
  const [piscina, tinypool] = ['piscina', 'tinypool'].map(inOwnProcess);
  for (const name of Object.keys(POOLS).slice(2)) {
    for (const [i, ours] of inOwnProcess(name).entries()) {
      const ratio = (Math.min(piscina[i], tinypool[i]) / ours).toFixed(2);
      const all = [ours, piscina[i], tinypool[i]].map((ms) => ms.toFixed(0));
      const detail = `${all[0]} ms against piscina's ${all[1]} and tinypool's ${all[2]}`;
      console.log(`  ${CASES[i][0]}, ${name}: ${ratio}x the faster peer (${detail}), target 1x`);
    }
  }
}

const make = POOLS[process.argv[2]];
if (make) console.log(JSON.stringify(await measure(make())));
else compareAll();
process.exit();
