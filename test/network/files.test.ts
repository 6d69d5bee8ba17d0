import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { compress, mount, route } from 'sundrykit/network';
import { sendFile, serveFiles } from 'sundrykit/network/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sundryError } from '../support/errors.js';
import { temporaryFolder } from '../support/processes.js';
import { captureLog, plainRequest, reach, start, WAYS } from './support.js';

const parent = temporaryFolder();
const folder = join(parent, 'public');
const LARGE = randomBytes(700_000);
function write(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}
const NAMES = ['Отчёт 1.txt', '日本語/😀.txt', '100%#?+.txt', '.well-known/security.txt'];
for (const name of [...NAMES, 'index.html', 'docs/index.html', 'bare/a.css', 'html'])
  write(name, name);
for (const name of [
  '../secret.txt',
  '../public-old/secret.txt',
  '.env',
  '.git/config',
  'docs/.key',
])
  write(name, 'SECRET');
write('digits.txt', '0123456789');
write('empty.js', '');
write('long.js', 'a'.repeat(5000));
write('film.mp4', LARGE);
write('cafe\u0301.txt', 'apart');
for (const [name, target] of Object.entries({
  'out.txt': '../secret.txt',
  up: '..',
  old: '../public-old',
  'env.txt': '.env',
  loop: 'loop',
  'in.txt': 'digits.txt',
})) {
  symlinkSync(target, join(folder, name));
}
execFileSync('mkfifo', [join(folder, 'pipe')]);

describe.each(WAYS)('through %s', (way) => {
  async function serving(options = {}, middleware = []) {
    const { call } = await reach(
      way,
      [mount('/static', serveFiles(pathToFileURL(folder), options))],
      { middleware },
    );
    const get = (path, headers = {}, method = 'GET') => call(`/static${path}`, { headers, method });
    const shown = async (path, headers = {}) => {
      const response = await get(path, headers);
      return response.ok ? response.text() : response.status;
    };
    return { get, shown };
  }

  test('a file has its type, length and bytes', async () => {
    const { get } = await serving();
    for (const [path, type, size] of [
      ['/bare/a.css', 'text/css; charset=utf-8', 10],
      ['/empty.js', 'text/javascript; charset=utf-8', 0],
      ['/html', 'application/octet-stream', 4],
      ['/film.mp4', 'video/mp4', LARGE.length],
    ]) {
      for (const method of ['GET', 'HEAD']) {
        const response = await get(path, {}, method);
        expect(
          ['content-type', 'content-length'].map((name) => response.headers.get(name)),
        ).toEqual([type, `${size}`]);
        expect((await response.arrayBuffer()).byteLength).toBe(method === 'GET' ? size : 0);
      }
    }
    expect((await get('/html', {}, 'POST')).status).toBe(405);
  });

  test('names are in any script, and in either spelling of an accent', async () => {
    const { shown } = await serving();
    for (const name of NAMES)
      expect(await shown(`/${name.split('/').map(encodeURIComponent).join('/')}`)).toBe(name);
    expect([await shown('/caf%C3%A9.txt'), await shown('/in.txt')]).toEqual([
      'apart',
      '0123456789',
    ]);
  });

  test('a folder is its index page, behind a slash', async () => {
    const { get, shown } = await serving();
    expect([await shown('/'), await shown('/docs/'), await shown('/bare/')]).toEqual([
      'index.html',
      'docs/index.html',
      404,
    ]);
    const locations = [await get(''), await get('/docs?a=1')].map(({ headers }) =>
      headers.get('location'),
    );
    expect(locations).toEqual(['./static/', './docs/?a=1']);
    expect(await (await serving({ index: false })).shown('/')).toBe(404);
  });

  test('the fallback is for pages alone', async () => {
    const { shown } = await serving({ fallback: 'index.html' });
    expect([
      await shown('/users/7'),
      await shown('/users/a.b', { accept: 'text/html,*/*' }),
      await shown('/gone.js'),
      await shown('/users/7', { accept: 'application/json' }),
    ]).toEqual(['index.html', 'index.html', 404, 404]);
  });

  test('conditions follow RFC 9110', async () => {
    const { get, shown } = await serving({ maxAge: 60_000 });
    const { headers } = await get('/digits.txt');
    const [etag, date, past] = [
      headers.get('etag'),
      headers.get('last-modified'),
      new Date(0).toUTCString(),
    ];
    expect([headers.get('cache-control'), (await get('/')).headers.get('cache-control')]).toEqual([
      'max-age=60',
      'no-cache',
    ]);
    for (const [conditions, expected] of [
      [{ 'if-none-match': `"x", W/${etag}` }, 304],
      [{ 'if-none-match': '*' }, 304],
      [{ 'if-modified-since': date }, 304],
      [{ 'if-modified-since': past }, '0123456789'],
      [{ 'if-modified-since': 'soon' }, '0123456789'],
      [{ 'if-none-match': '"x"', 'if-modified-since': date }, '0123456789'],
      [{ 'if-match': `W/${etag}` }, 412],
      [{ 'if-unmodified-since': past }, 412],
      [{ range: 'bytes=8-', 'if-range': etag }, '89'],
      [{ range: 'bytes=8-', 'if-range': '"old"' }, '0123456789'],
    ]) {
      expect(await shown('/digits.txt', conditions), JSON.stringify(conditions)).toBe(expected);
    }
  });

  test.each([
    ['bytes=0-0', 206, 'bytes 0-0/10'],
    ['bytes=-3', 206, 'bytes 7-9/10'],
    ['bytes=-30', 206, 'bytes 0-9/10'],
    ['bytes=4-99', 206, 'bytes 4-9/10'],
    ['bytes=10-', 416, 'bytes */10'],
    ['bytes=-0', 416, 'bytes */10'],
    ['bytes=5-2', 200, null],
    ['bytes=0-1,4-5', 200, null],
  ])('%s gets %d', async (range, ...expected) => {
    const { status, headers } = await (await serving()).get('/digits.txt', { range });
    expect([status, headers.get('content-range')]).toEqual(expected);
  });

  test('a range of a large file has its bytes', async () => {
    const response = await (await serving()).get('/film.mp4', { range: 'bytes=1000-600000' });
    expect(Buffer.from(await response.arrayBuffer()).equals(LARGE.subarray(1000, 600_001))).toBe(
      true,
    );
  });

  test('a compressed file is still revalidated', async () => {
    const { get, shown } = await serving({}, [compress()]);
    const { headers } = await get('/long.js', { 'accept-encoding': 'gzip' });
    expect(headers.get('content-encoding')).toBe('gzip');
    expect(await shown('/long.js', { 'if-none-match': headers.get('etag') })).toBe(304);
  });

  test('sendFile gives a path, bytes or a File, to show or to save', async () => {
    const replies = {
      path: sendFile(join(folder, 'digits.txt'), { download: true }),
      bytes: sendFile(Buffer.from('0123456789'), { name: 'Отчёт "1"\r\n.pdf', download: true }),
      file: sendFile(new File(['0123456789'], 'a.png')),
      missing: sendFile(join(folder, 'missing')),
    };
    const { call, json } = await reach(way, [
      route('/:kind', { GET: ({ params }) => replies[params.kind] }),
    ]);
    for (const [kind, ...expected] of [
      ['path', 'text/plain; charset=utf-8', 'attachment; filename="digits.txt"'],
      [
        'bytes',
        'application/pdf',
        `attachment; filename="_____ _1___.pdf"; filename*=UTF-8''%D0%9E%D1%82%D1%87%D1%91%D1%82%20%221%22__.pdf`,
      ],
      ['file', 'image/png', null],
    ]) {
      const response = await call(`/${kind}`, { headers: { range: 'bytes=2-4' } });
      expect(
        ['content-type', 'content-disposition'].map((name) => response.headers.get(name)),
      ).toEqual(expected);
      expect(await response.text()).toBe('234');
    }
    expect(await json('/missing')).toMatchObject({ status: 404, detail: 'There is no such file' });
  });
});

