// Each script in ./portable is given the SDK in the shape of the UMD global, and must return the
// same JSON on every runtime. JSON prints a double exactly, so equal text means equal bits.
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { entries } from '../../scripts/entries.mjs';
import { launchChromium, serveFolder } from '../support/browser.js';
import { output, root, run, runModule, testBin } from '../support/processes.js';
import { installTarball } from './install.js';
import { DENO, testWhatShips } from './what-ships.js';

const scriptFolder = join(root, 'test/package/portable');
const scripts = readdirSync(scriptFolder).sort();
const portable = entries.filter(({ umd }) => umd);
const runScripts = `async (sdk) => {
  const results = {};
  for (const name of ${JSON.stringify(scripts)}) {
    results[name] = await (await import('./portable/' + name)).default(sdk);
  }
  return JSON.stringify(results);
}`;

let cwd;
let expected;

/** Writes a program that loads each portable entry with `load`, and prints the scripts' results. */
function writeProgram(file, load) {
  const lines = portable.map(({ specifier, globalPath }, i) => {
    const target = ['globalThis.sdk', ...globalPath].join('.');
    return `${load(`entry${i}`, specifier)}\n${target} = { ...entry${i} };`;
  });
  const program = `${lines.join('\n')}\n(${runScripts})(globalThis.sdk).then(console.log);`;
  writeFileSync(join(cwd, file), program);
  return file;
}

const byImport = (prefix) => (name, specifier) =>
  `import * as ${name} from '${prefix}${specifier}';`;
const byRequire = (name, specifier) => `const ${name} = require('${specifier}');`;
const resultsOf = async (command, args) => JSON.parse(await output(command, args, { cwd }));

beforeAll(async () => {
  cwd = await installTarball();
  cpSync(scriptFolder, join(cwd, 'portable'), { recursive: true });
  expected = await resultsOf(process.execPath, [writeProgram('import.mjs', byImport(''))]);
  expect(Object.keys(expected)).toEqual(scripts);
});

describe('the installed tarball gives the bits of an import on Node', () => {
  test('by require', async () => {
    const program = writeProgram('require.cjs', byRequire);
    expect(await resultsOf(process.execPath, [program])).toEqual(expected);
  });

  test('on Deno, through npm: and with no permission but to read the scripts', async () => {
    const args = [...DENO, '--allow-read=portable', writeProgram('deno.mjs', byImport('npm:'))];
    expect(await resultsOf(testBin('deno'), args)).toEqual(expected);
  });

  test('on Bun', async () => {
    expect(await resultsOf(testBin('bun'), ['--no-install', 'import.mjs'])).toEqual(expected);
  });

  const filesOf = (kind) =>
    portable.filter(({ umd }) => umd === kind).map(({ name }) => `${name}.`);

  test.each([
    ['the main file', 'umd.js', ['']],
    ['the main file', 'umd.min.js', ['']],
    ['a file for each namespace', 'umd.min.js', filesOf('main')],
  ])('in Chromium, from script tags with %s, as %s', async (_, ending, mainFiles) => {
    const tags = [...mainFiles, ...filesOf('addon')].map(
      (name) => `<script src="node_modules/sundrykit/dist/sundrykit.${name}${ending}"></script>`,
    );
    writeFileSync(join(cwd, 'page.html'), `<!doctype html>${tags.join('')}`);
    const [browser, server] = await Promise.all([launchChromium(), serveFolder(cwd)]);
    try {
      const page = await browser.newPage();
      await page.goto(`${server.url}/page.html`);
      expect(JSON.parse(await page.evaluate(`(${runScripts})(Sundrykit)`))).toEqual(expected);
    } finally {
      server.close();
      await browser.close();
    }
  });
});

test('Deno finds the types', async () => {
  const check = (type) => {
    const code = `import { createRng } from 'npm:sundrykit/random';\nconst roll: ${type} = createRng(1).int(1, 6);`;
    writeFileSync(join(cwd, 'typed.ts'), code);
    return run(testBin('deno'), [...DENO, '--check', 'typed.ts'], { cwd });
  };
  expect(await check('number')).toMatchObject({ status: 0 });
  expect((await check('string')).stderr).toContain('TS2322');
});

testWhatShips(() => cwd);

test('the ESM and CJS builds share the generator, the logger and the error type', async () => {
  const { stdout } = await runModule(
    `import * as esm from 'sundrykit';
    import { createApi, route } from 'sundrykit/network';
    import { createRequire } from 'node:module';
    const cjs = createRequire(process.cwd() + '/')('sundrykit');
    const rng = esm.defaultRng();
    cjs.setSeed(5);
    const lines = [];
    cjs.setLogger(cjs.createLogger({ write: (line) => lines.push(line) }));
    const api = createApi([route('/', { GET() { throw new Error('boom'); } })]);
    await cjs.withLogContext({ from: 'cjs' }, () => api.fetch(new Request('http://127.0.0.1/')));
    console.log(JSON.stringify({
      twoCopies: esm.SundryError !== cjs.SundryError,
      sameDraw: rng.float() === cjs.createRng(5).float(),
      isInstance: cjs.standardError('INTERNAL') instanceof esm.SundryError,
      contexts: lines[0].match(/"from":"cjs"/g).length,
    }));`,
    { cwd },
  );
  expect(JSON.parse(stdout)).toEqual({
    twoCopies: true,
    sameDraw: true,
    isInstance: true,
    contexts: 1,
  });
});
