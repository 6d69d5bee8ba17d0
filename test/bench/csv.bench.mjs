import { deepStrictEqual } from 'node:assert';
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { inferSchema, initParser } from 'udsv';
import { createRng } from '../../dist/esm/core/index.js';
import * as csv from '../../dist/esm/data/csv/index.js';
import { compare } from './compare.mjs';

const rng = createRng('csv');
const pick = (items) => items[rng.int(0, items.length - 1)];

function rowsOf(count, cities, notes) {
  return Array.from({ length: count }, (_, id) => ({
    id: `${id}`,
    name: `${pick(['Ann', 'Robert', 'Priya', 'Wei'])} ${pick(['Lee', 'Okafor', 'Nowak'])}`,
    email: `user${rng.int(0, 1e6)}@example.com`,
    city: pick(cities),
    amount: (rng.float() * 1e4).toFixed(2),
    count: `${rng.int(0, 99)}`,
    day: new Date(rng.int(0, 20_000) * 864e5).toISOString().slice(0, 10),
    note: pick(notes),
  }));
}

const decode = (bytes) => new TextDecoder().decode(bytes);
const papa = (bytes, options) => Papa.parse(decode(bytes), { header: true, ...options }).data;
function udsv(bytes) {
  const text = decode(bytes);
  return initParser(inferSchema(text)).stringObjs(text);
}
const agree = (ours, theirs) =>
  deepStrictEqual([ours.length, ours[0], ours.at(-1)], [theirs.length, theirs[0], theirs.at(-1)]);

const FILES = {
  plain: () => rowsOf(129_000, ['Leeds', 'Lagos', 'New York'], ['', 'call back on Monday', 'paid']),
  'with quotes and accents': () =>
    rowsOf(121_000, ['Köln', 'Łódź', 'Troy, NY'], ['', 'said "maybe", twice', 'two\nlines']),
};

for (const [name, makeRows] of Object.entries(FILES)) {
  const bytes = Buffer.from(Papa.unparse(makeRows()));
  await compare(`${(bytes.length / 1e6).toFixed(1)} MB to objects, ${name}`, {
    ours: () => csv.parseCsv(bytes).rows,
    peers: { 'Papa Parse': () => papa(bytes), uDSV: () => udsv(bytes) },
    agree,
    runs: 11,
  });
}

const small = Buffer.from(Papa.unparse(rowsOf(100, ['Köln', 'Troy, NY'], ['', 'paid'])));
await compare('100 rows to objects', {
  ours: () => csv.parseCsv(small).rows,
  peers: { 'Papa Parse': () => papa(small), uDSV: () => udsv(small) },
  runs: 201,
  warmups: 50,
});

const rows = rowsOf(50_000, ['Köln', 'Troy, NY'], ['', 'paid']);
const bytes = Buffer.from(Papa.unparse(rows));
await compare('50,000 rows with types', {
  ours: () => csv.parseCsv(bytes, { inferTypes: true }).rows,
  peers: { 'Papa Parse': () => papa(bytes, { dynamicTyping: true }) },
  agree: (ours, theirs) => deepStrictEqual(ours.at(-1).amount, theirs.at(-1).amount),
  runs: 7,
});
await compare('Writing 50,000 rows', {
  ours: () => csv.formatCsv(rows),
  peers: { 'Papa Parse': () => `${Papa.unparse(rows, { escapeFormulae: true })}\r\n` },
  runs: 7,
});

function* manyRows() {
  for (let round = 0; round < 20; round++) yield* rows;
}
const heaps = [];
let count = 0;
for await (const batch of csv.parseCsvStream(csv.formatCsvStream(manyRows())).batches()) {
  if ((count += batch.length) < (heaps.length + 1) * 250_000) continue;
  globalThis.gc();
  heaps.push((process.memoryUsage().heapUsed / 1e6).toFixed(0));
}
console.log(`  ${count} rows written and read as streams: heaps of ${heaps.join(', ')} MB`);

const shared = new URL('../../../shared/data/messy/csv.json.gz', import.meta.url);
if (existsSync(shared)) {
  const files = JSON.parse(gunzipSync(readFileSync(shared))).cases.filter(({ rows }) => !rows);
  const right = (detect) =>
    files.filter((file) => detect(Buffer.from(file.bytes, 'base64')) === file.delimiter).length;
  const ours = right((file) => csv.parseCsv(file).dialect.delimiter);
  const theirs = right((file) => Papa.parse(decode(file), { skipEmptyLines: true }).meta.delimiter);
  console.log(`  The right delimiter, of ${files.length} files: ${ours}; Papa Parse ${theirs}`);
} else {
  console.log('  Skipped, because ../shared is absent: delimiters of public files');
}
