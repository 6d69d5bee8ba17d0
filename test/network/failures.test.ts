// How failures are answered: those of a database, a file or another service, and thrown statuses.
import { createReadStream } from 'node:fs';
import { createLogger, standardError } from 'sundrykit';
import { createDb } from 'sundrykit/db';
import { createClient, hideUpstreamErrors, httpError, redirect } from 'sundrykit/network';
import { route, validate } from 'sundrykit/network';
import { delay } from 'sundrykit/promise';
import { readTextFile } from 'sundrykit/text/files';
import pino from 'pino';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { startPostgres } from '../support/postgres.mjs';
import { runModule } from '../support/processes.js';
import { captureLog, plainServer, postJson, reach, start, WAYS } from './support.js';

async function answerTo(GET, options = {}) {
  const { lines } = captureLog();
  const response = await (await start([route('/', { GET })], options)).call('/');
  const logged = lines.filter(({ msg }) => msg === 'request failed');
  return { response, body: await response.json(), logged };
}

const HIDDEN_KEYS = ['type', 'title', 'status', 'code', 'kind', 'requestId'];

describe("a database's trouble", () => {
  let postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
    await using db = createDb({ url: postgres.url });
    await db.execute(`
      CREATE ROLE app LOGIN PASSWORD 'right';
      CREATE ROLE full_up LOGIN PASSWORD 'right' CONNECTION LIMIT 0;
      CREATE ROLE reader LOGIN SUPERUSER PASSWORD 'right';
      ALTER ROLE reader SET default_transaction_read_only = on;
      CREATE TABLE f (n int PRIMARY KEY);
      INSERT INTO f VALUES (1)`);
  });
  afterAll(() => postgres.close());
  const urlOf = (login, name = 'postgres') =>
    `postgres://${login}@127.0.0.1:${postgres.port}/${name}`;

  test.each([
    ['a wrong password', 'app:wrong', 'postgres', 'SELECT 1', 503],
    ['an absent database', 'app:right', 'absent', 'SELECT 1', 503],
    ['a connection limit', 'full_up:right', 'postgres', 'SELECT 1', 503],
    ['a missing grant', 'app:right', 'postgres', 'SELECT n FROM f', 500],
    ['a read-only session', 'reader:right', 'postgres', 'DELETE FROM f', 500],
    ['a division by zero', 'app:right', 'postgres', 'SELECT 1/0', 500],
  ])('%s is a logged 5xx without internals', async (_, login, name, text, status) => {
    await using db = createDb({ url: urlOf(login, name) });
    const { body, logged } = await answerTo(() => db.queryScalar(text));
    expect([body.status, Object.keys(body)]).toEqual([status, HIDDEN_KEYS]);
    expect(body.kind).toBe(status === 500 ? 'INTERNAL' : 'UNAVAILABLE');
    expect(logged).toMatchObject([
      { level: 50, requestId: body.requestId, err: { code: body.code } },
    ]);
  });

  test('a taken key is a 409 that does not show the key', async () => {
    await using db = createDb({ url: postgres.url });
    const { body, logged } = await answerTo(() => db.execute('INSERT INTO f VALUES (1)'));
    expect([body.status, logged]).toEqual([409, []]);
    expect(JSON.stringify(body)).not.toContain('(n)=(1)');
  });

  test('a value that cannot be sent, and a closed pool, are the fault of the server', async () => {
    const db = createDb({ url: postgres.url });
    for (const GET of [
      () => db.query('SELECT $missing', {}),
      () => db.query('SELECT $value', { value: () => {} }),
      () => db.close().then(() => db.query('SELECT 1')),
    ]) {
      const { body } = await answerTo(GET);
      expect([body.status, Object.keys(body)]).toEqual([500, HIDDEN_KEYS]);
    }
  });
});

test("a file of the server's that is missing does not show its path", async () => {
  const { body } = await answerTo(() => readTextFile('/no/such/settings.txt'));
  expect([body.status, Object.keys(body)]).toEqual([500, HIDDEN_KEYS]);
});

describe('another service', () => {
  const calling = async (status) => {
    const { url } = await plainServer((_, response) =>
      status ? response.writeHead(status).end('inner words') : response.destroy(),
    );
    return () => createClient(url, { attempts: 1 }).get('/inner');
  };

  test.each([0, 502, 503])(
    'that fails (%d) is a logged 503 without its address',
    async (status) => {
      const { body, logged } = await answerTo(await calling(status));
      expect([body.status, Object.keys(body), logged.length]).toEqual([503, HIDDEN_KEYS, 1]);
    },
  );

  test('that refuses is passed on with a warning, or hidden behind a 502', async () => {
    const passed = await answerTo(await calling(401));
    expect([passed.body.status, passed.logged[0].level]).toEqual([401, 40]);
    const hidden = await answerTo(await calling(401), { middleware: [hideUpstreamErrors()] });
    expect(hidden.body).toMatchObject({ status: 502, detail: 'Bad Gateway' });
    expect(hidden.logged).toMatchObject([{ level: 50, err: { cause: { httpStatus: 401 } } }]);
  });
});

test("the application's own 503 keeps its message", async () => {
  const { body } = await answerTo(() =>
    Promise.reject(standardError('UNAVAILABLE', 'Back at six')),
  );
  expect(body).toMatchObject({ status: 503, detail: 'Back at six' });
});

