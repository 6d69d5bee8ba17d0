// What must hold in a user's project, which has sundrykit and none of its optional peers.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { entries } from '../../scripts/entries.mjs';
import { output, root, run, runModule, testBin } from '../support/processes.js';

export const DENO = [
  'run',
  '--cached-only',
  '--no-lock',
  '--no-prompt',
  '--node-modules-dir=manual',
];

const specifiers = entries.map(({ specifier }) => specifier);
const importAll = (prefix = '') =>
  specifiers
    .map((specifier, i) => `import * as entry${i} from '${prefix}${specifier}';\n`)
    .join('') +
  `console.log(JSON.stringify([${specifiers.map((_, i) => `entry${i}`)}].map((entry) => Object.keys(entry).sort())));`;
const requireAll = `console.log(JSON.stringify(${JSON.stringify(specifiers)}.map((name) => Object.keys(require(name)).sort())));`;

const NODES = ['node22', 'node24'].map((name) => [
  name,
  join(root, 'test/node_modules', name, 'bin/node'),
]);

/** For each optional peer, code that needs it. */
const PEER_USES = {
  '@aws-sdk/client-swf': `const { createSwfClient } = await import('sundrykit/promise/swf');
    await createSwfClient({ domain: 'a', taskList: 'b', aws: { endpoint: 'http://127.0.0.1:1' } }).get('c');`,
  '@aws-sdk/rds-signer': `const { createDb } = await import('sundrykit/db');
    await createDb({ host: '127.0.0.1', port: 1, user: 'a', database: 'b', rdsIam: { region: 'us-east-1' } }).query('SELECT 1');`,
  '@electric-sql/pglite': `const { createDb } = await import('sundrykit/db');
    await createDb({ embedded: true }).query('SELECT 1');`,
  hyperswarm: `const { NameNode } = await import('sundrykit/network/names');
    await new NameNode({ swarm: { bootstrap: [] } }).ready();`,
  'discord.js': `const { ClusterManager } = await import('sundrykit/network/discord');
    await new ClusterManager('package.json', { token: 'a.b.c', rest: { api: 'http://127.0.0.1:1' } }).spawn();`,
  systeminformation: `const { inspectSystem } = await import('sundrykit/system');
    throw { code: 'ERR_MISSING_PEER', ...(await inspectSystem()).skipped.find(({ reason }) => reason === 'missing-peer') };`,
};

/** `project` gives the folder, once the tests run. */
export function testWhatShips(project) {
  async function namesFrom([command, ...args], file, code) {
    writeFileSync(join(project(), file), code);
    const { stdout, stderr } = await run(command, [...args, file], { cwd: project() });
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  }
  const expectedNames = () => namesFrom([process.execPath], 'all.mjs', importAll());

  test.for([['this Node', process.execPath], ...NODES])(
    'every entry has the same names by import and require, under %s',
    async ([name, node], { skip }) => {
      skip(!existsSync(node), `${name} is installed on Linux x64 only`);
      const expected = await expectedNames();
      expect(expected).toHaveLength(entries.length);
      expect(await namesFrom([node], 'all.mjs', importAll())).toEqual(expected);
      expect(await namesFrom([node], 'all.cjs', requireAll)).toEqual(expected);
    },
  );

  test('every entry imports under Deno, and its types check', async () => {
    const deno = [testBin('deno'), ...DENO, '--quiet', '--check', '--allow-env'];
    expect(await namesFrom(deno, 'all.ts', importAll('npm:'))).toEqual(await expectedNames());
  });

  test.each(Object.keys(manifest.peerDependencies))(
    'a missing %s gives its install line',
    async (peer) => {
      const code = `try { ${PEER_USES[peer]} } catch (error) { console.log(error.code, error.message); process.exit(); }`;
      const { stdout } = await runModule(code, { cwd: project() });
      expect(stdout).toMatch(new RegExp(`^ERR_MISSING_PEER .*npm install ${peer}`));
    },
  );

  test('the command is installed', async () => {
    const command = join(project(), 'node_modules/.bin/sundrykit');
    expect(await output(command, ['--version'])).toBe(`${manifest.version}\n`);
  });

  test('the licences of bundled libraries ship', () => {
    const read = (path) => readFileSync(join(project(), 'node_modules', path), 'utf8');
    expect(read('sundrykit/dist/THIRD-PARTY-LICENSES.txt')).toContain(read('flatbush/LICENSE'));
    expect(read('sundrykit/LICENSE')).toContain('MIT');
  });
}
