// Every ts, tsx and js block of the manual is type-checked against the built package, and then run.
// After the language, a fence may say `no-run` (it needs a browser or an outside service) and
// `file=NAME` (other blocks of the page import it, and it is not run by itself).
import { existsSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root, run, temporaryFolder } from '../support/processes.js';

const filesIn = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);
// The blocks of each released manual stand for the programs that were written for that release.
const releasedPages = filesIn('test/release/samples').flatMap((release) =>
  filesIn(`${release}/manual`),
);
const pages = ['README.md', ...filesIn('docs'), ...releasedPages]
  .filter((page) => page.endsWith('.md'))
  .filter((page) => page.includes(process.env.DOCS_PAGE ?? ''));
const project = temporaryFolder();

/** Makes the project look as if it had installed sundrykit and all that the tests have. */
function linkPackages() {
  const link = (target, name) => {
    const path = join(project, 'node_modules', name);
    mkdirSync(join(path, '..'), { recursive: true });
    if (!existsSync(path)) symlinkSync(target, path, 'junction');
  };
  link(root, 'sundrykit');
  for (const folder of [root, join(root, 'test')]) {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    for (const name of Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })) {
      link(join(folder, 'node_modules', name), name);
    }
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
}

function writeBlocks(page) {
  const text = readFileSync(join(root, page), 'utf8');
  const cwd = join(project, page.replaceAll(/\W/g, '-'));
  mkdirSync(cwd);
  return [...text.matchAll(/^```(tsx?|js)\b(.*)\n([^]*?)^```/gm)].map((match) => {
    const [, language, words, written] = match;
    const line = text.slice(0, match.index).split('\n').length;
    const name = /file=(\S+)/.exec(words)?.[1];
    const file = join(cwd, name ?? `line-${line}.${language}`);
    // Node and tsc do not know Deno's prefix; test/package runs that form on Deno itself.
    const code = written.replaceAll("from 'npm:sundrykit", "from 'sundrykit");
    const script = file.replace(/\.tsx?$/, '.js');
    writeFileSync(file, code);
    if (language === 'ts') {
      writeFileSync(script, transformSync(code, { loader: 'ts', target: 'node20' }).code);
    }
    return { page, line, cwd, file, script, runs: !name && !words.includes('no-run') };
  });
}

linkPackages();
const blocks = pages.flatMap(writeBlocks);

test('every block compiles', () => {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    allowJs: true,
    checkJs: true,
    jsx: ts.JsxEmit.ReactJSX,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
  };
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(
    blocks.map(({ file }) => file),
    options,
    host,
  );
  expect(blocks).not.toEqual([]);
  expect(ts.getPreEmitDiagnostics(program).map((d) => ts.formatDiagnostic(d, host))).toEqual([]);
});

test.each(blocks.filter(({ runs }) => runs))('$page, line $line, runs', async ({ cwd, script }) => {
  const { status, stderr } = await run(process.execPath, [script], { cwd });
  expect(status, stderr).toBe(0);
});
