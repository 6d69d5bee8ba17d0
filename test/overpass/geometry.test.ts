import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toFeatureCollection } from 'sundrykit/network/overpass';
import { box, fileOf, idsOf, node, relation, way } from './helpers.js';

/** Node 100 + 10y + x stands at latitude y, longitude x. */
const GRID = Array.from({ length: 100 }, (_, i) => node(100 + i, Math.floor(i / 10), i % 10));
const square = (x, y, size) =>
  [0, size, 11 * size, 10 * size, 0].map((step) => 100 + 10 * y + x + step);
const area = (ring) =>
  ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0) / 2;
const featureOf = async (id, ...elements) =>
  (await (await fileOf([...GRID, ...elements])).get(id)).toGeoJSON();
const multipolygon = (lines) =>
  featureOf(
    'r1',
    ...lines.map((nodes, i) => way(i + 1, nodes)),
    relation(
      1,
      lines.map((_, i) => `w${i + 1}`),
      { type: 'multipolygon' },
    ),
  );
const areasOf = ({ geometry: { type, coordinates } }) =>
  (type === 'Polygon' ? [coordinates] : coordinates).map((rings) => rings.map(area));

test.each([
  [{ building: 'yes' }, 'Polygon'],
  [{ building: 'no' }, 'LineString'],
  [{ highway: 'primary', junction: 'roundabout' }, 'LineString'],
  [{ highway: 'pedestrian', area: 'yes' }, 'Polygon'],
  [{ leisure: 'park', area: 'no' }, 'LineString'],
  [{ natural: 'coastline' }, 'LineString'],
  [{ natural: 'water' }, 'Polygon'],
  [{ barrier: 'fence' }, 'LineString'],
  [{ railway: 'platform' }, 'Polygon'],
  [undefined, 'LineString'],
])('a closed way with %j is a %s', async (tags, type) => {
  expect((await featureOf('w1', way(1, square(0, 0, 1), tags))).geometry.type).toBe(type);
});

test('rings, holes and islands come out the same however their ways are cut, turned and ordered', async () => {
  const rings = [
    square(0, 0, 7),
    square(1, 1, 5),
    square(2, 2, 3),
    square(3, 3, 1),
    square(8, 8, 1),
  ];
  const choices = fc.array(fc.tuple(fc.boolean(), fc.boolean(), fc.nat()), {
    minLength: 20,
    maxLength: 20,
  });
  await fc.assert(
    fc.asyncProperty(choices, async (picks) => {
      const lines = rings.flatMap((ring, r) => {
        const cuts = [0, 1, 2, 3, 4].filter((i) => i % 4 === 0 || picks[4 * r + i][0]);
        return cuts.slice(1).map((end, i) => ring.slice(cuts[i], end + 1));
      });
      const mixed = lines
        .map((line, i) => [picks[i][2], picks[i][1] ? line.toReversed() : line])
        .sort(([a], [b]) => a - b);
      // Outer rings run counterclockwise, and holes clockwise.
      expect(areasOf(await multipolygon(mixed.map(([, line]) => line)))).toEqual([
        [49, -25],
        [9, -1],
        [1],
      ]);
    }),
    { numRuns: 50 },
  );
});

test('holes that share an edge become one', async () => {
  const feature = await multipolygon([square(0, 0, 5), square(1, 1, 1), square(2, 1, 1)]);
  expect(areasOf(feature)).toEqual([[25, -2]]);
});

test('a ring that was drawn twice counts once', async () => {
  const outer = square(0, 0, 5);
  const feature = await multipolygon([outer, outer.toReversed(), square(1, 1, 1)]);
  expect(areasOf(feature)).toEqual([[25, -1]]);
});

test('rings that touch stay apart', async () => {
  expect(
    areasOf(
      await multipolygon([
        [100, 102, 122, 123],
        [123, 133, 132, 122, 120, 100],
      ]),
    ),
  ).toEqual([[4], [1]]);
  expect(areasOf(await multipolygon([square(0, 0, 4), [102, 124, 142, 120, 102]]))).toEqual([
    [16, -8],
  ]);
});

test.each([
  [
    'a gap',
    [
      [100, 101, 111],
      [111, 110],
    ],
  ],
  ['a missing node', [[100, 101, 7, 111, 110, 100]]],
  ['a hole that is open', [square(0, 0, 5), [111, 112, 122]]],
])('a multipolygon with %s gives its lines, marked', async (_, lines) => {
  expect(await multipolygon(lines)).toMatchObject({
    properties: { '@incomplete': true },
    geometry: { type: 'MultiLineString' },
  });
});

test('no line is drawn across a missing node', async () => {
  const file = await fileOf([...GRID, way(1, [100, 101, 7, 108, 109]), way(2, [7, 8])]);
  const [broken, lost] = await file.get(['w1', 'w2']);
  expect(broken.toGeoJSON().geometry.coordinates).toEqual([
    [
      [0, 0],
      [1, 0],
    ],
    [
      [8, 0],
      [9, 0],
    ],
  ]);
  expect(await idsOf(file, 'way(-1,4,1,5)')).toEqual([]);
  expect([broken.intersects(box(-1, 4, 1, 5)), broken.intersects(box(0, 0, 1, 1))]).toEqual([
    undefined,
    true,
  ]);
  expect([lost.complete, lost.bounds, lost.toGeoJSON().geometry]).toEqual([false, undefined, null]);
});

