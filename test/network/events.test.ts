import { EventEmitter, on } from 'node:events';
import fc from 'fast-check';
import { createClient, html, route, sse } from 'sundrykit/network';
import { delay } from 'sundrykit/promise';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EventParser } from '../../src/network/client/event-parser.js';
import { deferred } from '../../src/promise/deferred.js';
import { launchChromium } from '../support/browser.js';
import { sundryError } from '../support/errors.js';
import { captureLog, plainServer, reach, start, WAYS } from './support.js';

const EVENT_TYPE = { 'content-type': 'text/event-stream' };
const SENT = [
  '123',
  { data: 123, id: 'é1' },
  { data: ' a\n\nb: c', event: 'note' },
  { data: { at: new Date(0) }, id: 2 },
  '',
];

async function all(events) {
  const list = [];
  for await (const event of events) list.push(event);
  return list;
}

describe.each(WAYS)('through %s', (way) => {
  const serving = (GET) => reach(way, [route('/', { GET })]);

  test('events arrive with their types, and the stream ends with its source', async () => {
    const { client } = await serving(() => sse(SENT));
    expect(await all(client().events('/'))).toEqual([
      { event: 'message', data: '123', id: undefined },
      { event: 'message', data: 123, id: 'é1' },
      { event: 'note', data: ' a\n\nb: c', id: 'é1' },
      { event: 'message', data: { at: '1970-01-01T00:00:00.000Z' }, id: '2' },
      { event: 'message', data: '', id: '2' },
    ]);
  });

  test('the client resumes after a break, which is logged', async () => {
    const { lines } = captureLog();
    async function* counter({ lastEventId = 'é0' }) {
      const n = Number(lastEventId.slice(1)) + 1;
      yield { data: n, id: `é${n}` };
      if (n < 3) throw await delay(20, { value: new Error('broken') });
    }
    const { client } = await serving(() => sse(counter));
    const events = await all(client({ baseDelay: 1 }).events('/'));
    expect(events.map(({ data }) => data)).toEqual([1, 2, 3]);
    expect(lines[0]).toMatchObject({ err: { message: 'broken' } });
  });

  test('a quiet stream has heartbeats, and leaving it frees its source', async () => {
    const { lines } = captureLog();
    const emitter = new EventEmitter();
    const { call } = await serving(() =>
      sse(({ signal }) => on(emitter, 'note', { signal }), { heartbeat: 5, retry: 70 }),
    );
    let text = '';
    for await (const chunk of (await call('/')).body.pipeThrough(new TextDecoderStream())) {
      if ((text += chunk).startsWith('retry: 70\n\n:\n\n:\n\n')) break;
    }
    await call('/', { method: 'HEAD' });
    await vi.waitFor(() => expect(emitter.listenerCount('note')).toBe(0), 30_000);
    expect(lines).toEqual([]);
  });

  test('a reader is ended during a wait, by return or by a signal', async () => {
    const signals = [];
    const silent = ({ signal }) => (signals.push(signal), on(new EventEmitter(), 'never'));
    const client = (await serving(() => sse(silent))).client();
    const controller = new AbortController();
    const readers = [client.events('/'), client.events('/', { signal: controller.signal })];
    const waits = Promise.allSettled(readers.map((reader) => reader.next()));
    await vi.waitFor(() => expect(signals).toHaveLength(2), 30_000);
    controller.abort('stop');
    await readers[0].return();
    expect(await waits).toMatchObject([{ value: { done: true } }, { reason: 'stop' }]);
    await vi.waitFor(
      () => expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]),
      30_000,
    );
  });

  test('its own signal ends a stream cleanly', async () => {
    const controller = new AbortController();
    const { call } = await serving(() => sse(on(new EventEmitter(), 'never'), controller));
    const response = await call('/');
    controller.abort();
    expect(await response.text()).toBe(':\n\n');
  });

  test.each([
    { id: 1, title: 'a row' },
    { data: 1, event: 'a\ndata: b' },
  ])('%j is no event', async (item) => {
    const { lines } = captureLog();
    const { call } = await serving(() => sse([item]));
    await expect(call('/').then((response) => response.text())).rejects.toThrow();
    expect(lines).toMatchObject([{ err: { code: 'ERR_INVALID_ARGUMENT' } }]);
  });
});

