import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeShared, sharedJson } from '../support/shared.js';
import { codesOf, compile, made, setUp, versionsOf } from './cdn.js';

const typed = (id, text = 'export {};', fields = {}) => made(id, { 'index.d.ts': text }, fields);
const pathsOf = ({ files }) =>
  [...files.keys()].map((path) => path.replace('/node_modules/', '')).sort();

const react = [
  ...['17.0.2', '18.3.1', '19.0.0-beta.1'].map((version) =>
    made(`react@${version}`, { 'index.js': '' }),
  ),
  typed('@types/react@17.0.80', 'import "csstype";', { dependencies: { csstype: '^2.0.0' } }),
  typed('@types/react@18.2.9', 'import "csstype";', { dependencies: { csstype: '^3.0.0' } }),
  typed('csstype@2.6.0'),
  typed('csstype@3.1.0'),
];
const OLD = ['@types/react@17.0.80', 'csstype@2.6.0'];
const NEW = ['@types/react@18.2.9', 'csstype@3.1.0'];

test.each([
  [`import 'react'`, {}, NEW],
  [`import 'react'`, { react: '^17.0.0' }, OLD],
  [`import 'react'`, { react: '^18', '@types/react': '17' }, OLD],
  [`import 'react'; // types: 17;`, { react: '^18' }, OLD],
  [`import {\r\n  a,\r\n} from "react" //types: >=17 <18 \r\n`, {}, OLD],
  [`import 'react' // types: beta`, {}, NEW],
  [`import 'npm:react@17'`, {}, OLD],
  [`// @ts-types="npm:@types/react@17"\nimport 'npm:react'`, {}, OLD],
])('%j with %j gets matching types and dependencies', async (source, dependencies, expected) => {
  const { acquire } = await setUp(react, { dependencies });
  expect(versionsOf(await acquire(source))).toEqual(expected);
});

test('a change of version replaces the files', async () => {
  const { acquire, editor } = await setUp([
    made('a@1.0.0', { 'old.d.ts': '' }, { types: 'old.d.ts' }),
    typed('a@2.0.0'),
  ]);
  await acquire(`import 'a' // types: 1`);
  const result = await acquire(`import 'a' // types: 2`);
  expect(pathsOf(result)).toEqual(['a/index.d.ts', 'a/package.json']);
  expect(editor).toEqual(result.files);
});

test('exports lead to .d.mts and .d.cts, which come with their package.json files', async () => {
  const exports = {
    '.': { import: './m.mjs', require: './c.cjs' },
    './x/*': { types: './lib/*.d.ts' },
  };
  const files = {
    'm.d.mts': 'import "#own"; import "dual/x/self";',
    'c.d.cts': '',
    'own.d.ts': '',
    'lib/self.d.ts': '',
    'lib/package.json': '{"type":"module"}',
    'lib/unused.d.ts': '',
  };
  const { acquire } = await setUp([
    made('dual@1.0.0', files, { exports, imports: { '#own': './own.js' } }),
  ]);
  expect(pathsOf(await acquire(`import 'dual'`))).toEqual(
    ['c.d.cts', 'lib/package.json', 'lib/self.d.ts', 'm.d.mts', 'own.d.ts', 'package.json'].map(
      (path) => `dual/${path}`,
    ),
  );
});

test('./Drawer is found in the listing, with no request for a file that is not there', async () => {
  const files = {
    'index.d.ts':
      '/// <reference path="a b#.d.ts" />\nexport * from "./Drawer"; import "./style.css";',
    'Drawer/index.d.ts': 'export type T = import("..").U;',
    'a b#.d.ts': '',
  };
  const { acquire, asked } = await setUp([made('ui@1.0.0', files)]);
  expect((await acquire(`import 'ui'`)).errors).toEqual([]);
  expect(asked().sort()).toEqual([
    '/npm/ui@1.0.0/Drawer/index.d.ts',
    '/npm/ui@1.0.0/a%20b%23.d.ts',
    '/npm/ui@1.0.0/index.d.ts',
    '/npm/ui@1.0.0/package.json',
    '/v1/packages/npm/ui/resolved?specifier=latest',
    '/v1/packages/npm/ui@1.0.0?structure=flat',
  ]);
});

test("http means Node's types, and @a/b falls back to @types/a__b", async () => {
  const packages = [
    typed('http@0.0.1'),
    typed('@types/node@20.1.0'),
    typed('@types/node@22.0.0'),
    made('@a/b@1.0.0'),
    typed('@types/a__b@1.0.3'),
  ];
  const { acquire, asked } = await setUp(packages, { dependencies: { '@types/node': '^20' } });
  const result = await acquire(
    `import 'http'; import 'fs/promises'; import 'node:test'; import '@a/b';`,
  );
  expect(versionsOf(result)).toEqual(['@types/a__b@1.0.3', '@types/node@20.1.0']);
  expect(result.rootFiles).toEqual(['/node_modules/@types/node/index.d.ts']);
  expect(asked().join()).not.toMatch(/npm\/(http|fs|node)/);
});

