import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { createOverpass, OsmProperties } from 'sundrykit/network/overpass';
import { sundryError } from '../support/errors.js';
import { box, fileOf, idsOf } from './helpers.js';
import { connect, TOWN } from './town.js';

const CAFES = 'node[amenity=cafe]';
const sample = readFileSync(new URL('samples/cache-v1.json', import.meta.url));
afterEach(() => vi.useRealTimers());

test('a repeated or narrower query makes no request', async () => {
  const { osm, requests } = await connect();
  const file = await fileOf(TOWN);
  const bounds = box(0, 0, 5, 5);
  await Promise.all([idsOf(osm, 'nwr[amenity]', { bounds }), idsOf(osm, CAFES, { bounds })]);
  for (const [filter, options] of [
    ['nwr["amenity"]', { bounds }],
    ['nwr[amenity]', { bounds: box(1, 1, 2, 2) }],
    ['node[name~"2$"][amenity=cafe]', { bounds }],
    ['(node[amenity=bar](if:id()<120);way[amenity];)', { bounds }],
    ['node[amenity](1,1,3,3)'],
    ['node[amenity](around:120000,2,2)'],
    ['node[amenity](poly:"1 1 1 4 4 1")'],
  ]) {
    const expected = await idsOf(file, filter, options);
    expect(expected).not.toEqual([]);
    expect(await idsOf(osm, filter, options)).toEqual(expected);
  }
  await osm.get('n111');
  expect(requests).toHaveLength(1);
});

test('an overlapping query fetches only what is new, and the two then cover a third', async () => {
  const { osm, requests } = await connect();
  await idsOf(osm, 'node', { bounds: box(0, 0, 1.5, 1.5) });
  expect(await idsOf(osm, 'node', { bounds: box(0, 0.5, 1.5, 2.5) })).toEqual([
    'n101',
    'n111',
    'n102',
    'n112',
  ]);
  expect(requests[1]).toMatchObject({
    query: expect.stringContaining('node(0,1.5,1.5,2.5)'),
    sent: ['n102', 'n112'],
  });
  expect(await idsOf(osm, 'node', { bounds: box(0, 0, 0.5, 2.5), sort: 'id' })).toEqual([
    'n100',
    'n101',
    'n102',
  ]);
  expect(requests).toHaveLength(2);
});

test('without geometry, only the ways across the edge of a narrower box are fetched', async () => {
  const { osm, requests } = await connect();
  const properties = OsmProperties.TAGS;
  await idsOf(osm, 'way', { bounds: box(0, 0, 9, 9), properties });
  expect(await idsOf(osm, 'way', { bounds: box(0, 7, 2, 9), properties })).toEqual(['w5']);
  expect(requests.slice(1).map(({ sent }) => sent)).toEqual([['w1']]);
});

test('any run of queries gives what the file does, however small the cache', async () => {
  const { server } = await connect();
  const file = await fileOf(TOWN);
  const edge = fc.integer({ min: -1, max: 19 }).map((half) => half / 2);
  const bounds = fc
    .tuple(edge, edge, edge, edge)
    .map(([a, b, c, d]) => box(Math.min(a, b), Math.min(c, d), Math.max(a, b), Math.max(c, d)));
  const step = fc.record({
    filter: fc.constantFrom(
      'nwr',
      'nwr[amenity]',
      CAFES,
      'way',
      'way[highway]',
      '(way;node[amenity=bar];)',
      'relation[type=route]',
    ),
    bounds: fc.option(bounds, { freq: 12 }),
    properties: fc.constantFrom(0, 1, 61, 61, 63),
    limit: fc.constantFrom(Infinity, Infinity, 3),
    cache: fc.constantFrom(true, true, true, false),
  });
  const limits = fc.record({
    maxObjects: fc.constantFrom(5, 50, 1000),
    maxAreas: fc.constantFrom(2, 100),
    pageSize: fc.constantFrom(20, 1000),
  });
  await fc.assert(
    fc.asyncProperty(
      limits,
      fc.array(step, { minLength: 6 }),
      fc.boolean(),
      async (options, steps, isAtOnce) => {
        const osm = createOverpass({ url: server.url, gap: 0, ...options });
        async function check({ filter, ...query }) {
          const expected = await idsOf(file, filter, { bounds: query.bounds });
          const found = await idsOf(osm, filter, query);
          expect(found).toHaveLength(Math.min(expected.length, query.limit));
          expect(new Set(found).size).toBe(found.length);
          expect(expected).toEqual(expect.arrayContaining(found));
          expect(osm.cacheSize.objects).toBeLessThanOrEqual(options.maxObjects);
          expect(osm.cacheSize.areas).toBeLessThanOrEqual(options.maxAreas);
        }
        if (isAtOnce) await Promise.all(steps.map(check));
        else for (const each of steps) await check(each);
      },
    ),
    { numRuns: 40 },
  );
});

