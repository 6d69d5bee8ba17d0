import { describe, expect, test } from 'vitest';
import { createOverpass, OsmProperties, toOsmJson } from 'sundrykit/network/overpass';
import { deferred } from '../../src/promise/deferred.js';
import { sundryError } from '../support/errors.js';
import { describeShared, sharedBytes } from '../support/shared.js';
import { box, fileOf, idsOf } from './helpers.js';
import { connect, TOWN } from './town.js';

const { TAGS, META, ID_ONLY, CENTER } = OsmProperties;
const CAFES = 'node[amenity=cafe]';
const corner = { bounds: box(0, 0, 1, 2) };
const CORNER = ['n100', 'n102', 'n110', 'n112'];

/** Holds the server's next answer back until it is released. */
function hold(server) {
  const [arrived, released] = [deferred(), deferred()];
  server.replies.push(() => (arrived.resolve(), released.promise));
  return { arrived: arrived.promise, release: () => released.resolve() };
}

describe('queries', () => {
  test('a box goes out as south, west, north, east, and GeoJSON has longitude first', async () => {
    const { osm, requests } = await connect({ userAgent: 'café-map/1' });
    const [cafe] = await osm.query(CAFES, { bounds: box(1, 4, 1.5, 4.5) }).toArray();
    expect(requests[0].query).toBe(
      '[out:json][timeout:60];node["amenity"="cafe"](1,4,1.5,4.5);out body geom 1000;',
    );
    expect(requests[0]).toMatchObject({
      method: 'POST',
      headers: { 'user-agent': 'caf%C3%A9-map/1 sundrykit-overpass' },
    });
    expect(cafe.toGeoJSON().geometry).toEqual({ type: 'Point', coordinates: [4, 1] });
    expect(osm.info).toEqual({
      generator: 'Loopback',
      timestamp: '2024-05-01T00:00:00Z',
      copyright: 'ODbL',
    });
  });

  test('west above east spans the antimeridian', async () => {
    const { osm } = await connect();
    expect(await idsOf(osm, CAFES, { bounds: box(0, 179, 9, -179) })).toEqual(['n1', 'n2']);
  });

  test('a way that crosses the box with no node inside comes whole', async () => {
    const { osm } = await connect();
    const [road] = await osm.query('way', { bounds: box(4.4, 4.4, 4.6, 4.6) }).toArray();
    expect(road.toGeoJSON().geometry.coordinates).toEqual([
      [0, 0],
      [9, 9],
    ]);
  });

  test('three open ways make a ring, and a missing one makes none', async () => {
    const { osm } = await connect();
    const [park, wood] = (await osm.get(['r1', 'r2'])).map((each) => each.toGeoJSON());
    expect(park.geometry).toEqual({
      type: 'Polygon',
      coordinates: [
        [
          [1, 1],
          [3, 1],
          [3, 3],
          [1, 3],
          [1, 1],
        ],
      ],
    });
    expect(wood).toMatchObject({
      properties: { '@incomplete': true },
      geometry: { type: 'LineString' },
    });
  });

  test('pages run through the types, and send each object once', async () => {
    const { osm, requests } = await connect({ pageSize: 7 });
    const expected = await idsOf(await fileOf(TOWN), 'nwr');
    expect(await idsOf(osm, 'nwr')).toEqual(expected);
    expect(requests.flatMap(({ sent }) => sent)).toEqual(expected);
    expect(requests).toHaveLength(16);
  });

  test('a limit or a break fetches no more, and a later query goes on from there', async () => {
    const { osm, requests } = await connect({ pageSize: 40 });
    expect(await idsOf(osm, CAFES, { limit: 0 })).toEqual([]);
    expect(await idsOf(osm, CAFES, { limit: 3 })).toEqual(['n1', 'n2', 'n100']);
    for await (const cafe of osm.query(CAFES)) if (cafe.id === 'n2') break;
    expect(requests).toHaveLength(1);
    expect(await idsOf(osm, CAFES)).toHaveLength(52);
    expect(requests.map(({ sent }) => sent.length)).toEqual([3, 40, 9]);
  });

  test('sorting sees the whole result before the limit', async () => {
    const { osm } = await connect({ pageSize: 2 });
    expect(
      await idsOf(osm, 'way', { sort: 'size', order: 'desc', limit: 2, properties: TAGS }),
    ).toEqual(['w1', 'w4']);
  });

  test('^ and % reach the server as patterns', async () => {
    const { osm } = await connect();
    expect(await idsOf(osm, 'node[cuisine^cake][name%"cafe foo"]')).toEqual(['n1']);
  });

  test('a polygon is fetched as its box, and tested here', async () => {
    const { osm } = await connect();
    const bounds = {
      type: 'Polygon',
      coordinates: [
        [
          [-1, -1],
          [3.5, -1],
          [-1, 3.5],
          [-1, -1],
        ],
      ],
    };
    expect(await idsOf(osm, CAFES, { bounds })).toEqual(['n100', 'n102', 'n110', 'n120']);
  });

  test('members come at their own level, and within their own bounds', async () => {
    const { osm } = await connect();
    const route = await osm.get('r3', {
      properties: ID_ONLY,
      members: true,
      memberProperties: META,
      memberBounds: box(0, 7.5, 1, 9),
    });
    expect(route.members.map(({ id, role, object }) => [id, role, object?.meta.user])).toEqual([
      ['n100', 'stop', undefined],
      ['w1', '', undefined],
      ['w5', '', 'Ann'],
    ]);
    expect(route.members[2].object.memberOf).toEqual([
      { id: 'r3', type: 'relation', role: '', sequence: 2 },
    ]);
    expect(toOsmJson([route]).elements.map(({ id }) => id)).toEqual([5, 3]);
  });
});

