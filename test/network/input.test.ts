// Requests as browsers, other programs and our own client really send them.
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { createApi, createClient, mount, route, validate } from 'sundrykit/network';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { captureLog, openSocket, postJson, rawRequest, reach, start, WAYS } from './support.js';

const FORM = 'application/x-www-form-urlencoded';
const posting = (type, body, headers = {}) => ({
  method: 'POST',
  headers: { 'content-type': type, ...headers },
  body,
});

describe.each(WAYS)('through %s', (way) => {
  /** A route that keeps what its handler was given. */
  async function receiving(schemas, options = {}, path = '/') {
    const got = [];
    const handler = validate(schemas, ({ params, query, headers, body }) => {
      got.push({ params, query, headers, body });
    });
    return { got, ...(await reach(way, [route(path, { GET: handler, POST: handler })], options)) };
  }

  test('a form is read in its charset, and bad bytes are refused', async () => {
    const { call, json, got } = await receiving({ form: z.object({ a: z.string() }) });
    await call('/', posting(`${FORM}; charset=ISO-8859-1`, 'a=caf%E9+100%'));
    await call('/', posting(`${FORM}; charset=Shift_JIS`, 'a=%83A'));
    await call('/', posting(FORM, 'a=é=%C3%A9'));
    expect(got.map(({ body }) => body.a)).toEqual(['café 100%', 'ア', 'é=é']);
    const part = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\ncaf\xe9\r\n--b--\r\n';
    for (const init of [
      posting(FORM, 'a=caf%E9'),
      posting('multipart/form-data; boundary=b', Buffer.from(part, 'latin1')),
    ]) {
      expect(await json('/', init)).toMatchObject({ status: 400, code: 'ERR_MALFORMED_BODY' });
    }
  });

  test('a query with bad bytes is refused', async () => {
    const { json } = await receiving({ query: z.object({ a: z.string() }) });
    expect(await json('/?a=caf%E9')).toMatchObject({ status: 400, code: 'ERR_MALFORMED_URL' });
  });

  test("a browser's blank inputs and ticked boxes are read", async () => {
    const form = z.object({
      age: z.number().optional(),
      ok: z.boolean(),
      photo: z.file().min(1).optional(),
      day: z.date().nullable(),
    });
    const { call, json, got } = await receiving({ form });
    await call('/', posting(FORM, 'age=&ok=on&day='));
    const parts = [
      'name="ok"\r\n\r\non',
      'name="day"\r\n\r\n2024-02-29',
      'name="photo"; filename=""\r\nContent-Type: application/octet-stream\r\n\r\n',
    ].map((part) => `--b\r\nContent-Disposition: form-data; ${part}\r\n`);
    await call('/', posting('multipart/form-data; boundary=b', `${parts.join('')}--b--\r\n`));
    expect(got.map(({ body }) => body)).toEqual([
      { ok: true, day: null },
      { ok: true, day: new Date(Date.UTC(2024, 1, 29)) },
    ]);
    for (const day of ['2023-02-29', '2024-01-01T10:00']) {
      expect((await json('/', posting(FORM, `ok=on&day=${day}`))).detail).toMatch(
        /^form\.day: [^;]*$/,
      );
    }
  });

  const values = z.object({
    n: z.number(),
    at: z.date(),
    big: z.bigint(),
    tags: z.array(z.string()).optional(),
    days: z.array(z.date()).optional(),
    owner: z.string().nullable().optional(),
  });

  test('what the typed client accepts arrives, in a query and in a body', async () => {
    const { client, got } = await receiving({ query: values, body: values });
    const sent = {
      n: 1_700_000_000_000_000,
      at: new Date(5),
      big: 5n,
      tags: [],
      days: [new Date(0)],
      owner: null,
    };
    await client().post('/', { query: sent, body: sent });
    expect(got).toMatchObject([{ query: sent, body: sent }]);
  });

  test('a body with a date is refused for its real fault alone', async () => {
    const { json } = await receiving({ body: values });
    const { detail } = await json('/', postJson({ n: '5', at: new Date(0), big: '5' }));
    expect(detail).toMatch(/^body\.n: [^;]*expected number, received string$/);
  });

  test('parameters and headers have schemas', async () => {
    const params = z.object({ id: z.int().positive() });
    const headers = z.object({ 'x-page': z.number(), 'x-key': z.string() });
    const { call, json, got } = await receiving({ params, headers }, {}, '/:id');
    await call('/7', { headers: { 'X-Page': '2', 'X-Key': '007' } });
    expect(got).toMatchObject([{ params: { id: 7 }, headers: { 'x-page': 2, 'x-key': '007' } }]);
    expect(await json('/x')).toMatchObject({ status: 400, details: { part: 'params' } });
    expect(await json('/7')).toMatchObject({ status: 400, details: { part: 'headers' } });
  });

  test('an answer is what its schema makes of it, or else a logged 500', async () => {
    const { lines } = captureLog();
    const user = z.object({ name: z.string() });
    const results = { good: { name: 'Ada', hash: 'x' }, bad: { name: 1 }, raw: new Blob(['b']) };
    const { call, json } = await reach(way, [
      route('/:kind', {
        GET: validate({ response: user }, ({ params }) => results[params.kind]),
        PUT: validate(
          { responses: { 201: user, 204: null } },
          async ({ params }) => results[params.kind],
        ),
      }),
    ]);
    expect([await json('/good'), await (await call('/raw')).text()]).toEqual([
      { name: 'Ada' },
      'b',
    ]);
    const put = async (path) => (await call(path, { method: 'PUT' })).status;
    expect([await put('/good'), await put('/none')]).toEqual([201, 204]);
    expect(await json('/bad')).toMatchObject({
      status: 500,
      code: 'ERR_INVALID_RESPONSE',
      kind: 'INTERNAL',
    });
    expect(lines).toMatchObject([{ err: { message: expect.stringMatching(/^response\.name/) } }]);
  });

  test('a packed body is read, within the limit once unpacked', async () => {
    const { call, json, got } = await receiving({ body: z.string() }, { maxBodyBytes: 100_000 });
    const packed = (coding, body) =>
      posting('application/json', body, { 'content-encoding': coding });
    const fitting = JSON.stringify('x'.repeat(99_998));
    await call('/', packed('GZIP', gzipSync(fitting)));
    await call('/', packed('deflate', deflateSync('"é"')));
    expect(got.map(({ body }) => body)).toEqual([JSON.parse(fitting), 'é']);
    for (const [init, status] of [
      [packed('gzip', gzipSync(`${fitting} `)), 413],
      [packed('gzip', gzipSync(Buffer.alloc(3e7))), 413],
      [packed('gzip', gzipSync(fitting).subarray(0, 40)), 400],
      [packed('gzip', '"plain"'), 400],
    ]) {
      expect((await json('/', init)).status).toBe(status);
    }
    const refused = await call('/', packed('br', brotliCompressSync('""')));
    expect([refused.status, refused.headers.get('accept-encoding')]).toEqual([
      415,
      'gzip, deflate',
    ]);
  });

  test('a body of unknown length is limited', async () => {
    const { json } = await receiving({ body: z.string() }, { maxBodyBytes: 10 });
    const init = posting('application/json', new Blob(['"', 'x'.repeat(1e6), '"']).stream());
    expect((await json('/', { ...init, duplex: 'half' })).status).toBe(413);
  });

  test('a mounted handler gets every method', async () => {
    const inner = createApi([mount('/dav', { fetch: ({ method }) => new Response(method) })]);
    const { call } = await reach(way, [mount('/v1', inner)]);
    expect(await (await call('/v1/dav/a', { method: 'PROPFIND' })).text()).toBe('PROPFIND');
  });
});

