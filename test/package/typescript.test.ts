// The shipped declarations, under the compilers and settings of ordinary projects.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import newest from 'typescript';
import oldest from 'typescript54';
import { beforeAll, describe, expect, test } from 'vitest';
import { entries, manifest } from '../../scripts/entries.mjs';
import { root } from '../support/processes.js';
import { installTarball } from './install.js';

let cwd;
beforeAll(async () => void (cwd = await installTarball()));

const importsOf = (list) =>
  list.map(({ specifier }, i) => `export * as entry${i} from '${specifier}';\n`).join('');

/** The complaints about a program and about our declarations, but not about Node's. */
function errorsOf(ts, files, settings) {
  const paths = Object.entries(files).map(([name, code]) => {
    writeFileSync(join(cwd, name), code);
    return join(cwd, name);
  });
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, target: 'es2022', typeRoots: [join(root, 'node_modules/@types')], ...settings },
    cwd,
  );
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(paths, options, host);
  return program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes(cwd))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}

const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };

describe.each([
  [oldest.version, oldest],
  [newest.version, newest],
])('TypeScript %s', (_, ts) => {
  test.each([
    ['node10', { module: 'commonjs', moduleResolution: 'node10' }, ['all.ts']],
    ['node16', { module: 'node16' }, ['all.mts', 'all.cts']],
    ['bundler', BUNDLER, ['all.ts']],
  ])('checks every entry under %s resolution', (_, settings, names) => {
    const files = Object.fromEntries(names.map((name) => [name, importsOf(entries)]));
    expect(errorsOf(ts, files, { ...settings, types: ['node'] })).toEqual([]);
  });

  test("checks the portable entries without Node's types", () => {
    const code = importsOf(entries.filter(({ umd }) => umd));
    expect(errorsOf(ts, { 'page.ts': code }, { ...BUNDLER, types: [] })).toEqual([]);
  });

  test("checks all but the form without the DOM's types", () => {
    const code = importsOf(entries.filter(({ name }) => name !== 'data-form'));
    const settings = { ...BUNDLER, types: ['node'], lib: ['es2022'] };
    expect(errorsOf(ts, { 'server.ts': code }, settings)).toEqual([]);
  });

  test('bytes have a type, which the web platform accepts', () => {
    const code = `import { createRng } from 'sundrykit';
      import { addBom, encodeText } from 'sundrykit/text';
      import { compileBrainfuck } from 'sundrykit/text/brainfuck';
      const { bytes, memory } = compileBrainfuck('+.').run();
      new Response(encodeText('a'));
      new Blob([encodeText('a'), addBom(bytes), bytes, memory, createRng(1).bytes(3)]);
      export const text: string = createRng(1).bytes(3);`;
    expect(errorsOf(ts, { 'bytes.ts': code }, { ...BUNDLER, types: [] })).toEqual([
      expect.stringContaining('bytes.ts(7,20): error TS2322'),
    ]);
  });
});

test('`typesVersions` lists every subpath', () => {
  const subpaths = entries
    .slice(1)
    .map(({ specifier, folder }) => [
      specifier.replace('sundrykit/', ''),
      [`./dist/cjs/${folder}/index.d.ts`],
    ]);
  expect(manifest.typesVersions['*']).toEqual(Object.fromEntries(subpaths));
});

test('internal names stay out of the declarations', () => {
  const folder = join(cwd, 'node_modules/sundrykit/dist/esm');
  const declarations = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.d.ts'))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
  const declared = declarations.matchAll(/declare (?:function|const|class) (\w+)/g);
  const reports = entries.map(({ name }) => readFileSync(join(root, `docs/api/${name}.api.md`)));
  const publicWords = new Set(reports.join().match(/\w+/g));
  const names = Array.from(declared, ([, name]) => name);
  expect(names).toContain('createRng');
  expect(names.filter((name) => !publicWords.has(name))).toEqual([]);
});

test('the declaration maps lead from a name to its line in the shipped source', async () => {
  const { SourceMap } = await import('node:module');
  const file = join(cwd, 'node_modules/sundrykit/dist/esm/core/errors/status.d.ts');
  const lines = readFileSync(file, 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes('function grpcStatus'));
  const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')));
  const { originalSource, originalLine } = map.findEntry(line, lines[line].indexOf('grpcStatus'));
  const source = readFileSync(join(file, '..', originalSource), 'utf8');
  expect(source.split('\n')[originalLine]).toContain('export function grpcStatus');
});