describe('by id', () => {
  test('calls of one turn share a request, and a missing id is null, once', async () => {
    const { osm, requests } = await connect();
    const found = await Promise.all([osm.get('n100'), osm.get(['way/1', 'n5', 'n-1', 'w1'])]);
    expect(found.flat().map((each) => each?.id ?? null)).toEqual(['n100', 'w1', null, null, 'w1']);
    expect([await osm.get('n5'), osm.getCached('n5'), osm.getCached('n6')]).toEqual([
      null,
      null,
      undefined,
    ]);
    expect(requests.map(({ query }) => query)).toEqual([
      '[out:json][timeout:60];(node(id:100,5);way(id:1););out body geom;',
    ]);
  });

  test('a batch keeps to its size', async () => {
    const { osm, requests } = await connect({ batchSize: 9 });
    await osm.get(['n100', 'w1', 'w2', 'w3', 'r1', 'n101']);
    expect(requests.map(({ sent }) => sent)).toEqual([
      ['n100', 'w1', 'w2'],
      ['w3'],
      ['r1'],
      ['n101'],
    ]);
  });

  test('only the properties that are asked for are fetched, and more are added later', async () => {
    const { osm, requests } = await connect();
    const bare = await osm.get('w1', { properties: TAGS });
    expect([bare.tags, bare.bounds, bare.complete]).toEqual([
      { highway: 'primary' },
      undefined,
      false,
    ]);
    expect(await osm.get('w1', { properties: CENTER })).toMatchObject({
      center: { lat: 4.5, lon: 4.5 },
      tags: bare.tags,
    });
    await osm.get('w1', { properties: TAGS });
    expect(requests.map(({ query }) => /out \w.*/.exec(query)[0])).toEqual([
      'out tags;',
      'out tags bb;',
    ]);
    expect(await osm.get(['w1', 'w5'], { bounds: box(0, 7.5, 1, 9) })).toMatchObject([
      null,
      { id: 'w5' },
    ]);
  });
});

