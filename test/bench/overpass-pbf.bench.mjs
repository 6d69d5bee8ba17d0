// Loads a generated PBF of 400,000 nodes and 40,000 ways, with the last edit on every object.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createOSMStream } from 'osm-pbf-parser-node';
import { createRng } from '../../dist/esm/core/index.js';
import { loadOsm } from '../../dist/esm/overpass/index.js';
import { compare } from './compare.mjs';

// The tests' writer is plain JavaScript under a name that Node 20 does not import.
const writer = readFileSync(new URL('../overpass/pbf-writer.ts', import.meta.url), 'base64');
const { block, deltas, packed } = await import(`data:text/javascript;base64,${writer}`);

const PER_BLOCK = 8000;
const rng = createRng('overpass');
const below = (limit) => Math.floor(rng.float() * limit);
const column = (make) => Array.from({ length: PER_BLOCK }, (_, i) => make(i));
const users = Array.from({ length: 200 }, (_, i) => `mapper ${i}`);
const strings = { 1: ['', 'amenity', 'cafe', 'building', 'yes', ...users] };

function nodeBlock(first) {
  const uids = column(() => below(users.length));
  const dense = {
    1: deltas(column((i) => first + i)),
    5: {
      1: packed(column(() => 1 + below(9))),
      2: deltas(column(() => 1.3e9 + below(4e8))),
      3: deltas(column(() => 1 + below(1e8))),
      4: deltas(uids.map((uid) => uid + 1)),
      5: deltas(uids.map((uid) => uid + 5)),
    },
    8: deltas(column(() => 48e7 + below(1e5))),
    9: deltas(column(() => 16e7 + below(1e5))),
    10: packed(column((i) => (i % 10 ? [0] : [1, 2, 0])).flat()),
  };
  return block('OSMData', { 1: strings, 2: { 2: dense } });
}

function wayBlock(first) {
  const ways = column((i) => ({
    1: first + i + 1,
    2: packed([3]),
    3: packed([4]),
    4: { 1: 1, 2: 1.3e9 + below(4e8), 3: 1 + below(1e8), 4: 1, 5: 5 },
    8: deltas([0, 1, 2, 3, 4, 5, 6, 7, 0].map((corner) => 5e9 + (first + i) * 10 + corner)),
  }));
  return block('OSMData', { 1: strings, 2: { 3: ways } });
}

const folder = mkdtempSync(join(tmpdir(), 'overpass-'));
const path = join(folder, 'town.osm.pbf');
try {
  const blocks = [
    block('OSMHeader', { 4: ['OsmSchema-V0.6', 'DenseNodes'] }),
    ...Array.from({ length: 50 }, (_, i) => nodeBlock(5e9 + i * PER_BLOCK)),
    ...Array.from({ length: 5 }, (_, i) => wayBlock(i * PER_BLOCK)),
  ];
  writeFileSync(path, Buffer.concat(blocks));
  await compare('load a PBF', {
    async ours() {
      const { counts } = await loadOsm(pathToFileURL(path), { index: false });
      return counts.node + counts.way;
    },
    peers: {
      async 'osm-pbf-parser-node'() {
        const objects = [];
        for await (const item of createOSMStream(path, { withInfo: true })) {
          if (item.type) objects.push(item);
        }
        return objects.length;
      },
    },
    target: 1,
    runs: 5,
    warmups: 0,
  });
} finally {
  rmSync(folder, { recursive: true });
}
