import { once } from 'node:events';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { setupTypeAcquisition } from 'sundrykit/network/type-acquisition';
import { delay } from 'sundrykit/promise';
import { describe, expect, onTestFinished, test } from 'vitest';
import { deferred } from '../../src/promise/deferred.js';
import { launchChromium, serveFolder } from '../support/browser.js';
import { root } from '../support/processes.js';
import { plainServer } from '../network/support.js';
import { codesOf, made, setUp, versionsOf } from './cdn.js';

const parts = Array.from({ length: 18 }, (_, n) => `part${n}`);
const packages = [
  made('a@1.0.0', { 'index.d.ts': 'import "b";' }),
  made('b@1.0.0', { 'index.d.ts': 'import "a";' }),
  made('c@1.0.0', { 'index.d.ts': '' }),
  made('wide@1.0.0', {
    'index.d.ts': parts.map((part) => `import './${part}';`).join(''),
    ...Object.fromEntries(parts.map((part) => [`${part}.d.ts`, ' '.repeat(1000)])),
  }),
];

test('nothing is downloaded twice, by calls in turn or at once', async () => {
  const { acquire, asked, requests, editor } = await setUp(packages);
  await Promise.all(
    [`import 'a'`, `import 'c'`, `import 'b'; import 'typo'`].map((source) => acquire(source)),
  );
  const result = await acquire(`import 'npm:a'; import 'typo'`);
  expect(versionsOf(result)).toEqual(['a@1.0.0', 'b@1.0.0', 'c@1.0.0']);
  expect(asked()).toEqual([...new Set(asked())]);
  expect(editor).toEqual(result.files);
  expect(requests[0].headers['user-agent']).toBe('Test editor sundrykit');
  expect((await acquire(`import 'c'`)).errors).toEqual([]);
});

test('a mistyped import is forgotten, and takes no good one with it', async () => {
  const { acquire } = await setUp(packages);
  await acquire(`import 'c'`);
  const { errors } = await acquire(`import 'npm:c@9'`);
  expect(errors).toMatchObject([{ details: { specifier: 'npm:c@9' } }]);
  const result = await acquire('');
  expect([codesOf(result), versionsOf(result)]).toEqual([[], ['c@1.0.0']]);
});

