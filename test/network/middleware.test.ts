import { BlockList } from 'node:net';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { checkOrigin, compress, createApi, html, rateLimit, route } from 'sundrykit/network';
import { sse, text, trustProxy } from 'sundrykit/network';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseAddress, parseRange } from '../../src/network/middleware/address.js';
import { memoryStore } from '../../src/network/middleware/rate-store.js';
import { deferred } from '../../src/promise/deferred.js';
import { launchChromium } from '../support/browser.js';
import { captureLog, plainRequest, start } from './support.js';

/** Calls an API as Deno does, from an address. */
const callFrom = (api, hostname, headers = {}) =>
  api.fetch(new Request('http://inner:8080/', { headers }), { remoteAddr: { hostname } });

describe('compress', () => {
  const LONG = 'é and more '.repeat(500);
  const UNPACK = { br: brotliDecompressSync, gzip: gunzipSync, undefined: (bytes) => bytes };
  const serving = (GET) => start([route('/', { GET })], { middleware: [compress()] });
  const get = async (GET, accepted = 'gzip') =>
    plainRequest((await serving(GET)).url, '/', { headers: { 'accept-encoding': accepted } });

  test.each([
    ['gzip, deflate, br, zstd', 'br'],
    ['GZIP', 'gzip'],
    ['br;q=0.5, gzip', 'gzip'],
    ['*, br;q=0', 'gzip'],
    ['gzip;q=0.5, identity', undefined],
    ['gzip;q=0', undefined],
    ['', undefined],
  ])('for "%s" uses %s, on bodies of any size and kind', async (accepted, coding) => {
    const blob = new Blob([LONG], { type: 'text/plain' });
    for (const [result, sent] of [
      [text(LONG), LONG],
      [text(LONG.repeat(9)), LONG.repeat(9)],
      [blob, LONG],
    ]) {
      const { headers, body } = await get(() => result, accepted);
      expect([headers['content-encoding'], headers.vary]).toEqual([coding, 'Accept-Encoding']);
      expect(`${UNPACK[coding](body)}`).toBe(sent);
    }
  });

  const withHeaders =
    (headers, status = 200) =>
    () =>
      new Response(LONG, { headers, status });
  test.each([
    ['a short body', () => 'short'],
    ['a picture', withHeaders({ 'content-type': 'image/png' })],
    ['no-transform', withHeaders({ 'cache-control': 'no-transform' })],
    ['a range', withHeaders({}, 206)],
    ['events', () => sse([LONG])],
  ])('leaves %s alone', async (_, GET) => {
    expect((await get(GET)).headers['content-encoding']).toBe(undefined);
  });

  test('weakens the ETag', async () => {
    expect((await get(withHeaders({ etag: '"a"' }))).headers.etag).toBe('W/"a"');
  });

  test.each(['gzip', 'br'])(
    'with %s holds no chunk back, and ends with the client',
    async (coding) => {
      const ended = deferred();
      const { call } = await serving(({ response }) => {
        response.headers.set('content-type', 'application/x-ndjson');
        return new ReadableStream({
          start: (c) => ['', 'first'].forEach((s) => c.enqueue(s)),
          cancel: ended.resolve,
        });
      });
      const { body, headers } = await call('/', { headers: { 'accept-encoding': coding } });
      const reader = body.pipeThrough(new TextDecoderStream()).getReader();
      expect([headers.get('content-encoding'), (await reader.read()).value]).toEqual([
        coding,
        'first',
      ]);
      await reader.cancel();
      await ended.promise;
    },
  );
});

describe('rateLimit', () => {
  const limited = (options) =>
    createApi([route('/', { GET: () => 1 })], { middleware: [rateLimit(options)] });
  const statuses = async (api, addresses) =>
    (await Promise.all(addresses.map((address) => callFrom(api, address)))).map(
      ({ status }) => status,
    );

  test('counts each client in its own window', async () => {
    vi.setSystemTime(0);
    onTestFinished(() => void vi.useRealTimers());
    const api = limited({ limit: 2, interval: 10_000 });
    const [a, b] = ['192.0.2.1', '192.0.2.2'];
    expect(await statuses(api, [a, `::ffff:${a}`, a, b])).toEqual([200, 200, 429, 200]);
    expect(
      await statuses(api, ['2001:db8::1', '2001:DB8:0::2', '2001:db8::3', '2001:db8:0:1::1']),
    ).toEqual([200, 200, 429, 200]);
    vi.setSystemTime(6500);
    const { headers } = await callFrom(api, a);
    expect(
      ['retry-after', 'ratelimit-limit', 'ratelimit-remaining'].map((name) => headers.get(name)),
    ).toEqual(['4', '2', '0']);
    vi.setSystemTime(10_000);
    expect(await statuses(api, [a])).toEqual([200]);
  });

  test('takes a key and a store', async () => {
    const increment = vi.fn(async () => ({ count: 9, resetAt: Date.now() }));
    const api = limited({
      limit: 1,
      interval: 5,
      key: ({ query }) => query.user,
      store: { increment },
    });
    expect([(await api.fetch('/?user=a')).status, (await api.fetch('/')).status]).toEqual([
      429, 200,
    ]);
    expect(increment.mock.calls).toEqual([['a', 5]]);
  });

  test('forgets quiet keys in a flood, and not a busy one', () => {
    const store = memoryStore(100);
    const count = (key) => store.increment(key, 1e9).count;
    count('quiet');
    for (let i = 0; i < 1000; i++) for (const key of [`${i}`, 'busy']) count(key);
    expect([count('quiet'), count('busy')]).toEqual([1, 1001]);
    for (const letter of 'abc') count(letter.repeat(6400));
    expect(count('busy')).toBe(1);
  });

  test('warns once where it has no address, and names a wrong option', async () => {
    const { lines } = captureLog();
    expect(await statuses(limited({ limit: 1, interval: 1e6 }), [undefined, undefined])).toEqual([
      200, 429,
    ]);
    expect(lines).toMatchObject([{ level: 40 }]);
    expect(() => rateLimit({ limit: 1, windowMs: 5 })).toThrow('is called interval');
  });
});