test('relations that hold each other are drawn once', async () => {
  const feature = await featureOf(
    'r1',
    way(1, [100, 101]),
    relation(1, ['n105', 'r2']),
    relation(2, ['w1', 'r1']),
  );
  expect(feature.properties).toEqual({ '@id': 'relation/1' });
  expect(feature.geometry.geometries.map(({ type }) => type)).toEqual(['Point', 'LineString']);
});

test('an area is its outline, and a polygon may have holes', async () => {
  const file = await fileOf([...GRID, way(1, square(0, 0, 4), { landuse: 'grass' })]);
  expect(await idsOf(file, 'way', { bounds: box(1, 1, 2, 2) })).toEqual([]);
  const ring = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
    [low, low],
  ];
  const bounds = {
    type: 'Feature',
    geometry: { type: 'Polygon', coordinates: [ring(0.5, 3.5), ring(1.5, 3.2)] },
  };
  expect(await idsOf(file, 'node', { bounds })).toEqual(['n111', 'n112', 'n113', 'n121', 'n131']);
});

test("boxes may be those of OSM files, or Leaflet's after a trip around the world", async () => {
  const file = await fileOf(GRID);
  const leaflet = {
    getSouth: () => -100,
    getWest: () => 359.5,
    getNorth: () => 0.5,
    getEast: () => 360.5,
  };
  expect(await idsOf(file, 'node', { bounds: leaflet })).toEqual(['n100']);
  expect(
    await idsOf(file, 'node', { bounds: { minlat: 0, minlon: 0, maxlat: 0, maxlon: 0 } }),
  ).toEqual(['n100']);
});

test("changing a feature does not change the source's data", async () => {
  const file = await fileOf([
    {
      type: 'way',
      id: 1,
      geometry: [
        { lat: 1, lon: 2 },
        { lat: 3, lon: 4 },
      ],
    },
  ]);
  const objects = await file.query('way').toArray();
  toFeatureCollection(objects).features[0].geometry.coordinates[0].reverse();
  expect(objects[0].toGeoJSON().geometry.coordinates[0]).toEqual([2, 1]);
});

test('indexed answers equal a full scan', async () => {
  const degrees = (most) =>
    fc.oneof(
      fc.integer({ min: -3, max: 3 }),
      fc.integer({ min: -10 * most, max: 10 * most }).map((tenths) => tenths / 10),
    );
  const [lat, lon] = [degrees(90), degrees(180)];
  const place = fc.tuple(lat, lon).map((pair) => pair.join());
  const tags = fc.dictionary(
    fc.constantFrom('a', 'b', '__proto__'),
    fc.constantFrom('x', 'y', 'x;y'),
  );
  const list = (item, minLength, maxLength) =>
    fc.array(item, { minLength, maxLength, size: 'max' });
  const elements = fc
    .tuple(
      list(fc.tuple(lat, lon, tags), 150, 200),
      list(fc.tuple(list(fc.nat(200), 0, 4), tags), 5, 40),
      list(fc.tuple(list(fc.nat(40), 0, 3), tags), 0, 10),
    )
    .map(([nodes, ways, relations]) => [
      ...nodes.map((parts, i) => node(i, ...parts)),
      ...ways.map((parts, i) => way(i, ...parts)),
      ...relations.map(([ids, tags], i) =>
        relation(
          i,
          ids.map((id) => 'nwr'[id % 3] + id),
          tags,
        ),
      ),
    ]);
  const bounds = fc
    .tuple(lat, lon, lat, lon)
    .map(([a, west, b, east]) => box(Math.min(a, b), west, Math.max(a, b), east));
  const condition = fc.oneof(
    fc.constantFrom(
      '[a]',
      '[!a]',
      '[a=x]',
      '[b!=x]',
      '[b^y]',
      '[a~y]',
      '[a!~y]',
      '[b%X]',
      '[__proto__=y]',
      '[c]',
      '(id:1,2,2,7)',
    ),
    bounds.map((edges) => `(${Object.values(edges)})`),
    fc.tuple(fc.nat(5e6), list(place, 1, 3)).map((parts) => `(around:${parts})`),
    list(place, 3, 5).map((ring) => `(poly:"${ring.join().replaceAll(',', ' ')}")`),
  );
  const statement = fc
    .tuple(fc.constantFrom('node', 'way', 'rel', 'nwr'), list(condition, 0, 2))
    .map((parts) => parts.flat().join(''));
  const queries = list(fc.tuple(list(statement, 1, 2), fc.option(bounds, { freq: 2 })), 20, 20);
  let found = 0;
  await fc.assert(
    fc.asyncProperty(elements, queries, async (data, cases) => {
      const [indexed, scanned] = [await fileOf(data), await fileOf(data, { index: false })];
      for (const [statements, bounds] of cases) {
        const filter = `(${statements.join(';')};)`;
        const expected = await idsOf(scanned, filter, { bounds });
        expect(await idsOf(indexed, filter, { bounds })).toEqual(expected);
        found += expected.length;
      }
    }),
    { numRuns: 40 },
  );
  expect(found).toBeGreaterThan(1000);
});