test('started comes with work, progress with every fifth download, and finished always', async () => {
  const { acquire, events } = await setUp(packages);
  await acquire(`import 'wide'`);
  expect(events.splice(0)).toEqual([
    'started',
    [5, 22],
    [10, 22],
    [15, 22],
    [20, 22],
    [22, 22],
    'finished',
  ]);
  await acquire(`import 'wide'`);
  await acquire('');
  await expect(acquire(`import 'a'`, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  await expect(acquire(7)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
  expect(events).toEqual(Array(4).fill('finished'));
});

test.each(['started', 'progress', 'receivedFile'])(
  'what %s throws passes through',
  async (name) => {
    const error = new Error('mine');
    let finished = 0;
    const fail = () => {
      throw error;
    };
    const { acquire } = await setUp(packages, {
      delegate: { [name]: fail, finished: () => finished++ },
    });
    await expect(acquire(`import 'wide'`)).rejects.toBe(error);
    expect(finished).toBe(1);
  },
);

test.each([
  ['/v1/packages/npm/b/resolved?specifier=latest', [502, { status: 502, message: 'Upstream' }]],
  ['/v1/packages/npm/b@1.0.0?structure=flat', [504]],
  ['/v1/packages/npm/b@1.0.0?structure=flat', [200, '<html>Sign in to the Wi-Fi']],
  ['/npm/b@1.0.0/index.d.ts', [404]],
  ['/npm/b@1.0.0/index.d.ts', (_, response) => new Promise(() => response.destroy())],
])('a failure of %s is tried again by the next call (%#)', async (path, answer) => {
  const { acquire, routes, asked, events, editor } = await setUp(packages, {
    routes: { [path]: answer },
  });
  expect((await acquire(`import 'a'`)).errors).toHaveLength(1);
  expect(events.at(-1)).toBe('finished');
  delete routes[path];
  expect((await acquire(`import 'a'`)).errors).toEqual([]);
  expect(editor.has('/node_modules/b/index.d.ts')).toBe(true);
  const others = asked().filter((url) => url !== path);
  expect(others).toEqual([...new Set(others)]);
});

test('a failure takes away nothing that had arrived', async () => {
  const { acquire, routes, editor } = await setUp(packages);
  const before = (await acquire(`import 'a'`, { file: 'main.ts' })).files;
  routes['*'] = [503];
  expect(codesOf(await acquire(`import 'a'; import 'c'`, { file: 'main.ts' }))).toEqual([
    'ERR_HTTP_STATUS',
  ]);
  expect(editor).toEqual(before);
});

describe('while the user types', () => {
  test('debounce asks only for the last text', async () => {
    const { acquire, asked, events } = await setUp(packages, { debounce: 20 });
    const results = await Promise.all(
      ['w', 'wi', 'wide'].map((name) => acquire(`import '${name}'`)),
    );
    expect(results.map(({ superseded }) => superseded)).toEqual([true, true, false]);
    expect(asked().filter((url) => !url.includes('wide'))).toEqual([]);
    expect(events.filter((event) => event === 'finished')).toHaveLength(3);
  });

  test('a change of imports aborts the stale download, and other typing does not', async () => {
    const stalled = deferred();
    const routes = {
      '/npm/a@1.0.0/index.d.ts': (_, response) => new Promise(() => stalled.resolve(response)),
    };
    const { acquire } = await setUp(packages, { routes });
    const file = 'main.ts';
    const first = acquire(`import 'a'`, { file });
    const closed = once(await stalled.promise, 'close');
    const second = acquire(`import 'a'; let x`, { file });
    expect(await Promise.race([first, closed, delay(20, { value: 'waiting' })])).toBe('waiting');
    expect(versionsOf(await acquire(`import 'c'`, { file }))).toEqual(['c@1.0.0']);
    await closed;
    expect([(await first).superseded, (await second).superseded]).toEqual([true, true]);
  });

  test("a file's dropped import goes, unless another file has it", async () => {
    const { acquire } = await setUp(packages);
    await acquire(`import 'a'; import 'c'`, { file: 'one.ts' });
    await acquire(`import 'c'`, { file: 'two.ts' });
    expect(versionsOf(await acquire('', { file: 'one.ts' }))).toEqual(['c@1.0.0']);
  });
});

describe('limits', () => {
  test('on requests at once', async () => {
    let [open, most] = [0, 0];
    async function count() {
      most = Math.max(most, ++open);
      await delay(5);
      open--;
    }
    const { acquire } = await setUp(packages, { concurrency: 3, routes: { '*': count } });
    expect((await acquire(`import 'wide'`)).files.size).toBe(20);
    expect(most).toBeLessThanOrEqual(3);
  });

  test.each([
    ['maxFiles', 10],
    ['maxBytes', 8000],
  ])('%s refuses the call, and leaves later ones free', async (option, limit) => {
    const { acquire, asked } = await setUp(packages, { [option]: limit, concurrency: 1 });
    const { errors } = await acquire(`import 'wide'`);
    expect(errors).toMatchObject([{ code: 'ERR_LIMIT_EXCEEDED', details: { option, limit } }]);
    expect(asked().length).toBeLessThan(14);
    expect(versionsOf(await acquire(`import 'c'`))).toEqual(['c@1.0.0']);
  });

  test('end a response, a chain of imports and a nest of versions that have no end', async () => {
    const flood = (_, response) =>
      new Promise(() =>
        response.on('drain', () => response.write(Buffer.alloc(1e5))).emit('drain'),
      );
    const chain = ({ url }) => (url.endsWith('x.ts') ? [200, `import './x/x.ts'`] : undefined);
    const needs = (id, name, range) =>
      made(id, { 'index.d.ts': `import '${name}'` }, { dependencies: { [name]: range } });
    const cycle = [
      needs('p@2.0.0', 'q', '2'),
      needs('q@2.0.0', 'p', '1'),
      needs('p@1.0.0', 'q', '1'),
      needs('q@1.0.0', 'p', '2'),
    ];
    const { acquire, url } = await setUp(cycle, {
      maxFiles: 30,
      maxBytes: 1e6,
      routes: { '/flood.ts': flood, '*': chain },
    });
    for (const specifier of [`${url}/flood.ts`, `${url}/x.ts`, 'p']) {
      expect(codesOf(await acquire(`import '${specifier}'`))).toEqual(['ERR_LIMIT_EXCEEDED']);
    }
  });

  test('on hosts hold for imports, redirects and X-TypeScript-Types', async () => {
    const other = await plainServer((_, response) => response.end());
    const target = `${other.url}/a.ts`;
    const routes = {
      '/import.ts': [200, `import '${target}'`],
      '/redirect': [302, '', { location: target }],
      '/header': [200, '', { 'x-typescript-types': target }],
      '/loop': [302, '', { location: '/loop' }],
    };
    for (const path of Object.keys(routes)) {
      const { acquire, url } = await setUp([], { routes });
      const expected = path === '/loop' ? 'ERR_BAD_RESPONSE' : 'ERR_HOST_NOT_ALLOWED';
      expect(codesOf(await acquire(`import '${url}${path}'`))).toEqual([expected]);
    }
    const { acquire } = await setUp([], { allowedHosts: undefined });
    expect(codesOf(await acquire(`import '${target}'`))).toEqual(['ERR_HOST_NOT_ALLOWED']);
    expect(other.requests).toEqual([]);
  });
});

describe('no path leaves its folder', () => {
  test('from a package', async () => {
    const files = {
      'index.d.ts': `import '../../../up'; import '/root'; import './a\\\\..\\\\..\\\\b';`,
      '../../../up.d.ts': '',
      'a\\..\\..\\b.d.ts': '',
    };
    const evil = made('evil@1.0.0', files, { typings: '../../../up.d.ts' });
    const routes = {
      '/v1/packages/npm/odd/resolved?specifier=latest': [200, { version: '1.0.0/../..' }],
    };
    const result = await (
      await setUp([evil], { routes })
    ).acquire(`import 'evil'; import 'odd'; import 'evil/../../up'`);
    expect([...result.files.keys()].sort()).toEqual([
      '/node_modules/evil/index.d.ts',
      '/node_modules/evil/package.json',
    ]);
    expect(codesOf(result)).toEqual(['ERR_BAD_RESPONSE']);
  });

  test('from a URL, and two URLs never share one', async () => {
    const routes = {
      '*': ({ url }) => [200, `// ${url}`, { 'content-type': 'application/typescript' }],
    };
    const { acquire, url } = await setUp([], { routes });
    const piece = fc.constantFrom(
      ...'/ / .. . %2e %2f %5c \\ ? ! : a .ts package.json "'.split(' '),
    );
    const urls = fc
      .sample(fc.array(piece, { maxLength: 7 }), 200)
      .map((pieces) => `${url}/${pieces.join('')}`);
    const { files, errors } = await acquire(
      urls.map((each) => `import ${JSON.stringify(each)};`).join('\n'),
    );
    expect(errors).toEqual([]);
    for (const path of files.keys()) {
      expect(posix.normalize(path)).toBe(path);
      expect(path).toMatch(/^\/node_modules\/_(remote|imports)\/[^\\:?"]+$/);
    }
    const distinct = new Set(urls.map((each) => new URL(each).pathname + new URL(each).search));
    expect([...files.keys()].filter((path) => path.includes('/_remote/http'))).toHaveLength(
      distinct.size,
    );
  });
});

test('a missing compiler is named', () => {
  expect(() => setupTypeAcquisition({})).toThrow('typescript must be the typescript module');
});

test('the script-tag file works in Chromium, where redirects are hidden', async () => {
  const routes = {
    '/moved': [302, '', { location: '/x/mod.ts' }],
    '/x/mod.ts': [200, `import './b.ts'`],
    '/x/b.ts': [200, ''],
  };
  const { url, urls, requests } = await setUp(packages, { routes });
  const page = await serveFolder(root);
  const browser = await launchChromium();
  onTestFinished(() => browser.close().then(page.close));
  const tab = await browser.newPage();
  await tab.goto(page.url);
  const scripts = [
    'node_modules/typescript/lib/typescript.js',
    'dist/sundrykit.umd.min.js',
    'dist/sundrykit.network-type-acquisition.umd.min.js',
  ];
  for (const script of scripts) await tab.addScriptTag({ path: join(root, script) });
  const options = JSON.stringify({ ...urls, allowedHosts: [url] });
  const result = await tab.evaluate(`Sundrykit.network.typeAcquisition
    .setupTypeAcquisition({ typescript: ts, ...${options} })("import 'c'; import '${url}/moved'")
    .then(({ files, errors }) => [errors.map(String), [...files.keys()].map((p) => p.split('/').pop()).sort()])`);
  expect(result).toEqual([
    [],
    ['b.ts', 'index.d.mts', 'index.d.ts', 'mod.ts', 'package.json', 'package.json'],
  ]);
  expect(requests.filter(({ method }) => method !== 'GET')).toEqual([]);
});