test('any query survives the client and the schema', async () => {
  const text = fc.string({ unit: 'binary' });
  const query = z.object({
    text: z.string().nullable(),
    n: z.number(),
    big: z.bigint(),
    at: z.date(),
    list: z.array(z.number()),
  });
  let got;
  const client = createClient(
    createApi([route('/', { GET: validate({ query }, (c) => void (got = c.query)) })]),
  );
  const n = fc
    .double({ noNaN: true, noDefaultInfinity: true })
    .map((x) => x + 0)
    // Whole numbers past the safe ones are refused, since their digits may have been rounded.
    .filter((x) => !/^-?\d{16,}$/.test(`${x}`) || Number.isSafeInteger(x));
  const at = fc.date({ min: new Date(0), max: new Date('9999-01-01'), noInvalidDate: true });
  const sent = fc.record({ text: fc.option(text), n, big: fc.bigInt(), at, list: fc.array(n) });
  const survives = async (query) => {
    await client.get('/', { query });
    expect(got).toEqual(query);
  };
  await fc.assert(fc.asyncProperty(sent, survives), { seed: 1, numRuns: 300 });
});

test('a form with very many refused values names the first 20', async () => {
  const POST = validate({ form: z.object({ a: z.array(z.number()) }) }, () => 1);
  const response = await createApi([route('/', { POST })]).fetch(
    '/',
    posting(FORM, 'a=x&'.repeat(50_000)),
  );
  expect((await response.json()).details.issues).toHaveLength(20);
});

test('OPTIONS * is answered, and no other method takes that target', async () => {
  const { url } = await start([route('/*', { OPTIONS: () => 'route' })]);
  expect(await rawRequest(url, 'OPTIONS *')).toMatch(/^HTTP\/1.1 204/);
  expect(await rawRequest(url, 'GET *')).toMatch(/^HTTP\/1.1 400/);
});

test.each([
  ['echoed', ({ request }) => new Response(request.body)],
  ['validated', validate({ body: z.any() }, ({ body }) => body)],
])('a client that waits for 100 Continue gets it once, when its body is %s', async (_, POST) => {
  const { url } = await start([route('/', { POST })]);
  const head =
    'Host: a\r\nExpect: 100-continue\r\nContent-Type: application/json\r\nContent-Length: 5';
  const { socket, received } = openSocket(url, `POST / HTTP/1.1\r\n${head}\r\n\r\n`);
  await vi.waitFor(() => expect(received()).toMatch(/^HTTP\/1.1 100/), 30_000);
  socket.write('"abc"');
  await vi.waitFor(() => expect(received()).toContain('"abc"'), 30_000);
  expect(received().match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 100', 'HTTP/1.1 200']);
});
