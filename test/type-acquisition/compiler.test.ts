import { once } from 'node:events';
import { createServer, get } from 'node:https';
import { Readable } from 'node:stream';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test } from 'vitest';
import { compile, installed, made, setUp, versionsOf } from './cdn.js';

const real = [
  installed('zod', 'test'),
  ...'ws @types/ws pg @types/pg pg-protocol pg-types @types/node undici-types semver @types/semver fast-check pure-rand'
    .split(' ')
    .map((name) => installed(name)),
];

/** `result` must be a string: had its type been lost, the wrong program would pass too. */
async function expectString(acquire, source) {
  const acquired = await acquire(source);
  expect(acquired.errors).toEqual([]);
  for (const resolution of ['Bundler', 'NodeNext']) {
    expect(compile(`${source}\nconst right: string = result;`, acquired, resolution)).toEqual([]);
    expect(compile(`${source}\nconst wrong: number = result;`, acquired, resolution)).toEqual([
      2322,
    ]);
  }
  return acquired;
}

test.each([
  ['its own types', `import { z } from 'zod'; const result = z.string().parse(1);`],
  ['a subpath in exports', `import * as z from 'zod/mini'; const result = z.string().parse(1);`],
  ['@types', `import inc from 'semver/functions/inc.js'; const result = inc('1.0.0', 'major')!;`],
  [
    '@types and Node',
    `import { WebSocketServer } from 'ws'; new WebSocketServer().on('connection', (_, r) => r.url); const result = new WebSocketServer().options.server!.eventNames()[0].toString();`,
  ],
  [
    'dependencies',
    `import { DatabaseError } from 'pg'; const result = new DatabaseError('', 0, 'error').table!;`,
  ],
  [
    'dependencies of its own',
    `import fc from 'fast-check'; const result = fc.sample(fc.string())[0];`,
  ],
  ['node:', `import { readFileSync } from 'node:fs'; const result = readFileSync('a').toString();`],
  ['a bare Node module', `import { STATUS_CODES } from 'http'; const result = STATUS_CODES[200]!;`],
  ['a reference', `/// <reference types="node" />\nconst result = process.cwd();`],
  [
    'npm:',
    `import z, { string } from 'npm:zod@^4/v4'; const result = z.array(string()).parse(1)[0];`,
  ],
  [
    'npm: and export =',
    `import inc from 'npm:/semver@7/functions/inc.js'; const result = inc('1.0.0', 'major')!;`,
  ],
])('real packages compile: %s', async (_, source) => {
  await expectString((await setUp(real)).acquire, source);
});

test('two versions of a package stand side by side, and dependencies get their own', async () => {
  const { acquire } = await setUp([
    made('lib@1.4.0', { 'index.d.ts': 'export const v: "one";' }),
    made('lib@2.0.0', { 'index.d.ts': 'export const v: "two";' }),
    made(
      'old@1.0.0',
      { 'index.d.ts': 'export { v } from "lib";' },
      { dependencies: { lib: '^1' } },
    ),
    made(
      'peer@1.0.0',
      { 'index.d.ts': 'export { v } from "lib";' },
      { peerDependencies: { lib: '^1' } },
    ),
    made(
      'alias@1.0.0',
      { 'index.d.ts': 'export { v } from "l";' },
      { dependencies: { l: 'npm:lib@1' } },
    ),
  ]);
  await expectString(
    acquire,
    `import { v as a } from 'old'; import { v as b } from 'npm:lib@1'; import { v as c } from 'lib';
    import { v as d } from 'peer'; import { v as e } from 'alias';
    const result = ([a, b, c, d, e] satisfies ['one', 'one', 'two', 'two', 'one'])[0];`,
  );
});