test('closing the server ends event streams cleanly, and tells a long wait', async () => {
  const { lines } = captureLog();
  const [entered, freed] = [deferred(), deferred()];
  async function* byHand(signal) {
    yield 'data: 1\n\n';
    await delay(Infinity, { signal }).finally(freed.resolve);
  }
  const routes = [
    route('/sse', { GET: () => sse(on(new EventEmitter(), 'never')) }),
    route('/own', {
      GET: ({ signal, response }) => (
        response.headers.set('content-type', 'text/event-stream'),
        byHand(signal)
      ),
    }),
    route('/poll', {
      GET: ({ closing }) => (
        entered.resolve(),
        delay(Infinity, { signal: closing }).catch(() => 'none')
      ),
    }),
  ];
  const { server, call } = await start(routes, {}, { closeTimeout: Infinity });
  const responses = [await call('/sse'), await call('/own'), call('/poll')];
  await entered.promise;
  await Promise.all([server.close(), freed.promise]);
  const texts = await Promise.all(responses.map(async (response) => (await response).text()));
  expect([texts, lines]).toEqual([[':\n\n', 'data: 1\n\n', '"none"'], []]);
});

describe("another server's stream", () => {
  test('is resumed after an end, a 503 and a silence, until a 204', async () => {
    const steps = [
      (response) =>
        response.writeHead(200, EVENT_TYPE).end('\ufeffid: 1\ndata: {}\n\nid: 2\ndata: cut'),
      (response) => response.writeHead(503).end(),
      (response) => response.writeHead(200, EVENT_TYPE).flushHeaders(),
      (response) => response.writeHead(204).end(),
    ];
    const { url, requests } = await plainServer((_, response, count) => steps[count - 1](response));
    const codes = [];
    const options = {
      baseDelay: 1,
      idleTimeout: 1500,
      onRetry: ({ error }) => codes.push(error.code),
    };
    expect(await all(createClient(url).events('/', options))).toEqual([
      { event: 'message', data: '{}', id: '1' },
    ]);
    expect(requests.map(({ headers }) => headers['last-event-id'])).toEqual([
      undefined,
      '1',
      '1',
      '1',
    ]);
    expect(codes).toEqual(['ERR_NETWORK', 'ERR_HTTP_STATUS', 'ERR_TIMEOUT']);
  });

  test.each([
    [401, EVENT_TYPE, {}, 'ERR_HTTP_STATUS'],
    [200, { 'content-type': 'text/html' }, {}, 'ERR_BAD_RESPONSE'],
    [200, EVENT_TYPE, { maxResponseBytes: 10 }, 'ERR_LIMIT_EXCEEDED'],
  ])('that cannot be read is an error (%#)', async (status, headers, options, code) => {
    const { url } = await plainServer((_, response) =>
      response.writeHead(status, headers).end('x'.repeat(99)),
    );
    await expect(all(createClient(url).events('/', options))).rejects.toEqual(sundryError(code));
  });

  test('is given up after its attempts, or read once', async () => {
    const { url, requests } = await plainServer((_, response, count) =>
      response.writeHead(count > 2 ? 503 : 200, EVENT_TYPE).end('data: a\n\n'),
    );
    const client = createClient(url, { baseDelay: 1, attempts: 2 });
    expect(await all(client.events('/', { reconnect: false }))).toHaveLength(1);
    await expect(all(client.events('/'))).rejects.toMatchObject({ httpStatus: 503 });
    expect(requests).toHaveLength(4);
  });
});

test("Chromium's EventSource reads what sse writes, and agrees with our parser on odd streams", async () => {
  const pieces = fc.constantFrom(
    'data',
    'data: ',
    'id:',
    'event: note',
    ':',
    ' ',
    'é',
    'x',
    '\n',
    '\n\n',
    '\r',
    '\r\n',
  );
  const streams = fc.sample(fc.string({ unit: pieces, minLength: 30, maxLength: 60 }), {
    seed: 1,
    numRuns: 60,
  });
  const { url } = await start([
    route('/', { GET: () => html`<p></p>` }),
    route('/ours', { GET: () => sse(SENT) }),
    route('/:n', { GET: ({ params }) => new Response(streams[params.n], { headers: EVENT_TYPE }) }),
  ]);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  const [ours, ...odd] =
    await page.evaluate(`Promise.all(${JSON.stringify(['ours', ...streams.keys()])}.map((path) =>
    new Promise((resolve) => {
      const [source, events] = [new EventSource(path), []];
      for (const type of ['message', 'note']) {
        source.addEventListener(type, ({ data, lastEventId }) => events.push([type, data, lastEventId]));
      }
      source.onerror = () => resolve((source.close(), events));
    })))`);
  expect(ours.map(([, data]) => data)).toEqual([
    '123',
    '123',
    ' a\n\nb: c',
    '{"at":"1970-01-01T00:00:00.000Z"}',
    '',
  ]);
  expect(odd.flat().length).toBeGreaterThan(20);
  for (const split of [(text) => [text], (text) => [...text]]) {
    const parse = (text, parser = new EventParser(undefined)) =>
      split(text)
        .flatMap((part) => [...parser.push(part)])
        .filter(({ event }) => event === 'message' || event === 'note')
        .map(({ event, data, id = '' }) => [event, data, id]);
    expect(streams.map((text) => parse(text))).toEqual(odd);
  }
});
