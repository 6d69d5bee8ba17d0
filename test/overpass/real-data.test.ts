import { beforeAll, expect, test } from 'vitest';
import {
  loadOsm,
  printFilter,
  toOsmJson,
  toOsmXml,
  toOverpassQL,
} from 'sundrykit/network/overpass';
import { sundryError } from '../support/errors.js';
import { describeShared, sharedBytes, sharedFiles, sharedJson } from '../support/shared.js';

const load = (name, options?) => loadOsm(sharedBytes(`data/osm/${name}`), options);
const all = (source, filter = 'nwr') => source.query(filter).toArray();
const idsOf = async (source, filter) => (await all(source, filter)).map(({ id }) => id);
const contentOf = async (source) => toOsmJson(await all(source)).elements;

describeShared('the answers of the Overpass engine', () => {
  let indexed;
  let scanned;
  beforeAll(async () => {
    indexed = await load('data.osm.bz2');
    scanned = await load('data.osm.bz2', { index: false });
  });

  test('the extract has the objects that the engine counted', () => {
    expect(indexed.counts).toEqual({ node: 13086, way: 1410, relation: 153 });
  });

  test.each(sharedJson('vectors/overpass.json').cases)('$query', async ({ query, out }) => {
    expect(await idsOf(indexed, query)).toEqual(out);
    expect(await idsOf(scanned, printFilter(query))).toEqual(out);
    expect(await idsOf(indexed, toOverpassQL(query))).toEqual(out);
  });

  test('both exports read back to the same objects', async () => {
    const objects = await all(indexed);
    const json = toOsmJson(objects);
    expect(await contentOf(await loadOsm(toOsmXml(objects)))).toEqual(json.elements);
    expect(await contentOf(await loadOsm(JSON.stringify(json)))).toEqual(json.elements);
  });
});

describeShared('real files', () => {
  const refused = {
    'invalid.osm': sundryError('ERR_INVALID_XML', 'line 5'),
    'invalid.osm.json': sundryError('ERR_INVALID_OSM', 'the JSON is malformed'),
    'errors/remark-timeout.json': sundryError('ERR_OVERPASS_REMARK', 'Query timed out'),
    'errors/remark-timeout.xml': sundryError('ERR_OVERPASS_REMARK', 'Query timed out'),
  };
  const names = sharedFiles('data/osm').flatMap((name) =>
    name.includes('.') ? name : sharedFiles(`data/osm/${name}`).map((file) => `${name}/${file}`),
  );

  test.each(names)('%s loads, or is refused with its cause', async (name) => {
    const isPage = name.endsWith('.html');
    const error = isPage ? sundryError('ERR_INVALID_OSM', 'a web page') : refused[name];
    if (error) await expect(load(name)).rejects.toEqual(error);
    else if (name.endsWith('.txt')) await expect(load(name)).rejects.toThrow('is not OSM XML');
    else expect((await all(await load(name))).map((each) => each.toGeoJSON())).not.toEqual([]);
  });

  test.each([
    ['small.osm', 'small.osm.json'],
    ['small.osm', 'small.osm.bz2'],
    ['body-geom.osm', 'body-geom.osm.json'],
  ])('%s and %s agree', async (first, second) => {
    const [a, b] = [await load(first), await load(second)];
    expect(await contentOf(a)).toEqual(await contentOf(b));
    const features = async (source) => (await all(source)).map((each) => each.toGeoJSON());
    expect(await features(a)).toEqual(await features(b));
  });

  test('each `out` form gives what it has, and no more', async () => {
    const [geom, bb, center, ids] = await Promise.all(
      ['geom', 'bb', 'center', 'ids'].map(async (form) =>
        (await load(`way_out_${form}.json`)).get('w24981342'),
      ),
    );
    expect(geom.toGeoJSON().geometry.type).toBe('Polygon');
    expect([geom, bb, center, ids].map(({ complete }) => complete)).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(bb.bounds).toEqual({
      south: 53.540877,
      west: 9.9832434,
      north: 53.5416212,
      east: 9.9849674,
    });
    // The engine's centre is that of its box.
    expect(bb.center.lat).toBeCloseTo(center.center.lat, 7);
    expect(bb.center.lon).toBeCloseTo(center.center.lon, 7);
    expect(center.toGeoJSON().properties['@geometry']).toBe('center');
    expect(ids.toGeoJSON().geometry).toBeNull();
  });

  test("JOSM's new objects are found, and its deleted one is not", async () => {
    const file = await load('josm-negative-ids.osm');
    expect(await idsOf(file, 'nwr[~"."~"."]')).toEqual(['n4753139686', 'w-103231']);
    expect((await file.get('w-103231')).toGeoJSON().geometry.coordinates).toHaveLength(4);
  });
});