test('jsr: imports compile, with what they import from JSR and npm', async () => {
  const routes = {
    '/jsr/@std/greet/meta.json': [
      200,
      { versions: { '1.2.0': {}, '1.10.0': {}, '1.11.0': { yanked: true }, '2.0.0': {} } },
    ],
    '/jsr/@std/greet/1.10.0_meta.json': [
      200,
      { exports: { '.': './mod.ts', './loud': './src/loud.ts' } },
    ],
    '/jsr/@std/greet/1.10.0/src/loud.ts': [
      200,
      `export { greet as default } from '../mod.ts'; Deno.exit();`,
    ],
    '/jsr/@std/greet/1.10.0/mod.ts': [
      200,
      `import { name } from 'jsr:/@std/name@^0.1'; export const greet = () => name;`,
    ],
    '/jsr/@std/name/meta.json': [200, { versions: { '0.1.5': {}, '0.2.0': {} } }],
    '/jsr/@std/name/0.1.5_meta.json': [200, { exports: { '.': './mod.js' } }],
    '/jsr/@std/name/0.1.5/mod.js': [
      200,
      `// @ts-self-types="./mod.d.ts"\nexport const name = globalThis.x;`,
    ],
    '/jsr/@std/name/0.1.5/mod.d.ts': [
      200,
      `import type { z } from 'npm:zod@4'; export const name: z.infer<z.ZodString>;`,
    ],
  };
  const { acquire } = await setUp(real, { routes, allowedHosts: [] });
  const acquired = await expectString(
    acquire,
    `import greet from 'jsr:@std/greet@1/loud'; const result = greet();`,
  );
  expect(versionsOf(acquired)).toEqual([
    '@std/greet@1.10.0',
    '@std/name@0.1.5',
    `zod@${real[0].version}`,
  ]);
});

test('https: imports compile, through redirects, X-TypeScript-Types and cycles', async () => {
  const script = { 'content-type': 'application/javascript' };
  const routes = {
    '/lib': [302, '', { location: '/lib@1.0.0?target=es2022' }],
    '/lib@1.0.0?target=es2022': [
      200,
      'export * from "/never.js";',
      { ...script, 'x-typescript-types': '/v9/lib/index.d.ts' },
    ],
    '/v9/lib/index.d.ts': [
      200,
      `/// <reference path="globals.d.ts" />\nexport { type Box, box } from '/x/box.ts?v=1';`,
    ],
    '/v9/lib/globals.d.ts': [200, 'type Text = string;'],
    '/x/box.ts?v=1': [
      200,
      `#!/usr/bin/env deno\r\nexport * from "./deep/a.ts";`,
      { 'content-type': 'video/mp2t' },
    ],
    '/x/deep/a.ts': [
      200,
      Buffer.from(
        `\ufeffimport '../box.ts?v=1';\nexport type Box = { é: Text }; export const box = { é: '' } as Box;`,
        'utf16le',
      ),
    ],
    '/plain.js': [200, '/** @returns {string} */ export default () => globalThis.x;', script],
    '/untyped.js': [200, 'export const a = globalThis.x;', script],
    '/untyped.d.ts': [200, 'export const a: string;'],
  };
  const altNames = [{ type: 7, ip: '127.0.0.1' }];
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'test' }], {
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  const server = createServer({ key, cert }, ({ url }, response) => {
    const [status, body, headers] = routes[url] ?? [404];
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  // Node's fetch cannot be told to trust one certificate.
  async function fetcher(url) {
    const [response] = await once(get(url, { ca: cert }), 'response');
    return new Response(Readable.toWeb(response), {
      status: response.statusCode,
      headers: response.headers,
    });
  }
  const host = `127.0.0.1:${server.address().port}`;
  const { acquire } = await setUp([], { fetcher, allowedHosts: [host] });
  await expectString(
    acquire,
    `import { box, type Box } from 'https://${host}/lib'; const result = (box satisfies Box).é;`,
  );
  await expectString(acquire, `import f from 'https://${host}/plain.js'; const result = f();`);
  await expectString(
    acquire,
    `// @deno-types="https://${host}/untyped.d.ts"\nimport { a as result } from 'https://${host}/untyped.js';`,
  );
});
