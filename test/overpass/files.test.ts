import { createReadStream, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadOsm, toOsmJson, toOsmXml } from 'sundrykit/network/overpass';
import { serveFolder } from '../support/browser.js';
import { sundryError } from '../support/errors.js';
import { fileOf, idsOf, node, relation, way } from './helpers.js';
import { block, deltas, packed, zigzag } from './pbf-writer.js';

const sample = (name) => new URL(`samples/${name}`, import.meta.url);
const XML = readFileSync(sample('street.osm'), 'utf8');
const META = { timestamp: '2020-01-02T03:04:05Z', version: 3, changeset: 4, user: 'Zoë', uid: 5 };
const ELEMENTS = [
  node(-2, -0.5, -0.25),
  { ...node(9_000_000_000, 48.2000001, 16.3, { name: 'Café "Süß" & Söhne' }), ...META },
  way(-7, [-2, 9_000_000_000], { highway: 'path' }),
  relation(8, ['w-7 forward', 'n1']),
];
const JSON_TEXT = JSON.stringify({ version: 0.6, elements: ELEMENTS }, null, 1);
const strings = { 1: ['', 'name', 'Café "Süß" & Söhne', 'Zoë', 'highway', 'path', 'forward'] };
const header = block('OSMHeader', { 4: ['OsmSchema-V0.6', 'DenseNodes'] });
const rest = [
  { 3: { 1: -7, 2: packed([4]), 3: packed([5]), 8: deltas([-2, 9e9]) } },
  { 4: { 1: 8, 8: packed([6, 0]), 9: deltas([-7, 1]), 10: [1, 0] } },
];
const dense = {
  1: deltas([-2, 9e9]),
  5: {
    1: packed([-1, 3]),
    2: deltas([0, 1577934245]),
    3: deltas([0, 4]),
    4: deltas([0, 5]),
    5: deltas([0, 3]),
  },
  8: deltas([-5e6, 482000001]),
  9: deltas([-25e5, 163e6]),
  10: packed([0, 1, 2, 0]),
};
const PBF = Buffer.concat([header, block('OSMData', { 1: strings, 2: [{ 2: dense }, ...rest] })]);
const plainNodes = [
  { 1: zigzag(-2), 8: zigzag(-15e7), 9: zigzag(-25e6) },
  {
    1: zigzag(9e9),
    2: 1,
    3: 2,
    4: { 1: 3, 2: 1577934245000, 3: 4, 4: 5, 5: 3 },
    8: zigzag(4720000010),
    9: zigzag(163e7),
  },
];
const PLAIN_PBF = Buffer.concat([
  header,
  block('Other', {}),
  block('OSMData', { 1: strings, 2: [{ 1: plainNodes }, ...rest], 17: 10, 18: 1, 19: 1e9 }, 1),
]);

const contentOf = async (input, options?) =>
  toOsmJson(await (await loadOsm(input, options)).query('nwr').toArray()).elements;
const FORMS = {
  XML: Buffer.from(XML),
  JSON: Buffer.from(JSON_TEXT),
  PBF,
  'PBF without dense nodes or zlib': PLAIN_PBF,
  gzip: gzipSync(XML),
  'gzip of PBF': gzipSync(PBF),
  'bzip2 in two streams': readFileSync(sample('street.osm.bz2')),
  'UTF-16 JSON': iconv.encode(JSON_TEXT, 'utf16'),
  'UTF-16 XML with CRLF': iconv.encode(XML.replaceAll('\n', '\r\n'), 'utf16'),
  'Latin-1 XML': iconv.encode(XML.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
};

describe.each(Object.entries(FORMS))('%s', (_, bytes) => {
  test('gives the same objects in chunks of any size', async () => {
    for (const size of [1, 7, bytes.length]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      expect(await contentOf(chunks)).toEqual(ELEMENTS);
    }
  });

  test('cut short, it is refused', async () => {
    await expect(loadOsm(bytes.subarray(0, -12))).rejects.toMatchObject({
      code: expect.stringMatching(/^ERR_INVALID_/),
    });
  });

  test('with a damaged byte, it loads or fails with one of our errors', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
        await contentOf(Uint8Array.from(bytes).with(at, byte)).catch((error) =>
          expect(error.code).toMatch(/^ERR_(INVALID_|LIMIT_|UNKNOWN_ENCODING)/),
        );
      }),
      { numRuns: 60 },
    );
  });
});

test('every kind of input', async () => {
  const server = await serveFolder(fileURLToPath(sample('')));
  onTestFinished(server.close);
  const url = new URL(`${server.url}/street.osm.bz2`);
  const latin = XML.replace('UTF-8', 'ISO-8859-1');
  for (const input of [
    XML,
    `\ufeff\n${latin}`,
    new Blob([PBF]),
    sample('street.osm'),
    createReadStream(sample('street.osm'), 'utf8'),
    url,
    await fetch(url),
  ]) {
    expect(await contentOf(input)).toEqual(ELEMENTS);
  }
  await expect(loadOsm(new URL('none', url))).rejects.toMatchObject({ httpStatus: 404 });
  await expect(loadOsm(await fetch(new URL('none', url)))).rejects.toMatchObject({
    httpStatus: 404,
  });
  await expect(loadOsm(sample('none'))).rejects.toMatchObject({
    code: 'ERR_FILE_ACCESS',
    status: 'NOT_FOUND',
  });
});

