import DataLoader from 'dataloader';
import lodash from 'lodash';
import pLimit from 'p-limit';
import PQueue from 'p-queue';
import pRetry from 'p-retry';
import { batch, debounce, limit, retry, TaskQueue } from '../../dist/esm/promise/index.js';
import { compare } from './compare.mjs';

const numbers = Array.from({ length: 20_000 }, (_, index) => index);

async function inTurn(call) {
  let total = 0;
  for (const n of numbers) total += await call(async () => n);
  return total;
}
const atOnce = (call) => Promise.all(numbers.map((n) => call(async () => n, n)));

await compare('retry that succeeds at once', {
  target: 1,
  ours: () => inTurn((task) => retry(task, { attempts: 5 })),
  peers: { 'p-retry': () => inTurn((task) => pRetry(task, { retries: 4 })) },
});

const withOne = (run) => (task) => run(task);
for (const [name, drive] of Object.entries({ 'at once': atOnce, 'in turn': inTurn })) {
  await compare(`limit, 20,000 tasks ${name}`, {
    target: 1,
    ours: () => drive(withOne(limit(8))),
    peers: { 'p-limit': () => drive(withOne(pLimit(8))) },
  });
}

for (const levels of [1, 5]) {
  const addTo = (queue) => (task, n) => queue.add(task, { priority: n % levels });
  await compare(`TaskQueue, 20,000 tasks of ${levels} priorities`, {
    target: 1.5,
    runs: 11,
    ours: () => atOnce(addTo(new TaskQueue({ concurrency: 8 }))),
    peers: { 'p-queue': () => atOnce(addTo(new PQueue({ concurrency: 8 }))) },
  });
}

function callOften(debounced) {
  for (let n = 0; n < 2e5; n++) debounced(n);
  return debounced.flush();
}
await compare('a debounced call', {
  target: 1,
  ours: () => callOften(debounce(Number, 1000)),
  peers: { lodash: () => callOften(lodash.debounce(Number, 1000)) },
});

const doubleAll = async (keys) => keys.map((key) => key * 2);
async function loadInGroups(load, size) {
  const values = [];
  for (let i = 0; i < numbers.length; i += size) {
    values.push(await Promise.all(numbers.slice(i, i + size).map((key) => load(key))));
  }
  return values;
}
// DataLoader's cache is what makes it ask for each key once, as `batch` does.
for (const size of [10, 1000]) {
  await compare(`batch, ${size} keys at a time`, {
    target: 1,
    ours: () => loadInGroups(batch(doubleAll), size),
    peers: {
      dataloader() {
        const loader = new DataLoader(doubleAll);
        return loadInGroups((key) => loader.load(key), size);
      },
    },
  });
}