describe.each(WAYS)('through %s', (way) => {
  const throwing = (error, options = {}) =>
    reach(way, [route('/', { GET: () => Promise.reject(error) })], options);

  test.each([
    [410, 'Gone', 'ERR_GONE'],
    [422, 'Unprocessable Content', 'ERR_UNPROCESSABLE_CONTENT'],
    [404, 'Not Found', 'ERR_NOT_FOUND'],
    [599, 'HTTP 599', 'ERR_HTTP_599'],
  ])('%d can be thrown, and a client rebuilds it', async (status, title, code) => {
    const { json, client } = await throwing(httpError(status, 'Why'));
    expect(await json('/')).toMatchObject({ status, title, code, detail: 'Why' });
    await expect(client().get('/')).rejects.toMatchObject({ httpStatus: status, code });
  });

  test('a redirect can be thrown', async () => {
    const { status, headers } = await (await throwing(redirect('/login', 303))).call('/');
    expect([status, headers.get('location')]).toEqual([303, '/login']);
  });

  test('a 401 names a scheme', async () => {
    const headers = { 'www-authenticate': 'Basic realm="a"' };
    for (const [error, scheme] of [
      [standardError('UNAUTHENTICATED'), 'Bearer'],
      [httpError(401, { headers }), 'Basic realm="a"'],
    ]) {
      const response = await (await throwing(error)).call('/');
      expect(response.headers.get('www-authenticate')).toBe(scheme);
    }
  });

  test.each([
    ['no-store', 'no-store'],
    ['private, max-age=600', 'private'],
    ['public, max-age=600', null],
  ])('an error under Cache-Control: %s has %s', async (given, kept) => {
    const middleware = [
      ({ response }, next) => (response.headers.set('cache-control', given), next()),
    ];
    const { call } = await throwing(standardError('NOT_FOUND'), { middleware });
    expect((await call('/')).headers.get('cache-control')).toBe(kept);
  });

  test('a stream of a missing file is a logged 500, whatever waits', async () => {
    const { lines } = captureLog();
    const GET = () => createReadStream('/no/such/file');
    const slow = { middleware: [(_, next) => next().finally(() => delay(20))] };
    const { call } = await reach(way, [route('/', { GET }), route('/slow', { GET }, slow)]);
    for (const [path, method] of [
      ['/', 'HEAD'],
      ['/', 'GET'],
      ['/slow', 'GET'],
    ]) {
      expect((await call(path, { method })).status).toBe(500);
    }
    expect(lines.map(({ err }) => err.code)).toEqual(Array(3).fill('ENOENT'));
  });
});

test('httpError refuses a status that is no error', () => {
  expect(() => httpError(302)).toThrow('from 400 to 599');
});

test('a process outlives streams that fail unread, and logs under SUNDRYKIT_LOG_LEVEL', async () => {
  const { status, stdout, stderr } = await runModule(
    `import { createReadStream } from 'node:fs';
    import { Readable } from 'node:stream';
    import { createApi, createClient, route } from 'sundrykit/network';
    import { serve } from 'sundrykit/network/server';
    function late() {
      const stream = new Readable({ read() {} });
      setTimeout(() => stream.destroy(new Error('late')));
      return stream;
    }
    const api = createApi([
      route('/f', { GET: () => createReadStream('nope'), PUT: ({ request }) => request.text() }),
      route('/late', { GET: late }),
    ]);
    const server = await serve(api);
    const head = await fetch(server.url + '/f', { method: 'HEAD', headers: { 'x-request-id': 'r' } });
    const unread = await api.fetch('/late');
    const client = createClient(server.url, { onRequest: () => new Promise((r) => setTimeout(r, 50)) });
    const upload = await client.put('/f', { body: createReadStream('nope') }).catch((e) => e.message);
    console.log(head.status, await unread.text().catch((e) => e.message), /ENOENT/.test(upload));
    await server.close();`,
    { env: { SUNDRYKIT_LOG_LEVEL: 'error' } },
  );
  expect([status, stdout]).toEqual([0, '500 late true\n']);
  expect(JSON.parse(stderr.split('\n')[0])).toMatchObject({
    level: 50,
    name: 'sundrykit',
    module: 'network',
    requestId: 'r',
    msg: 'request failed',
    err: { type: 'Error', code: 'ENOENT', stack: expect.any(String) },
  });
});

test.each(WAYS)('a logged scope is a summary without secrets, through %s', async (way) => {
  const lines = [];
  const write = (line) => lines.push(line);
  const POST = validate({ body: z.any() }, (context) => {
    context.locals.key = context.cookies.get('id');
    context.cookies.set('id', 'secret');
    for (const log of [createLogger({ write }), pino({}, { write })]) {
      log.info(context, 'first');
      log.info({ context });
    }
  });
  const init = postJson({ password: 'secret' });
  Object.assign(init.headers, { authorization: 'secret', cookie: 'id=secret' });
  await (await reach(way, [route('/in', { POST })])).call('/in?token=secret', init);
  const summary = { method: 'POST', path: '/in' };
  const nested = { context: { ...summary, requestId: expect.any(String) } };
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([summary, nested, summary, nested]);
  expect(lines.filter((line) => line.includes('secret') || line.length > 400)).toEqual([]);
});