test('every form of import counts, and comments, strings, paths and aliases do not', async () => {
  const { acquire, asked } = await setUp([]);
  await acquire(
    `/// <reference types="a" />
    import type { T } from 'b'; export * as c from 'c'; import d = require('d');
    const e = await import(\`e\`), f = require('f'); type G = import('g').G;
    // import 'no1';
    const text = "import 'no2'", view = <p>it's {import('h')}</p>;
    import './no3'; import '@/no4'; import '~/no5'; import '#no6'; import 'bun:no7'; import 'no8/a.css';
    import half from 'no9`,
    { file: 'view.tsx' },
  );
  expect(
    asked()
      .flatMap((url) => /npm\/(\w+)\//.exec(url)?.[1] ?? [])
      .sort(),
  ).toEqual([...'abcdefgh', 'react']);
});

test.each([
  ['nothing', 'ERR_NO_SUCH_PACKAGE', 'npm has no nothing'],
  ['npm:bare@9', 'ERR_NO_MATCHING_VERSION', 'No version of bare matches 9'],
  ['bare', 'ERR_NO_TYPES', 'bare@1.0.0 has no types'],
  ['huge', 'ERR_PACKAGE_TOO_LARGE', 'huge@1.0.0'],
  ['npm:../x', 'ERR_BAD_SPECIFIER', 'not the name of a package'],
  ['jsr:@a/b', 'ERR_NO_SUCH_PACKAGE', 'JSR has no @a/b'],
  ['jsr:a', 'ERR_BAD_SPECIFIER', 'needs a scope'],
  ['https://', 'ERR_BAD_SPECIFIER', 'not a URL'],
])('%s is reported, and the rest arrives', async (specifier, code, message) => {
  const { acquire, events } = await setUp([
    made('bare@1.0.0'),
    { ...typed('huge@1.0.0'), isHuge: true },
    typed('ok@1.0.0'),
  ]);
  const result = await acquire(`import '${specifier}'; import 'ok';`);
  expect([codesOf(result), versionsOf(result)]).toEqual([[code], ['ok@1.0.0']]);
  expect(events.slice(-2)).toEqual([expect.stringContaining(message), 'finished']);
});

test('a package that is too large to list still gets its @types', async () => {
  const { acquire } = await setUp([
    { ...made('huge@1.0.0'), isHuge: true },
    typed('@types/huge@1.0.0'),
  ]);
  expect(versionsOf(await acquire(`import 'huge'`))).toEqual(['@types/huge@1.0.0']);
});

test('in any graph of dependencies, the compiler finds each at the version that was asked for', async () => {
  const names = [...'abcde'];
  const majors = fc.array(fc.constantFrom(0, 1, 2), { minLength: 5, maxLength: 5 });
  const graphs = fc.array(majors, { minLength: 10, maxLength: 10 });
  await fc.assert(
    fc.asyncProperty(graphs, async (graph) => {
      const packages = graph.map((wanted, index) => {
        const [own, major] = [index >> 1, (index % 2) + 1];
        const needs = names
          .map((name, at) => [name, wanted[at]])
          .filter(([, v], at) => v && at > own);
        // The later imports stand in a deeper file, so they are found in a later round.
        const checks = needs.map(([name, v]) => `import('${name}').Ok<${v}>`);
        const files = {
          'index.d.ts': `export type Ok<V> = V extends ${major} ? ${checks[0] ?? 'true'} | import('./more').Ok : false;`,
          'more.d.ts': `export type Ok = ${[...checks.slice(1), 'true'].join(' | ')};`,
        };
        const dependencies = Object.fromEntries(needs.map(([name, v]) => [name, `^${v}`]));
        return made(`${names[own]}@${major}.0.0`, files, { dependencies });
      });
      const source = `import type { Ok as A } from 'a'; import type { Ok as C } from 'c';
        export const right: true = null! as A<2> | C<2>, wrong: A<2> | C<2> = false;`;
      expect(compile(source, await (await setUp(packages)).acquire(source))).toEqual([2322]);
    }),
    { numRuns: 25 },
  );
});

describeShared("jsDelivr's recorded answers", () => {
  test('give the version to list, or the error', async () => {
    const recorded = Object.entries(sharedJson('data/jsdelivr/snapshots/resolved.json'));
    const cases = recorded.filter(([path]) => path.startsWith('/v1/packages/npm/'));
    expect(cases.length).toBeGreaterThan(5);
    for (const [path, body] of cases) {
      const [, name] = /npm\/(.*)\/resolved/.exec(path);
      const range = new URL(path, 'http://a').searchParams.get('specifier') ?? 'latest';
      const routes = {
        '*': ({ url }) =>
          url.includes(`npm/${name}/resolved`) ? [body.status ?? 200, body] : undefined,
      };
      const packages = body.version ? [typed(`${name}@${body.version}`)] : [];
      const { acquire } = await setUp(packages, { routes, dependencies: { [name]: range } });
      const result = await acquire(`import '${name}'`);
      const failure = body.status ? 'ERR_NO_SUCH_PACKAGE' : 'ERR_NO_MATCHING_VERSION';
      expect([...versionsOf(result), ...codesOf(result)]).toEqual([
        body.version ? `${name}@${body.version}` : failure,
      ]);
    }
  });
});