describe('trustProxy', () => {
  const seen = async (proxies, peer, headers) => {
    const GET = ({ clientAddress, origin }) => [clientAddress, origin];
    const api = createApi([route('/', { GET })], { middleware: [trustProxy(proxies)] });
    return (await callFrom(api, peer, headers)).json();
  };

  test.each([
    ['loopback', '::ffff:127.0.0.1', '198.51.100.9, 192.0.2.1', '192.0.2.1'],
    ['loopback', '192.0.2.7', '127.0.0.1', '192.0.2.7'],
    [['::1', 'private'], '::1', '198.51.100.9, 192.0.2.1:5000, 10.1.2.3', '192.0.2.1'],
    ['10.0.0.0/8', '10.0.0.1', '[2001:db8::1]:443', '2001:db8::1'],
    ['10.0.0.0/8', '10.0.0.1', '192.0.2.1, unknown', '10.0.0.1'],
    [2, '192.0.2.7', '198.51.100.9, 192.0.2.1, 192.0.2.8', '192.0.2.1'],
  ])('of %j, from %s with "%s", finds %s', async (proxies, peer, list, expected) => {
    expect((await seen(proxies, peer, { 'x-forwarded-for': list }))[0]).toBe(expected);
  });

  test('takes the origin from a trusted proxy alone', async () => {
    const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'app.example:443' };
    expect((await seen('loopback', '::1', headers))[1]).toBe('https://app.example');
    expect((await seen('loopback', '192.0.2.1', headers))[1]).toBe('http://inner:8080');
    expect((await seen(1, '::1', { 'x-forwarded-host': 'a/b' })).status).toBe(400);
    for (const wrong of [true, '10.0.0.0/33', 'proxy.example'])
      expect(() => trustProxy(wrong)).toThrow('give a count');
  });

  test.each([
    ['ipv4', fc.ipV4(), 32],
    ['ipv6', fc.ipV6(), 128],
  ])("reads %s ranges as Node's BlockList does", (family, address, width) => {
    const agree = (start, length, other) => {
      const list = new BlockList();
      list.addSubnet(start, length, family);
      for (const text of [start, other]) {
        expect(parseRange(`${start}/${length}`)(parseAddress(text))).toBe(list.check(text, family));
      }
    };
    fc.assert(fc.property(address, fc.nat(width), address, agree), { seed: 1, numRuns: 300 });
  });
});

describe('checkOrigin', () => {
  const routes = [route('/', { POST: () => text('written'), GET: () => 1 })];

  test.each([
    [{}, 200],
    [{ origin: 'http://localhost' }, 200],
    [{ origin: 'https://localhost' }, 200],
    [{ origin: 'http://localhost:81' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'https://outer.example', 'sec-fetch-site': 'same-origin' }, 200],
    [{ origin: 'https://sub.example', 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'https://app.example', 'sec-fetch-site': 'cross-site' }, 200],
  ])('answers a POST with %j by %d', async (headers, status) => {
    const api = createApi(routes, { middleware: [checkOrigin({ origin: 'https://app.example' })] });
    expect((await api.fetch('/', { method: 'POST', headers })).status).toBe(status);
    expect((await api.fetch('/', { headers })).status).toBe(200);
  });

  test("takes Chromium's form from its own page alone", async () => {
    const form = route('/form', {
      GET: ({ query }) => html`<form method="post" action="${query.to}"><button>Go</button></form>`,
    });
    const [own, other] = [
      await start([...routes, form], { middleware: [checkOrigin()] }),
      await start([form]),
    ];
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const statuses = [];
    for (const { url } of [own, other]) {
      const page = await browser.newPage();
      await page.goto(`${url}/form?to=${own.url}`);
      const [response] = await Promise.all([
        page.waitForResponse(`${own.url}/`),
        page.click('button'),
      ]);
      statuses.push(response.status());
    }
    expect(statuses).toEqual([200, 403]);
  });
});
