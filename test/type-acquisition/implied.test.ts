// Slow: the compiler checks programs against the real React and Preact.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile, installed, made, setUp, versionsOf } from './cdn.js';

const real = ['react', '@types/react', 'csstype', 'preact', 'zod'].map((name) =>
  installed(name, 'test'),
);
const WRONG = 'export const wrong = <a href={1} />;';

test.each([
  [
    'React',
    `import { useState } from 'react'; export const A = () => <div>{useState(1)[0]}</div>;`,
    {},
  ],
  ['no import', `export const A = () => <></>;`, {}],
  ['a comment', `/** @jsxImportSource preact */\nexport const A = <p class="a" />;`, {}],
  ['the option', `export const A = <p class="a" />;`, { jsxImportSource: 'preact' }],
])('JSX compiles: %s', async (_, source, options) => {
  const acquired = await (await setUp(real, options)).acquire(source, { file: 'main.tsx' });
  expect(acquired.errors).toEqual([]);
  for (const jsx of [ts.JsxEmit.ReactJSX, ts.JsxEmit.ReactJSXDev]) {
    const settings = { main: '/main.tsx', jsx, ...options };
    expect(compile(source + WRONG, acquired, 'Bundler', settings)).toEqual([2322]);
  }
});

test.each([
  ['const a = <b>c</b>;', undefined, ['ui@1.0.0']],
  ['const a = <b>c; const d = "</i>";', undefined, []],
  ['/** @jsxRuntime classic */ const a = <b />;', 'a.tsx', []],
  ['const a = 1;', 'a.tsx', []],
  ['const a = <b />;', 'a.js', ['ui@1.0.0']],
  [`export {}; declare module 'ui/jsx-runtime' {}`, 'a.ts', ['ui@1.0.0']],
  [`/** @type {import('ui/jsx-runtime')} */ let a;`, 'a.ts', []],
])('%s in %s needs %j, and no development runtime', async (source, file, expected) => {
  const ui = made('ui@1.0.0', { 'jsx-runtime.d.ts': 'export {};' });
  const acquired = await (await setUp([ui], { jsxImportSource: 'ui' })).acquire(source, { file });
  expect([versionsOf(acquired), acquired.errors]).toEqual([expected, []]);
});

test.each([
  `/** @type {import('zod').ZodString} */ export let d = 1;`,
  `/**\n * @import { ZodString }\n *   from 'zod'\n */\n/** @type {ZodString} */ export let d = 'a';`,
  `/** @type {S} */ export let d = 1;\n/** @typedef {import('zod').ZodString} S */`,
])('JSDoc imports compile: %j', async (source) => {
  const acquired = await (await setUp(real)).acquire(source, { file: 'main.js' });
  expect(compile(source, acquired, 'Bundler', { main: '/main.js', checkJs: true })).toEqual([2322]);
});

test.each([
  [`import 'aws-lambda'`, {}, '8.10.1'],
  [`import 'aws-lambda' // types: latest`, {}, '8.10.1'],
  [`import 'npm:aws-lambda'`, {}, '8.10.1'],
  [`import 'aws-lambda'`, { 'aws-lambda': '*' }, '8.10.1'],
  [`import 'aws-lambda'`, { '@types/aws-lambda': '0' }, '0.0.35'],
])('beside a namesake, %s with %j gets @types %s', async (source, dependencies, version) => {
  const types = ['0.0.35', '8.10.1'].map((each) =>
    made(`@types/aws-lambda@${each}`, { 'index.d.ts': '' }),
  );
  const { acquire } = await setUp([made('aws-lambda@1.0.7'), ...types], { dependencies });
  expect(versionsOf(await acquire(source))).toEqual([`@types/aws-lambda@${version}`]);
});

test.each([
  '/* @ts-self-types="./x.d.ts" */',
  '// Licence\n/* More */ /** @ts-self-types="./x.d.ts" */',
  '/**\n * @ts-self-types="./x.d.ts"\n */',
])('%j names the types of a script', async (comment) => {
  const routes = {
    '/jsr/@a/b/meta.json': [200, { versions: { '1.0.0': {} } }],
    '/jsr/@a/b/1.0.0_meta.json': [200, { exports: { './js': './x.js' } }],
    '/jsr/@a/b/1.0.0/x.js': [200, `${comment}\nexport const x = globalThis.q;`],
    '/jsr/@a/b/1.0.0/x.d.ts': [200, 'export const x: string;'],
  };
  const source = `import { x } from 'jsr:@a/b/js'; const wrong: number = x;`;
  expect(compile(source, await (await setUp([], { routes })).acquire(source))).toEqual([2322]);
});
