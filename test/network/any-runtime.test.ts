// One service, asked the same questions under each runtime's own server and under ours.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createClient } from 'sundrykit/network';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { root, temporaryFolder, testBin } from '../support/processes.js';
import { plainRequest, rawRequest } from './support.js';

const folder = temporaryFolder();
writeFileSync(join(folder, 'é.txt'), '0123456789');
writeFileSync(join(folder, 'large.bin'), Buffer.alloc(600_000));
writeFileSync(join(folder, '.env'), 'secret');
const DENO = [
  testBin('deno'),
  'run',
  '--no-lock',
  '--unstable-no-legacy-abort',
  '--allow-read',
  '--allow-env',
  '--allow-net=127.0.0.1',
];

describe.each([
  ['Node', 'serve', [process.execPath]],
  ['Deno', 'api.fetch', DENO],
  ['Bun', 'api.fetch', [testBin('bun')]],
  ['Deno', 'serve', DENO],
  ['Bun', 'serve', [testBin('bun')]],
])('%s, through %s', (runtime, way, [command, ...flags]) => {
  let child;
  let url;
  beforeAll(async () => {
    child = spawn(
      command,
      [...flags, join(root, 'test/network/any-runtime-server.mjs'), folder, way],
      {
        env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
        stdio: ['pipe', 'pipe', 'inherit'],
      },
    );
    const ended = once(child, 'exit').then(() => Promise.reject(new Error('The server ended')));
    url = `${(await Promise.race([once(child.stdout, 'data'), ended]))[0]}`.trim();
  });
  afterAll(() => void child.stdin.end());
  const call = (path, init = {}) => fetch(url + path, init);
  const shown = async (path, init = {}) => {
    const response = await call(path, init);
    return response.ok ? response.text() : response.status;
  };
  const post = (type, body, headers = {}) => ({
    method: 'POST',
    body,
    headers: { 'content-type': type, ...headers },
  });

  test('files', async () => {
    const { headers } = await call('/download');
    expect(headers.get('content-disposition')).toContain("filename*=UTF-8''%C3%A9.txt");
    expect([
      await shown('/static/é.txt', { headers: { range: 'bytes=2-4' } }),
      await shown('/static/é.txt', { headers: { 'if-none-match': headers.get('etag') } }),
      (await shown('/static/large.bin')).length,
      await shown('/static/.env'),
      await shown('/missing'),
      await shown('/missing', { method: 'HEAD' }),
    ]).toEqual(['234', 304, 600_000, 404, 500, 500]);
  });

  test("HEAD has GET's length, or none", async () => {
    const lengthOf = async (path) =>
      (await plainRequest(url, path, { method: 'HEAD' })).headers['content-length'];
    expect([
      await lengthOf('/json'),
      await lengthOf('/static/large.bin'),
      await lengthOf('/lines'),
    ]).toEqual(['10', '600000', undefined]);
  });

  test('replies and methods', async () => {
    expect([
      await shown('/html?a=<'),
      await shown('/gone'),
      await shown('/copy'),
      await shown('/dav/a', { method: 'PROPFIND' }),
    ]).toEqual(['<p>&lt;</p>', 410, '1', 'PROPFIND']);
    expect(Object.keys((await createClient(url).get('/openapi')).paths)).toContain('/form');
  });

  // Bun refuses that target by itself.
  test.runIf(runtime !== 'Bun')('OPTIONS *', async () => {
    expect(await rawRequest(url, 'OPTIONS *')).toMatch(/^HTTP\/1.1 204/);
  });

  test('bodies', async () => {
    const gzip = (text) => post('application/json', gzipSync(text), { 'content-encoding': 'gzip' });
    const parts = [
      'name="a"\r\n\r\né',
      'name="file"; filename=""\r\nContent-Type: application/octet-stream\r\n\r\n',
    ];
    const multipart = parts
      .map((part) => `--b\r\nContent-Disposition: form-data; ${part}\r\n`)
      .join('');
    expect([
      await shown('/json', gzip('"é"')),
      await shown('/json', gzip(' '.repeat(5e6))),
      await shown('/json', { ...gzip(''), body: 'not packed' }),
      await shown(
        '/form',
        post('application/x-www-form-urlencoded; charset=ISO-8859-1', 'a=caf%E9&n='),
      ),
      await shown('/form', post('multipart/form-data; boundary=b', `${multipart}--b--\r\n`)),
    ]).toEqual(['"é"', 413, 400, '{"a":"café"}', '{"a":"é"}']);
  });

  test.each(['gzip', 'br'])('%s', async (coding) => {
    for (const [path, end] of [
      ['/long', 'long '],
      ['/lines', '{"n":499}\n'],
    ]) {
      const response = await call(path, { headers: { 'accept-encoding': coding } });
      expect([
        response.headers.get('content-encoding'),
        (await response.text()).endsWith(end),
      ]).toEqual([coding, true]);
    }
  });

  test('cookies and guards', async () => {
    const [cookie] = (await call('/session', { method: 'PUT' })).headers
      .get('set-cookie')
      .split(';');
    expect([
      await shown('/session', { headers: { cookie } }),
      await shown('/session', { method: 'PUT', headers: { origin: 'https://other.example' } }),
      await shown('/who', { headers: { 'x-forwarded-for': '192.0.2.1' } }),
      await shown('/limited'),
      await shown('/limited'),
    ]).toEqual(['"Zoë"', 403, '["127.0.0.1","192.0.2.1"]', '1', 429]);
  });

  test('events', async () => {
    const events = [];
    for await (const event of createClient(url).events('/events', { lastEventId: '1' }))
      events.push(event);
    expect(events).toEqual([{ event: 'message', data: ['1'], id: '2' }]);
    const reader = (await call('/quiet')).body.getReader();
    for (let beat = 0; beat < 3; beat++) await reader.read();
    expect(await shown('/listeners')).toBe('1');
    await reader.cancel();
    await vi.waitFor(async () => expect(await shown('/listeners')).toBe('0'), 20_000);
  });
});
