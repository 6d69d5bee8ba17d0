import { readFileSync } from 'node:fs';
import { setupTypeAcquisition } from 'sundrykit/network/type-acquisition';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { codesOf, installed, made, setUp, versionsOf } from './cdn.js';

const typed = (id, text = 'export {};') => made(id, { 'index.d.ts': text });

/** Each run is a new acquirer, which shares only the server and the storage with the others. */
async function runs(packages, routes = {}) {
  const cdn = await setUp(packages, { routes });
  const stored = new Map();
  const cache = {
    get: async (key) => stored.get(key),
    set: async (...pair) => stored.set(...pair),
  };
  async function run(source, options = {}) {
    const before = cdn.requests.length;
    const settings = { typescript: ts, ...cdn.urls, allowedHosts: [cdn.url], attempts: 1, cache };
    const result = await setupTypeAcquisition({ ...settings, ...options })(source);
    return { ...result, asked: cdn.asked().slice(before) };
  }
  return { ...cdn, run, stored };
}

test('a second run of pinned versions makes no request, however late', async () => {
  const real = ['react', '@types/react', 'csstype'].map((name) => installed(name, 'test'));
  const others = [typed('a@1.0.0', 'import "only-types";'), typed('@types/only-types@2.0.0')];
  const { run, url } = await runs([...real, ...others], {
    '/jsr/@a/b/meta.json': [200, { versions: { '1.0.0': {} } }],
    '/jsr/@a/b/1.0.0_meta.json': [200, { exports: { '.': './x.ts' } }],
    '/jsr/@a/b/1.0.0/x.ts': [200, 'export {};'],
    '/lib@1.2.3': [302, '', { location: '/lib.ts' }],
    '/lib.ts': [200, 'export {};'],
  });
  const source = `import 'npm:a@1.0.0'; import 'jsr:@a/b@1.0.0'; import '${url}/lib@1.2.3';
    import './own'; export const A = <p />;`;
  const options = { dependencies: { react: real[0].version }, cacheMaxAge: 0 };
  const first = await run(source, options);
  expect([first.errors, first.packages.length]).toEqual([[], 5]);
  expect(await run(source, options)).toEqual({ ...first, asked: [] });
});

test('the latest version is looked up again after cacheMaxAge, and its files are not', async () => {
  const packages = [typed('a@1.0.0')];
  const { run, routes } = await runs(packages);
  const late = { cacheMaxAge: 0 };
  await run(`import 'a'`);
  expect((await run(`import 'a'`, late)).asked).toEqual([
    '/v1/packages/npm/a/resolved?specifier=latest',
  ]);
  packages.push(typed('a@2.0.0'));
  expect(versionsOf(await run(`import 'a'`))).toEqual(['a@1.0.0']);
  expect(versionsOf(await run(`import 'a'`, late))).toEqual(['a@2.0.0']);
  routes['*'] = [503];
  const offline = await run(`import 'a'`, late);
  expect([versionsOf(offline), offline.errors]).toEqual([['a@2.0.0'], []]);
});

test('a pinned version that is published later is found', async () => {
  const packages = [typed('a@1.0.0')];
  const { run, routes } = await runs(packages, { '/jsr/@a/b/meta.json': [200, { versions: {} }] });
  const source = `import 'npm:a@2.0.0'; import 'npm:b@1.0.0'; import 'jsr:@a/b@1.0.0';`;
  expect((await run(source)).errors).toHaveLength(3);
  packages.push(typed('a@2.0.0'), typed('b@1.0.0'));
  routes['/jsr/@a/b/meta.json'] = [200, { versions: { '1.0.0': {} } }];
  routes['/jsr/@a/b/1.0.0_meta.json'] = [200, { exports: { '.': './x.ts' } }];
  routes['/jsr/@a/b/1.0.0/x.ts'] = [200, 'export {};'];
  expect((await run(source)).errors).toEqual([]);
  expect((await run(source)).asked).toEqual([]);
});

test("a proxy's page in place of JSON is not stored", async () => {
  const { run, routes } = await runs([typed('a@1.0.0')], { '*': [200, '<html>Sign in</html>'] });
  expect(codesOf(await run(`import 'npm:a@1.0.0'`))).toEqual(['ERR_BAD_RESPONSE']);
  delete routes['*'];
  expect(versionsOf(await run(`import 'npm:a@1.0.0'`))).toEqual(['a@1.0.0']);
});

test('damaged entries and a failing storage cost only downloads', async () => {
  const { run, stored } = await runs([typed('a@1.0.0')]);
  const first = await run(`import 'a'`);
  for (const damage of ['{"version":1,"fe', 'null', '{"version":1,"fetched":1,"download":{}}']) {
    for (const key of stored.keys()) stored.set(key, damage);
    expect(await run(`import 'a'`)).toEqual(first);
  }
  const lines = [];
  function fail() {
    throw new Error('Disk full');
  }
  const logger = { error: (line) => lines.push(line) };
  expect(await run(`import 'a'`, { cache: { get: fail, set: fail }, logger })).toEqual(first);
  expect(lines.at(-1)).toMatch(/^Could not write .* Disk full$/);
  await expect(run('', { cache: true })).rejects.toThrow('cache must have the methods get and set');
});

test('stored files count towards the limits', async () => {
  const { run } = await runs([typed('a@1.0.0', ' '.repeat(5000))]);
  await run(`import 'a'`);
  expect(codesOf(await run(`import 'a'`, { maxBytes: 4000 }))).toEqual(['ERR_LIMIT_EXCEEDED']);
});

test('a cache of version 1 opens', async () => {
  const sample = JSON.parse(
    readFileSync(new URL('samples/cache-v1.json', import.meta.url), 'utf8'),
  );
  const url = 'http://127.0.0.1:1';
  const acquire = setupTypeAcquisition({
    typescript: ts,
    dataUrl: url,
    cdnUrl: url,
    fetch: () => expect.unreachable(),
    cache: new Map(Object.entries(sample)),
  });
  const { files } = await acquire(`import 'a' // types: 1.0.0`);
  expect(files.get('/node_modules/@types/a/index.d.ts')).toBe('export const é: 1;');
});
