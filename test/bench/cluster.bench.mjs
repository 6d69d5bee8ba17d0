// A member reads the store, and sends bare messages that the manager answers, over one channel.
import { parentPort } from 'node:worker_threads';
import { ClusterMember, isClusterMember, Supervisor } from '../../dist/esm/cluster/index.js';
import { medianTimes } from './compare.mjs';

const READS = 1000;
const KEY = 'cooldown:80351110224678912';
const VALUE = 1_700_000_000_000;

function runMember() {
  const { ipc, store } = new ClusterMember();
  const channel = parentPort ?? process;
  const post = parentPort ? (m) => parentPort.postMessage(m) : (m) => process.send(m);
  let answer;
  channel.on('message', (message) => message.value && answer(message.value));
  const roundTrip = () =>
    new Promise((resolve) => {
      answer = resolve;
      post({ key: KEY });
    });
  const repeat = (read) => async () => {
    for (let i = 0; i < READS; i++) if ((await read()) !== VALUE) throw new Error('Wrong value');
  };
  ipc.handle('measure', () =>
    medianTimes([repeat(() => store.get(KEY)), repeat(roundTrip)], { runs: 41, warmups: 10 }),
  );
}

async function runManager(mode) {
  const manager = new Supervisor(import.meta.url, { mode, size: 1, requestTimeout: 120_000 });
  await manager.store.set(KEY, VALUE, { ttl: 600_000 });
  await manager.spawn();
  const { worker } = manager.members.get(0);
  const post = mode === 'worker' ? (m) => worker.postMessage(m) : (m) => worker.send(m);
  worker.on('message', (message) => message.key && post({ value: VALUE }));

  const [read, bare] = (await manager.ipc.request('measure')).map((ms) => (ms * 1000) / READS);
  const times = `${read.toFixed(1)} µs against ${bare.toFixed(1)} µs`;
  const verdict = `target at most 1.5x ${read <= 1.5 * bare ? 'met' : 'MISSED'}`;
  console.log(
    `  store read, ${mode}: costs ${(read / bare).toFixed(2)}x a bare round trip (${times}), ${verdict}`,
  );
  await manager.close();
}

if (isClusterMember()) runMember();
else for (const mode of ['process', 'worker']) await runManager(mode);