test('the cache forgets on demand, and with age', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { osm, requests } = await connect({ maxAge: 1000 });
  async function sentFor(options = {}) {
    requests.length = 0;
    expect(await idsOf(osm, CAFES, { bounds: box(0, 0, 0.5, 2), ...options })).toEqual([
      'n100',
      'n102',
    ]);
    return requests.flatMap(({ sent }) => sent).length;
  }
  expect([await sentFor(), await sentFor(), await sentFor({ cache: false })]).toEqual([2, 0, 2]);
  osm.removeFromCache('n100');
  expect(await sentFor()).toBe(1);
  osm.clearCache('way');
  expect(await sentFor()).toBe(0);
  osm.clearCache('node[amenity]');
  expect(await sentFor()).toBe(2);
  vi.advanceTimersByTime(1000);
  expect(await sentFor()).toBe(2);
  osm.clearCache();
  expect(osm.cacheSize).toEqual({ objects: 0, areas: 0 });
});

test('a saved cache answers in a new client', async () => {
  const { osm, server, requests } = await connect();
  const features = async (source) =>
    (await source.query('nwr', { bounds: box(0, 0, 3, 3), properties: 63 }).toArray()).map((each) =>
      each.toGeoJSON(),
    );
  const before = await features(osm);
  const next = createOverpass({ url: server.url });
  next.restoreCache(osm.saveCache());
  expect(await features(next)).toEqual(before);
  expect(requests).toHaveLength(1);
});

test('the sample of version 1 opens whole', async () => {
  const { osm, requests } = await connect();
  osm.restoreCache(sample);
  expect(JSON.parse(osm.saveCache())).toEqual(JSON.parse(sample));
  expect(await idsOf(osm, CAFES, { bounds: box(0, 0, 0.5, 2) })).toEqual(['n100', 'n102']);
  const [road, route, missing] = await osm.get(['w5', 'r3', 'n5']);
  expect([road.meta.user, road.complete, route.complete, missing]).toEqual([
    'Ann',
    true,
    true,
    null,
  ]);
  expect(requests).toEqual([]);
  expect(await idsOf(osm, 'way[highway]')).toEqual(['w1', 'w5']);
  expect(requests.map(({ sent }) => sent)).toEqual([['w5']]);
});

test.each([
  [(text) => text.slice(0, -20), 'cut short'],
  [() => '{"elements":[]}', 'not a saved Overpass cache'],
  [(text) => text.replace('"version": 1', '"version": 2'), 'version 2'],
  [(text) => text.replace('"lat": 0', '"lat": 99'), 'objects[0] is damaged: lat'],
  [(text) => text.replace('"filter": "node', '"filter": "nod'), 'areas[0] is damaged'],
])('a damaged cache is refused, and the one in use is kept (%#)', async (damage, message) => {
  const { osm } = await connect();
  await osm.get('n1');
  expect(() => osm.restoreCache(damage(`${sample}`))).toThrow(
    sundryError('ERR_INVALID_CACHE', message),
  );
  expect(osm.getCached('n1').title()).toBe('Café Föö');
});