test('nothing hidden or outside the folder is served, however it is spelt', async () => {
  const { url } = await start([mount('/', serveFiles(folder))]);
  const check = async (path) => {
    const { status, body, headers } = await plainRequest(url, path);
    expect([path, `${body}`.includes('SECRET'), status < 500]).toEqual([path, false, true]);
    expect(headers.location ?? './').toMatch(/^\.\//);
    return status;
  };
  const known =
    '../secret.txt %2e%2e/secret.txt ..%2fsecret.txt ..%5csecret.txt %252e%252e/secret.txt out.txt up/secret.txt old/secret.txt env.txt .env %2eenv .git/config docs%2f.key loop pipe digits.txt%00 digits.txt/a';
  for (const path of [...known.split(' '), `${parent}/secret.txt`, 'a'.repeat(5000)]) {
    expect([400, 404]).toContain(await check(`/${path}`));
  }
  const piece = fc.constantFrom(
    '/',
    '/',
    '..',
    '.',
    '%2e',
    '%2f',
    '%5c',
    '\\',
    'up',
    'docs',
    'public',
    'secret.txt',
    '.env',
  );
  const property = fc.asyncProperty(
    fc.string({ unit: piece }),
    async (path) => void (await check(`/${path}`)),
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('dotfiles can be shown, which opens no way out', async () => {
  const { fetch } = serveFiles(folder, { dotfiles: true });
  expect([(await fetch('/.env')).status, (await fetch('/up/secret.txt')).status]).toEqual([
    200, 404,
  ]);
});

test('a file that is kept in memory is not served once it has changed or gone', async () => {
  const { fetch } = serveFiles(folder);
  const shown = async () => (await fetch('/kept.txt')).text();
  write('kept.txt', 'one');
  vi.setSystemTime(Date.now() + 60_000);
  onTestFinished(() => void vi.useRealTimers());
  expect([await shown(), await shown()]).toEqual(['one', 'one']);
  write('kept.txt', 'other');
  expect(await shown()).toBe('other');
  rmSync(join(folder, 'kept.txt'));
  symlinkSync('../secret.txt', join(folder, 'kept.txt'));
  expect((await fetch('/kept.txt')).status).toBe(404);
});

test('a file that shrinks while it is sent breaks the answer', async () => {
  const { lines } = captureLog();
  write('shrinks.bin', LARGE);
  const response = await serveFiles(folder).fetch('/shrinks.bin');
  truncateSync(join(folder, 'shrinks.bin'), 10);
  await expect(response.arrayBuffer()).rejects.toThrow('changed while');
  expect(lines).toHaveLength(1);
});

test('a folder that is not there is refused at once', () => {
  expect(() => serveFiles(join(folder, 'typo'))).toThrow(sundryError('ERR_FILE_ACCESS', 'typo'));
});