describe('the line', () => {
  test('one request runs at a time, across clients, and the lowest priority goes first', async () => {
    const { osm, server, requests } = await connect();
    const other = createOverpass({ url: server.url });
    await Promise.all([
      idsOf(osm, 'node(101)', { priority: 2 }),
      idsOf(other, 'node(102)', { priority: -1 }),
      idsOf(osm, 'node(103)'),
    ]);
    expect(requests.flatMap(({ sent }) => sent)).toEqual(['n102', 'n103', 'n101']);
    expect(server.mostAtOnce).toBe(1);
  });

  test('views that a panning map has left are never sent', async () => {
    const { osm, server, requests } = await connect();
    const { arrived, release } = hold(server);
    const first = idsOf(osm, CAFES, corner);
    await arrived;
    const left = [3, 5, 7].map((south) => {
      const view = new AbortController();
      const result = idsOf(osm, CAFES, {
        bounds: box(south, 0, south + 1, 1),
        signal: view.signal,
      });
      setImmediate(() => view.abort('panned'));
      return result.catch((reason) => reason);
    });
    const last = idsOf(osm, CAFES, { bounds: box(9, 0, 9.5, 1) });
    expect(await Promise.all(left)).toEqual(['panned', 'panned', 'panned']);
    release();
    expect([await first, await last]).toEqual([CORNER, ['n190']]);
    expect(requests).toHaveLength(2);
  });

  test('a call that shared an aborted request still gets its answer', async () => {
    const { osm, server } = await connect();
    const { arrived } = hold(server);
    const controller = new AbortController();
    const dropped = osm.get('n100', { signal: controller.signal });
    const kept = osm.get('n101');
    await arrived;
    controller.abort('enough');
    await expect(dropped).rejects.toBe('enough');
    expect((await kept).id).toBe('n101');
  });

  test('abortAll leaves the client usable, and close does not', async () => {
    const { osm, server } = await connect();
    const { arrived } = hold(server);
    const calls = Promise.allSettled([idsOf(osm, CAFES), osm.get('w1')]);
    await arrived;
    osm.abortAll('stop');
    expect((await calls).map(({ reason }) => reason)).toEqual(['stop', 'stop']);
    expect(await idsOf(osm, CAFES, corner)).toEqual(CORNER);
    await osm.close();
    await expect(osm.get('n1')).rejects.toEqual(sundryError('ERR_CLOSED'));
  });

  test('a dropped call does not take the wait after its 429 with it', async () => {
    const controller = new AbortController();
    const { osm, server, requests } = await connect({
      rateLimitWait: 300,
      onRetry: () => controller.abort('gone'),
    });
    server.replies.push([429, '']);
    await expect(osm.get('n1', { signal: controller.signal })).rejects.toBe('gone');
    await osm.get('n2');
    expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(300);
  });
});

describe('failures', () => {
  const remark = 'runtime error: Query ran out of memory in "query" at line 1.';
  test.each([
    [200, JSON.stringify({ elements: [TOWN[0]], remark }), 'ERR_OVERPASS_REMARK', 'out of memory'],
    [200, '{"elements":[{"type":"node","id":100},', 'ERR_BAD_RESPONSE', 'the JSON ends'],
    [200, '<html><body>Log in to the guest network</body></html>', 'ERR_BAD_RESPONSE', 'web page'],
    [200, '', 'ERR_BAD_RESPONSE', 'empty'],
    [406, 'Not Acceptable', 'ERR_HTTP_STATUS', 'userAgent'],
  ])('%d %s fails, and is not cached', async (status, body, code, message) => {
    const { osm, server } = await connect();
    server.replies.push([status, body]);
    await expect(idsOf(osm, CAFES, corner)).rejects.toEqual(sundryError(code, message));
    expect(osm.cacheSize).toEqual({ objects: 0, areas: 0 });
    expect(await idsOf(osm, CAFES, corner)).toEqual(CORNER);
  });

  test('a remark on a later page leaves the area unfinished', async () => {
    const { osm, server } = await connect({ pageSize: 2 });
    server.replies.push(undefined, [200, JSON.stringify({ elements: [], remark })]);
    await expect(idsOf(osm, CAFES, corner)).rejects.toEqual(sundryError('ERR_OVERPASS_REMARK'));
    expect(await idsOf(osm, CAFES, { bounds: box(1, 0, 1, 2) })).toEqual(['n110', 'n112']);
    expect(await idsOf(osm, CAFES, corner)).toEqual(CORNER);
  });

  test('a dropped connection is tried again, and the hooks hear of one request', async () => {
    const events = [];
    const { osm, server } = await connect({
      onRequest: () => events.push('request'),
      onRetry: () => events.push('retry'),
      onLoad: ({ count }) => events.push(count),
    });
    server.replies.push((response) => void response.destroy());
    expect(await idsOf(osm, CAFES, corner)).toEqual(CORNER);
    expect(events).toEqual(['request', 'retry', 4]);
  });

  test('bad arguments are refused before any request', async () => {
    const { osm, requests } = await connect();
    const bad = (message) => sundryError('ERR_INVALID_ARGUMENT', message);
    expect(() => createOverpass({})).toThrow(bad('URL'));
    expect(() => osm.query('node', { bounds: box(2, 0, 1, 1) })).toThrow(bad('south'));
    expect(() => osm.query('node', { bounds: [0, 0, 1, 1] })).toThrow(bad('{ south'));
    expect(() => osm.query('node', { properties: 64 })).toThrow(bad('properties'));
    expect(() => osm.query('node', { sort: true })).toThrow(bad('sort'));
    await expect(osm.get(['n1', '12'])).rejects.toEqual(bad('"12"'));
    expect(requests).toEqual([]);
  });
});

