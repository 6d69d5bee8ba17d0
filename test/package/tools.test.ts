// The packed tarball, with no optional peer, in the tools that people build and test with.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build as esbuild } from 'esbuild';
import { createRng } from 'sundrykit';
import { build as vite } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { entries } from '../../scripts/entries.mjs';
import { launchChromium, serveFolder } from '../support/browser.js';
import { output, root, run, temporaryFolder, testBin } from '../support/processes.js';
import { installTarball } from './install.js';

const SERVED = {
  rolled: createRng('tools').int(1, 1000),
  cafes: 1,
  doubled: 42,
  raw: '7',
  withoutPeers: ['ERR_MISSING_PEER', 'ERR_MISSING_PEER', 'ERR_MISSING_PEER'],
};
// The recipe of docs/setup.md: pg is CommonJS, and asks for Node's modules with `require`.
const REQUIRE_BANNER =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

let cwd;
const write = (name, text) => writeFileSync(join(cwd, name), text);

function importsOf(list) {
  const imports = list.map(({ specifier }, i) => `import * as entry${i} from '${specifier}';`);
  const members = list.map(({ specifier }, i) => `'${specifier}': entry${i}`);
  return `${imports.join('\n')}\nconst sdk = { ${members.join(', ')} };`;
}
const REQUIRES = `const sdk = { ${entries.map(({ specifier }) => `'${specifier}': require('${specifier}')`)} };`;

beforeAll(async () => {
  cwd = await installTarball();
  cpSync(join(root, 'test/package/tools'), cwd, { recursive: true });
  const print = 'then((result) => console.log(JSON.stringify(result)))';
  write('main.mjs', `import use from './server.cjs';\n${importsOf(entries)}\nuse(sdk).${print};`);
  write('main.cjs', `${REQUIRES}\nrequire('./server.cjs')(sdk).${print};`);
});

// Each gives its bundle in a folder that has no node_modules.
const BUNDLERS = {
  async esbuild(entry, format) {
    const outfile = join(temporaryFolder(), format === 'esm' ? 'app.mjs' : 'app.cjs');
    const banner = format === 'esm' ? { js: REQUIRE_BANNER } : {};
    const options = { bundle: true, platform: 'node', logLevel: 'silent' } as const;
    await esbuild({ ...options, entryPoints: [join(cwd, entry)], format, banner, outfile });
    return outfile;
  },
  async webpack(entry, format) {
    const isEsm = format === 'esm';
    const [path, filename] = [temporaryFolder(), isEsm ? 'app.mjs' : 'app.cjs'];
    const stats = await promisify(webpack)({
      mode: 'production',
      optimization: { minimize: false },
      target: 'node20',
      context: cwd,
      entry: `./${entry}`,
      experiments: { outputModule: isEsm },
      output: { path, filename, module: isEsm },
    });
    expect(stats.toJson().errors.map(({ message }) => message)).toEqual([]);
    return join(path, filename);
  },
};

describe.each(Object.entries(BUNDLERS))('%s, for a server,', (_, bundle) => {
  test.each([
    ['main.mjs', 'esm'],
    ['main.mjs', 'cjs'],
    ['main.cjs', 'cjs'],
  ])('bundles every entry from %s as %s', async (entry, format) => {
    const printed = await output(process.execPath, [await bundle(entry, format)]);
    expect(JSON.parse(printed)).toEqual(SERVED);
  });

  test('bundles a supervisor that starts its own file', async () => {
    expect(await output(process.execPath, [await bundle('supervisor.mjs', 'cjs')])).toBe('144\n');
  });
});

test('a peer that is installed goes into the bundle', async () => {
  const project = temporaryFolder();
  cpSync(cwd, project, { recursive: true });
  mkdirSync(join(project, 'node_modules/@aws-sdk'));
  const peer = 'node_modules/@aws-sdk/rds-signer';
  symlinkSync(join(root, peer), join(project, peer), 'junction');
  const { metafile } = await esbuild({
    stdin: { contents: "export { createDb } from 'sundrykit/db';", resolveDir: project },
    bundle: true,
    platform: 'node',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).join()).toContain('rds-signer');
});

test("Jest's default set-up loads every entry, and Node's values are recognised", async () => {
  write(
    'entries.jest.cjs',
    `${REQUIRES}
    test('the service', async () => {
      expect(await require('./server.cjs')(sdk)).toEqual(${JSON.stringify(SERVED)});
    });`,
  );
  const args = ['--rootDir', cwd, '--testMatch', '**/*.jest.cjs', '--runInBand', '--no-cache'];
  const { status, stderr } = await run(testBin('jest'), args, { cwd });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('3 passed, 3 total');
});

async function inChromium(folder, path, read) {
  const [browser, server] = await Promise.all([launchChromium(), serveFolder(folder)]);
  onTestFinished(() => (server.close(), browser.close()));
  const page = await browser.newPage();
  await page.goto(`${server.url}/${path}`);
  return (await page.waitForFunction(read, undefined, { polling: 20 })).jsonValue();
}

