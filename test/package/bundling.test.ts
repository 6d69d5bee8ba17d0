import { isAscii } from 'node:buffer';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { entries } from '../../scripts/entries.mjs';
import { scriptGlobals } from '../release/surface.mjs';
import { bundleForBrowser, importSize } from '../support/bundle.js';
import { root } from '../support/processes.js';

test.each(entries.filter(({ umd }) => umd))(
  '$specifier bundles for a browser with no shims',
  async ({ specifier }) => {
    const code = await bundleForBrowser(`import * as all from '${specifier}'; console.log(all);`);
    expect(code).not.toMatch(/(from|import\(|require\() ?"node:/);
  },
);

test.each([
  ['sundrykit/random', 'createRng', 2000],
  ['sundrykit/random', 'normal', 3500],
  ['sundrykit/random/user-agent', 'randomUserAgent', 25_000],
  ['sundrykit/stats', 'quantile', 3500],
  ['sundrykit/promise', 'retry', 3500],
  ['sundrykit/promise', 'map', 3500],
  ['sundrykit/network', 'createApi, route, validate', 12_000],
  ['sundrykit/text', 'detectEncoding', 20_000],
  ['sundrykit/text', 'camelCase, pascalCase, snakeCase, kebabCase', 1500],
  ['sundrykit/text', 'slugify', 2500],
  ['sundrykit/text', 'displayWidth, truncate, wrap', 4000],
  ['sundrykit/text', 'createSearch', 5000],
  ['sundrykit/text/brainfuck', 'compileBrainfuck', 12_000],
])('from %s, %s alone is under %d bytes gzipped', async (specifier, name, budget) => {
  expect(await importSize(specifier, name)).toBeLessThan(budget);
});

test.each(['mean', 'quantile'])(
  '%s brings no probabilities or tests into a bundle',
  async (name) => {
    const code = await bundleForBrowser(`export { ${name} } from 'sundrykit/stats';`);
    expect(code).not.toMatch(/survival|pValue|QuantileSketch/);
  },
);

const built = (file) => readFileSync(join(root, 'dist', file));

// These are one file each, so whatever is done at their top level would stay in every bundle.
test.each(['core', 'random', 'stats', 'promise'])('%s does nothing on import', async (folder) => {
  const code = built(`esm/${folder}/merged.js`).toString();
  const alone = code
    .replace(/^import \{(.*)\}.*/gm, (_, names) => `let ${names.replace(/\S+ as /g, '')};`)
    .replace(/^export \{.*/gm, '');
  expect(await bundleForBrowser(alone)).toBe('');
});

test("the core's script-tag file and random's are under 20 KB gzipped together", () => {
  const sizeOf = (name) => gzipSync(built(`sundrykit.${name}.umd.min.js`)).length;
  expect(sizeOf('core') + sizeOf('random')).toBeLessThan(20_000);
});

test.each(entries.filter(({ umd, name }) => umd === 'main' && name !== 'core'))(
  "the file of $name needs only the core's, and has all that the main file gives it",
  ({ name }) => {
    const own = (files) =>
      scriptGlobals(root, files).filter((path) => path.startsWith(`Sundrykit.${name}`));
    const parts = ['sundrykit.core.umd.min.js', `sundrykit.${name}.umd.min.js`];
    expect(own(parts)).toEqual(own(['sundrykit.umd.min.js']));
  },
);

test('the script-tag files are ASCII, so that a page of any charset reads them alike', () => {
  const files = readdirSync(join(root, 'dist')).filter((file) => file.includes('.umd.'));
  expect([files.length > 2, files.filter((file) => !isAscii(built(file)))]).toEqual([true, []]);
});
