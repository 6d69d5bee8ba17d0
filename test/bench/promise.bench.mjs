import Bluebird from 'bluebird';
import pMap from 'p-map';
import Zousan from 'zousan';
import { Future, map, mapStream } from '../../dist/esm/promise/index.js';
import { compare } from './compare.mjs';

const items = Array.from({ length: 1e5 }, (_, index) => index);
const double = async (n) => n * 2;
const options = { concurrency: 16 };

await compare('map, 1e5 items, concurrency 16', {
  target: 3,
  ours: () => map(items, double, options),
  peers: {
    'p-map': () => pMap(items, double, options),
    bluebird: () => Bluebird.map(items, double, options),
  },
});

const increment = (n) => n + 1;

async function runChains(Class, { chains, links, sharesHandler }) {
  let total = 0;
  for (let chain = 0; chain < chains; chain++) {
    let promise = Class.resolve(0);
    for (let link = 0; link < links; link++) {
      promise = promise.then(sharesHandler ? increment : (n) => n + 1);
    }
    total += await promise;
  }
  return total;
}

const shapes = {
  'a chain of 1e5 links with one handler': { chains: 1, links: 1e5, sharesHandler: true },
  'a chain of 1e5 links with a closure each': { chains: 1, links: 1e5 },
  '100 chains of 1,000 links with a closure each': { chains: 100, links: 1000 },
  '1e4 chains of 10 links with a closure each': { chains: 1e4, links: 10 },
};

// A future wraps a native promise, so the native ratio is the most that it could reach.
for (const Class of [Future, Promise]) {
  for (const [name, shape] of Object.entries(shapes)) {
    await compare(`${Class.name}, ${name}`, {
      ours: () => runChains(Class, shape),
      peers: { zousan: () => runChains(Zousan, shape) },
    });
  }
}

function* count(total) {
  for (let n = 0; n < total; n++) yield n;
}

const heaps = [];
for await (const doubled of mapStream(count(5e6), double, options)) {
  if (doubled % 2e6 !== 2e6 - 2) continue;
  globalThis.gc();
  heaps.push((process.memoryUsage().heapUsed / 1e6).toFixed(2));
}
console.log(`  mapStream, heap after each million items: ${heaps.join(', ')} MB`);