describe('in Chromium', () => {
  const ROLL = "window.result = sdk['sundrykit/random'].createRng('tools').int(1, 1000);";

  test('a Vite build of every portable entry runs', async () => {
    const script = `${importsOf(entries.filter(({ umd }) => umd))}\nwindow.sdk = sdk;\n${ROLL}`;
    write('index.html', `<!doctype html><script type="module">${script}</script>`);
    const outDir = temporaryFolder();
    await vite({ root: cwd, configFile: false, logLevel: 'error', build: { outDir } });
    expect(await inChromium(outDir, 'index.html', 'window.result')).toBe(SERVED.rolled);
  });

  test('the entries that import no library load by an import map alone', async () => {
    const names = [
      'core',
      'random',
      'stats',
      'promise',
      'network',
      'testing',
      'text',
      'text-brainfuck',
      'data',
    ];
    const bare = entries.filter(({ name }) => names.includes(name));
    const imports = Object.fromEntries(
      bare.map(({ specifier, folder }) => [
        specifier,
        `/node_modules/sundrykit/dist/esm/${folder}/index.js`,
      ]),
    );
    const map = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
    write('map.html', `${map}<script type="module">${importsOf(bare)}${ROLL}</script>`);
    expect(await inChromium(cwd, 'map.html', 'window.result')).toBe(SERVED.rolled);
  });

  test('Brainfuck names the policy that forbids it', async () => {
    write(
      'policy.mjs',
      `import { compileBrainfuck } from './node_modules/sundrykit/dist/esm/text/brainfuck/compile.js';
      try { compileBrainfuck('+.'); } catch (error) { window.result = error.code + error.message; }`,
    );
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">`;
    write('policy.html', `${policy}<script type="module" src="policy.mjs"></script>`);
    expect(await inChromium(cwd, 'policy.html', () => window.result)).toMatch(
      /^ERR_UNSUPPORTED_RUNTIME.*wasm-unsafe-eval/s,
    );
  });
});

/** Starts workerd on a free loopback port, with no way out to any network. */
async function startWorker(compatibilityDate) {
  const outfile = join(cwd, 'worker.bundle.js');
  await esbuild({ entryPoints: [join(cwd, 'worker.mjs')], bundle: true, format: 'esm', outfile });
  write(
    'worker.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "internet", network = (allow = [])),
        (name = "main", worker = (
          modules = [(name = "worker", esModule = embed "worker.bundle.js")],
          bindings = [(name = "GREETING", text = "hello")],
          compatibilityDate = "${compatibilityDate}",
        )),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const workerd = spawn(testBin('workerd'), ['serve', 'worker.capnp', '--control-fd=1'], { cwd });
  onTestFinished(() => void workerd.kill('SIGKILL'));
  const [report] = await Promise.race([
    once(workerd.stdout, 'data'),
    once(workerd.stderr, 'data').then(([text]) => Promise.reject(new Error(text))),
  ]);
  return `http://127.0.0.1:${JSON.parse(report).port}`;
}

test.each(['2024-01-01', '2025-07-31', '2026-12-01'])('a Worker of %s serves', async (date) => {
  const url = await startWorker(date);
  const json = async (path, init = {}) => (await fetch(url + path, init)).json();
  expect(await json('/faults')).toEqual({
    timeout: 'ERR_TIMEOUT',
    abort: 'stopped',
    datatype: [true, false],
    height: true,
    seed: 32,
    brainfuck: 'ERR_UNSUPPORTED_RUNTIME',
  });
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"a":7}' };
  expect(await json('/bindings', post)).toBe('hello 7');
  await vi.waitFor(
    async () => expect(await json('/bindings')).toEqual({ background: 'run' }),
    9000,
  );
  const response = await fetch(`${url}/response`);
  expect([response.status, await response.text()]).toEqual([201, 'as it is']);
});

describe('what ships', () => {
  const shipped = (path) => readFileSync(join(cwd, 'node_modules/sundrykit', path), 'utf8');

  test.each(['module', 'commonjs'])('a stack trace in a %s leads to the source', async (type) => {
    const load = type === 'module' ? "(await import('sundrykit'))" : "require('sundrykit')";
    const code = `try { ${load}.restoreRng({}) } catch (error) { console.log(error.stack) }`;
    const args = ['--enable-source-maps', `--input-type=${type}`, '--eval', code];
    const stack = await output(process.execPath, args, { cwd });
    const [, line] = /sundrykit\/src\/core\/rng\/restore\.ts:(\d+)/.exec(stack);
    expect(shipped('src/core/rng/restore.ts').split('\n')[line - 1]).toContain('must be 1');
  });

  test('every page that the README links to is there', () => {
    const links = Array.from(shipped('README.md').matchAll(/\]\(([^):#]+\.\w+)/g), ([, to]) => to);
    expect(links.length).toBeGreaterThan(10);
    for (const link of links) expect(shipped(link)).not.toBe('');
  });
});
