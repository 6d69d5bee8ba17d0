// A generated town of a million nodes, as OSM XML with the last edit on every object. It takes
// about two minutes; `node --expose-gc overpass.bench.mjs load` or `query` runs one half.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createRng } from '../../dist/esm/core/index.js';
import { loadOsm } from '../../dist/esm/overpass/index.js';
import { compare } from './compare.mjs';

const AMENITIES = ['cafe', 'bench', 'bank', 'school', 'bar'];

/** Houses of eight nodes, each with a named place and a bare node beside it. */
function* extract(nodeCount) {
  const rng = createRng('overpass');
  const below = (limit) => Math.floor(rng.float() * limit);
  function edit() {
    const [user, time] = [below(5000), new Date(1.3e12 + below(4e8) * 1000)];
    const timestamp = time.toISOString().replace('.000', '');
    return `version="${1 + below(9)}" timestamp="${timestamp}" changeset="${below(1e8)}" uid="${user}" user="mapper ${user}"`;
  }
  const side = Math.sqrt(nodeCount / 1e6) / 2;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n';
  for (const type of ['node', 'way']) {
    let text = '';
    for (let house = 0; house < nodeCount / 10; house++) {
      const first = 5e9 + house * 10;
      if (type === 'way') {
        const refs = [0, 1, 2, 3, 4, 5, 6, 7, 0].map((i) => `<nd ref="${first + i}"/>`).join('');
        text += `<way id="${house + 1}" ${edit()}>${refs}<tag k="building" v="yes"/><tag k="addr:housenumber" v="${below(200)}"/></way>\n`;
      }
      const [lat, lon] = [48 + rng.float() * side, 16 + rng.float() * side];
      for (let i = 0; type === 'node' && i < 10; i++) {
        const angle = (i * Math.PI) / 4.1;
        const place = `lat="${(lat + Math.sin(angle) / 1e4).toFixed(7)}" lon="${(lon + Math.cos(angle) / 1e4).toFixed(7)}"`;
        const tags = `><tag k="amenity" v="${AMENITIES[house % 5]}"/><tag k="name" v="Große Straße ${house}"/></node>`;
        text += `<node id="${first + i}" ${place} ${edit()}${i === 9 ? tags : '/>'}\n`;
      }
      if (text.length < 1e6) continue;
      yield text;
      text = '';
    }
    yield text;
  }
  yield '</osm>\n';
}

/** Runs in a process of its own, so that each load starts from an empty heap. */
async function measureLoad(path) {
  const start = performance.now();
  const file = await loadOsm(pathToFileURL(path));
  const ms = performance.now() - start;
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  console.log(JSON.stringify({ ms, held: heapUsed + arrayBuffers, rss, nodes: file.counts.node }));
}

function compareLoads(tenth, whole) {
  const script = fileURLToPath(import.meta.url);
  const load = (path) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', script, 'child', path]));
  const runs = [1, 2, 3].map(() => [load(tenth), load(whole)]);
  const [small, large] = [0, 1].map(
    (i) => runs.map((pair) => pair[i]).sort((a, b) => a.ms - b.ms)[1],
  );
  const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
  const verdict = (isMet) => (isMet ? 'met' : 'MISSED');
  const ratio = large.ms / small.ms;
  console.log(
    `  load ${large.nodes} nodes (${megabytes(statSync(whole).size)}): ${ratio.toFixed(1)}x a tenth (${Math.round(large.ms)} ms against ${Math.round(small.ms)} ms), target at most 12x ${verdict(ratio <= 12)}`,
  );
  console.log(
    `  memory once loaded: ${megabytes(large.held)} held, ${megabytes(large.rss)} resident, target 600 MB ${verdict(large.rss < 6e8)}`,
  );
}

async function compareQueries(path) {
  const indexed = await loadOsm(pathToFileURL(path));
  const scanned = await loadOsm(pathToFileURL(path), { index: false });
  const bounds = { south: 48.25, west: 16.25, north: 48.255, east: 16.255 };
  for (const [filter, options, target] of [
    ['nwr', { bounds }, 100],
    ['node', { bounds }, 100],
    ['nwr[name="Große Straße 777"]'],
  ]) {
    const run = (file) => async () =>
      (await file.query(filter, options).toArray()).map(({ id }) => id);
    const name = `${filter}${options ? ' in a small box' : ''}, ${(await run(indexed)()).length} found`;
    await compare(name, {
      ours: run(indexed),
      peers: { 'a full scan': run(scanned) },
      target,
      warmups: 10,
    });
  }
}

const [part, path] = process.argv.slice(2);
if (part === 'child') await measureLoad(path);
else {
  const folder = mkdtempSync(join(tmpdir(), 'overpass-'));
  const [tenth, whole] = [join(folder, 'tenth.osm'), join(folder, 'whole.osm')];
  try {
    await writeFile(tenth, extract(1e5));
    await writeFile(whole, extract(1e6));
    if (part !== 'query') compareLoads(tenth, whole);
    if (part !== 'load') await compareQueries(whole);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