test.each([
  [' \n', 'the input is empty'],
  ['maps/town.osm.pbf', 'as a URL object'],
  ['<osmChange/>', 'a list of changes'],
  ['<gpx/>', 'not OSM XML'],
  [
    '<osm>\n<node id="1" lat="48,2" lon="16"/></osm>',
    'lat must be a number from -90 to 90, got "48,2", at line 2',
  ],
  ['<osm><way id="x"/></osm>', 'id must be a whole number'],
  ['{"type":"FeatureCollection","features":[]}', 'GeoJSON'],
  ['{"elements":[\n{"type":"node","id":1},\n]}', 'line 3'],
  ['{"elements":[{"type":"way","id":1,"nodes":5}]}', 'nodes must be a list'],
  ['{"elements":[{"type":"nod","id":1,"lat":1,"lon":1}]}', 'type must be node, way or relation'],
  ['{"elements":[]}{"elements":[]}', 'malformed'],
  ['PK\x03\x04', 'ZIP'],
  [gzipSync(gzipSync(gzipSync(gzipSync(XML)))), 'packed more than 3 times'],
  [block('OSMHeader', { 4: 'Future' }), '"Future"'],
  [Buffer.concat([header, block('OSMData', {}, 7)]), 'Zstandard'],
])('refuses input %# with its cause', async (input, message) => {
  await expect(loadOsm(input)).rejects.toEqual(sundryError('ERR_INVALID_OSM', message));
});

test.each([
  ['maxObjects', 3, XML],
  ['maxBytes', 5000, gzipSync(`<osm>${' '.repeat(1e6)}</osm>`)],
  ['maxBlockSize', 100, JSON_TEXT],
  ['maxBlockSize', 500, Buffer.concat([header, block('OSMData', { 1: { 1: 'a'.repeat(1e4) } })])],
])('%s is a limit', async (option, limit, input) => {
  await expect(loadOsm(input, { [option]: limit })).rejects.toEqual(
    sundryError('ERR_LIMIT_EXCEEDED', option),
  );
});

test("progress, an abort and the source's own error pass through, and the source is closed", async () => {
  const steps = [];
  await loadOsm(PBF, { onProgress: (step) => steps.push(step) });
  expect(steps.at(-1)).toEqual({ done: PBF.length, total: PBF.length });

  const controller = new AbortController();
  let isClosed = false;
  const stalled = new ReadableStream({
    start: (stream) => stream.enqueue(FORMS.gzip.subarray(0, 40)),
    cancel: () => void (isClosed = true),
  });
  await expect(
    loadOsm(stalled, { signal: controller.signal, onProgress: () => controller.abort('enough') }),
  ).rejects.toBe('enough');
  await expect.poll(() => isClosed).toBe(true);

  const failure = new Error('disk');
  async function* failing() {
    yield FORMS.gzip.subarray(0, 40);
    throw failure;
  }
  await expect(loadOsm(failing())).rejects.toBe(failure);
});

test('repeats are merged, later versions win, and other elements are passed over', async () => {
  const elements = [
    node(1, 1, 1, { kept: 'yes' }),
    { type: 'count', id: 0, tags: { total: '1' } },
    node(1, 1, 1),
    { ...node(2, 5, 5), version: 2 },
    { ...node(2, 2, 2, { old: 'yes' }), version: 1 },
    { ...node(3, 3, 3), version: 1 },
    { type: 'node', id: 3, version: 2, visible: false },
  ];
  expect(await contentOf(JSON.stringify({ elements }))).toEqual([elements[0], elements[3]]);
});

test('objects know their members, parents and title', async () => {
  const file = await loadOsm(XML);
  const [path, cafe, deleted] = await file.get(['w-7', 'node/9000000000', 'n1'], { members: true });
  expect([path.title(), cafe.title(), cafe.meta, deleted]).toEqual([
    'w-7',
    'Café "Süß" & Söhne',
    META,
    null,
  ]);
  expect(path.members.map(({ object }) => object.center.lat)).toEqual([-0.5, 48.2000001]);
  expect(path.memberOf).toEqual([{ id: 'r8', type: 'relation', role: 'forward', sequence: 0 }]);
  expect(file.info).toEqual({
    generator: 'JOSM',
    bounds: { south: -1, west: -1, north: 49, east: 17 },
  });
  expect(await idsOf(file, 'nwr', { sort: (a, b) => a.osmId - b.osmId, limit: 2 })).toEqual([
    'w-7',
    'n-2',
  ]);
  expect(toOsmJson([path]).elements).toEqual(ELEMENTS.slice(0, 3));
  expect(toOsmJson([path], { members: false }).elements).toEqual([ELEMENTS[2]]);
});

test('any tags survive both exports', async () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('__proto__', '<&"\'>\n\t\r', '\\"],{', 'elements'),
  );
  await fc.assert(
    fc.asyncProperty(fc.dictionary(text, text, { minKeys: 1 }), async (tags) => {
      const objects = await (await fileOf([node(1, 1e-7, 0, tags)])).query('node').toArray();
      for (const written of [toOsmXml(objects), JSON.stringify(toOsmJson(objects))]) {
        expect(Object.entries((await contentOf(written))[0].tags)).toEqual(Object.entries(tags));
      }
    }),
  );
  const control = await (await fileOf([node(1, 0, 0, { a: '\0' })])).get(['n1']);
  expect(() => toOsmXml(control)).toThrow('control characters');
});
