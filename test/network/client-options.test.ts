import { createLogger } from 'sundrykit';
import { createClient, redirect, route } from 'sundrykit/network';
import { delay } from 'sundrykit/promise';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { plainServer, reach, WAYS } from './support.js';

const JSON_TYPE = { 'content-type': 'application/json' };
const withStatus =
  (status, result = undefined) =>
  ({ response }) => ((response.status = status), result);
const routes = [
  route('/never', { GET: ({ signal }) => delay(Infinity, { signal }) }),
  route('/echo', {
    GET: ({ header }) => ({ method: 'GET', key: header('authorization') }),
    POST: async ({ request }) => ({ method: 'POST', body: await request.json() }),
  }),
  route('/accepted', { POST: withStatus(202) }),
  route('/made', { POST: () => new Response(null, { status: 201 }) }),
  route('/same', { GET: withStatus(304, { a: 1 }) }),
  route('/page', {
    GET: ({ response }) => (response.headers.set('content-type', 'text/html'), '<a href="/é">'),
  }),
  route('/csv', { GET: () => new Blob(['a,b'], { type: 'text/csv' }) }),
  route('/login', { POST: ({ cookies }) => (cookies.set('id', '7'), redirect('/echo', 303)) }),
  route('/moved', { POST: () => redirect('echo', 307) }),
  route('/loop', { GET: () => redirect('/loop') }),
];

describe.each(WAYS)('through %s', (way) => {
  const connect = async (options = {}) => (await reach(way, routes)).client(options);

  test("an undefined option leaves the client's, and both signals count", async () => {
    const hasty = await connect({ timeout: 50, attempts: 1 });
    await expect(hasty.get('/never', { timeout: undefined })).rejects.toEqual(
      sundryError('ERR_TIMEOUT'),
    );
    const [live, aborted] = [new AbortController().signal, AbortSignal.abort('stop')];
    for (const [own, signal] of [
      [aborted, live],
      [live, aborted],
    ]) {
      await expect((await connect({ signal: own })).get('/echo', { signal })).rejects.toBe('stop');
    }
  });

  test('an undefined header is not given', async () => {
    const headers = { authorization: undefined };
    expect(await (await connect({ headers })).get('/echo')).toEqual({ method: 'GET' });
    const keyed = await connect({ headers: { authorization: 'a' } });
    expect((await keyed.get('/echo', { headers })).key).toBe('a');
  });

  test('a call gives what its type says', async () => {
    const client = await connect();
    expect(await client.post('/accepted')).toBe(undefined);
    expect(await client.get('/same', { headers: { 'if-none-match': '"a"' } })).toBe(undefined);
    expect(await client.get('/page')).toBe('<a href="/é">');
    expect(await (await client.get('/csv')).text()).toBe('a,b');
    expect((await client.post('/made')).status).toBe(201);
  });

  test('a redirect is followed, given or thrown', async () => {
    const client = await connect({ attempts: 1 });
    expect(await client.post('/login', { body: 1 })).toEqual({ method: 'GET' });
    expect(await client.post('/moved', { body: 1 })).toEqual({ method: 'POST', body: 1 });
    const { status, headers } = await client.post('/login', { redirect: 'manual' });
    expect([status, headers.getSetCookie()]).toEqual([303, [expect.stringMatching(/^id=7;/)]]);
    await expect(client.post('/login', { redirect: 'error' })).rejects.toMatchObject({
      httpStatus: 303,
    });
    await expect(client.get('/loop')).rejects.toEqual(sundryError('ERR_NETWORK', 'redirect count'));
    await expect(client.get('/echo', { redirect: false })).rejects.toThrow('redirect must be');
  });
});

test('an empty 202 that is labelled JSON is nothing, but an empty 200 is a fault', async () => {
  const { url } = await plainServer(({ url }, response) =>
    response.writeHead(+url.slice(1), JSON_TYPE).end(),
  );
  expect(await createClient(url).post('/202')).toBe(undefined);
  await expect(createClient(url).get('/200')).rejects.toEqual(sundryError('ERR_BAD_RESPONSE'));
});

test("another service's error keeps its body and headers, but not in a log", async () => {
  const body = { error: 'email taken', token: 'secret' };
  const { url } = await plainServer((_, response) =>
    response.writeHead(422, { ...JSON_TYPE, 'x-id': '9' }).end(JSON.stringify(body)),
  );
  const error = await createClient(url)
    .post('/')
    .catch((error) => error);
  expect([error.body, error.headers.get('x-id')]).toEqual([body, '9']);
  expect(error.message).toMatch(/answered 422: email taken$/);
  const lines = [];
  createLogger({ write: (line) => lines.push(line) }).error(error);
  expect(lines).toEqual([expect.not.stringContaining('secret')]);
});

test('hooks run on each attempt, and their own errors pass unchanged', async () => {
  const { url, requests } = await plainServer((_, response, count) =>
    response.writeHead(count === 1 ? 503 : 404).end(),
  );
  const seen = [];
  const client = createClient(url, {
    baseDelay: 1,
    onRequest: async ({ headers }) =>
      headers.append('x-try', `${await delay(1, { value: seen.length })}`),
    onResponse: ({ status }, request) => seen.push([request.method, request.url, status]),
  });
  const onResponse = ({ status }) => status === 404 && Response.json('stand-in');
  expect(await client.get('/a', { onResponse })).toBe('stand-in');
  expect(seen).toEqual([503, 404].map((status) => ['GET', `${url}/a`, status]));
  expect(requests.map(({ headers }) => headers['x-try'])).toEqual(['0', '1']);
  const own = new Error('no token');
  await expect(client.get('/a', { onRequest: () => Promise.reject(own) })).rejects.toBe(own);
});
