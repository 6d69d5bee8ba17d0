// Nothing that a release offered may be gone or narrower. Each folder in ./samples is the record of
// one release, and is never rewritten. test/docs runs the code blocks of its manual.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { entries } from '../../scripts/entries.mjs';
import { output, root, runCli } from '../support/processes.js';
import { typeErrors } from '../support/types.js';
import { claimsOf, typeNamesOf } from './compare-reports.js';
import { errorCodes, scriptGlobals } from './surface.mjs';
import { VOUCHED_FOR } from './vouched-for.js';

const read = (...path) => readFileSync(join(root, ...path), 'utf8');
const currentReport = ({ name }) => read('docs/api', `${name}.api.md`);
const missingFrom = (present, wanted) => wanted.filter((item) => !present.includes(item));

/** The parts of a released report that today's entry no longer serves. */
function brokenPromises(entry, releasedReport) {
  const claims = [...claimsOf(releasedReport, currentReport(entry))].filter(
    ({ about }) => !VOUCHED_FOR.some((start) => about.startsWith(start)),
  );
  if (claims.length === 0) return [];
  // Where two entries have a type of one name, the entry's own comes last and wins.
  const homes = new Map(
    [...entries, entry].flatMap((home) => typeNamesOf(currentReport(home)).map((n) => [n, home])),
  );
  const imports = [...homes].map(
    ([name, home]) => `import type { ${name} } from '${home.specifier}';`,
  );
  const head = `import * as entry from '${entry.specifier}'; ${imports.join(' ')}`;
  const errors = typeErrors([head, ...claims.map(({ code = '' }) => code)].join('\n'));
  const onLine = (line) => errors.filter((error) => error.includes(`.mts(${line},`));
  expect(onLine(1)).toEqual([]);
  return claims.flatMap(({ about, code }, i) =>
    code && onLine(i + 2).length === 0 ? [] : [[about, ...onLine(i + 2)].join('\n')],
  );
}

describe.each(readdirSync(join(root, 'test/release/samples')))('release %s', (release) => {
  const folder = `test/release/samples/${release}`;
  const surface = JSON.parse(read(folder, 'surface.json'));

  test('every entry exports the names that it did', async () => {
    const code = `import { exportedNames } from './test/release/surface.mjs';
      console.log(JSON.stringify(exportedNames(process.cwd())));`;
    const now = JSON.parse(await output(process.execPath, ['--input-type=module', '-e', code]));
    expect(missingFrom(Object.keys(now), Object.keys(surface.entries))).toEqual([]);
    for (const [subpath, names] of Object.entries(surface.entries)) {
      expect(missingFrom(now[subpath], names), subpath).toEqual([]);
    }
  });

  test.each(readdirSync(join(root, folder, 'api')))('no type of %s is narrower', (file) => {
    const entry = entries.find(({ name }) => `${name}.api.md` === file);
    expect(brokenPromises(entry, read(folder, 'api', file))).toEqual([]);
  });

  test('every error code is still in use', () => {
    expect(missingFrom(errorCodes(root), surface.errorCodes)).toEqual([]);
  });

  test.each(Object.entries(surface.scripts))(
    '%s defines the globals that it did',
    (name, paths) => {
      for (const ending of ['umd.js', 'umd.min.js']) {
        const files = [...new Set(['sundrykit', name])].map((file) => `${file}.${ending}`);
        expect(missingFrom(scriptGlobals(root, files), paths)).toEqual([]);
      }
    },
  );

  test.each(Object.entries(surface.flags))('sundrykit %s takes its flags', async (words, flags) => {
    // The first unknown flag is the one that is named, and it keeps the command from running.
    const { stderr } = await runCli([...words.split(' '), ...flags, '--no-such-flag']);
    expect(stderr).toContain("'--no-such-flag'");
  });
});

test('the comparison finds what is gone or narrower, and passes what is wider', () => {
  const core = entries.find(({ name }) => name === 'core');
  const pretended = `
    export function createRng(seed?: Seed | Date): Rng;
    export function setSeed(seed: string): void;
    export function vanished(): void;
    export type LogLevel = 'info' | 'loud';
    export type Seed = string;
    export interface TraceOptions { readonly parent?: string; readonly dropped?: number; }
    export interface Trace { readonly sampled: true; readonly traceId: string | undefined; }
    export interface Progress { advance(): void; }
    export class SundryError extends Error { constructor(code: number); }`;
  const found = brokenPromises(core, `\`\`\`ts\n${pretended}\`\`\``);
  expect(found.map((text) => text.split('\n')[0])).toEqual([
    'export function createRng(seed?: Seed | Date): Rng;',
    'vanished is gone',
    "export type LogLevel = 'info' | 'loud';",
    'TraceOptions: readonly dropped?: number;',
    'Trace: readonly sampled: true;',
    'Progress: advance(): void;',
    'SundryError: constructor(code: number);',
  ]);
});