describeShared("the service's own pages", () => {
  const page = (name) => sharedBytes(`data/osm/${name}`);

  test.each(['json', 'xml'])('a timeout remark in %s is a failure', async (form) => {
    const { osm, server, requests } = await connect();
    server.replies.push([200, page(`errors/remark-timeout.${form}`)]);
    await expect(idsOf(osm, CAFES, corner)).rejects.toMatchObject({
      code: 'ERR_OVERPASS_REMARK',
      status: 'DEADLINE_EXCEEDED',
    });
    expect(await idsOf(osm, CAFES, corner)).toEqual(CORNER);
    expect(requests).toHaveLength(2);
  });

  test('a 400 gives the message in its HTML, and is not tried again', async () => {
    const { osm, server } = await connect();
    server.replies.push([400, page('errors/400-parse-error.html')]);
    await expect(osm.get('n1')).rejects.toEqual(
      sundryError('ERR_HTTP_STATUS', /400: line 2: parse error: ';' expected - 'out' found.$/),
    );
  });

  test('a 504 is tried again, up to the attempts', async () => {
    const { osm, server } = await connect();
    server.replies.push(...Array(5).fill([504, page('errors/504-too-busy.html')]));
    await expect(osm.get('n1')).rejects.toEqual(sundryError('ERR_HTTP_STATUS', 'too busy'));
    expect((await osm.get('n1')).id).toBe('n1');
  });

  test.each([
    [{}, 'status/two_slots_waiting.txt', 30_000],
    [{}, undefined, 30_000],
    [{ rateLimitWait: 1 }, 'status/two_slots_waiting.txt', 11_000],
    [{ rateLimitWait: 1 }, 'status/one_slot_running.txt', 1],
  ])('after a 429, %j and %s wait %d ms', async (options, status, delay) => {
    const { osm, server } = await connect({ ...options, onRetry: (event) => osm.abortAll(event) });
    server.statusPage = status && page(status);
    server.replies.push([429, page('errors/429-rate-limited.html')]);
    await expect(osm.get('n1')).rejects.toMatchObject({
      delay,
      error: { httpStatus: 429, message: expect.stringContaining('rate_limited') },
    });
  });

  test.each([
    ['no_slots_waiting_six_lines', { rateLimit: 2, available: 2, running: 0, wait: 0 }],
    ['one_slot_running', { rateLimit: 2, available: 1, running: 1, wait: 0 }],
    ['two_slots_waiting', { rateLimit: 2, available: 0, running: 0, wait: 11_000 }],
  ])('status: %s', async (name, expected) => {
    const { osm, server } = await connect();
    server.statusPage = page(`status/${name}.txt`);
    expect(await osm.status()).toEqual(expected);
  });
});
