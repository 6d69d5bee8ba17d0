import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
// The members run a built file that lies beside the pool's own.
import { WorkerPool } from '../../dist/esm/cluster/index.js';
import { sundryError } from '../support/errors.js';
import { output, root, temporaryFolder } from '../support/processes.js';
import { typeErrors } from '../support/types.js';
import { until } from './support.js';

const fixtures = join(root, 'test/cluster/fixtures/typescript');
const installed = (path) => join(root, 'test/node_modules', path);

function poolOf(name, code) {
  const file = join(temporaryFolder(), name);
  writeFileSync(file, code);
  return new WorkerPool(file, { size: 1 });
}

test("a module's functions are called with their arguments, and their errors come back", async () => {
  await using pool = new WorkerPool(join(fixtures, 'tasks.ts'), { size: 2 });
  expect(await Promise.all([pool.call.add(1, 2), pool.with({ priority: 1 }).add(3, 4)])).toEqual([
    3, 7,
  ]);
  await expect(pool.call.refuse('no')).rejects.toEqual(new RangeError('no'));
  await expect(pool.call.notAFunction()).rejects.toEqual(sundryError('ERR_NO_HANDLER'));
  await expect(pool.with({ signal: AbortSignal.abort('stop') }).add(1, 2)).rejects.toBe('stop');
});

test('a CommonJS module works, and one that cannot be loaded says why', async () => {
  await using pool = poolOf('tasks.cjs', 'module.exports = Object.assign({}, { one: () => 1 });');
  expect(await pool.call.one()).toBe(1);
  await using broken = poolOf('tasks.mjs', "import 'no-such-package';");
  await expect(broken.call.one()).rejects.toEqual(
    sundryError('ERR_MEMBER_UNAVAILABLE', 'no-such-package'),
  );
  await expect(broken.spawn()).rejects.toEqual(sundryError('ERR_MEMBER_FAILED', 'no-such-package'));
});

test("the CommonJS build's pool runs an ES module, and replaces a member that an aborted call holds", async () => {
  const folder = temporaryFolder();
  const tasks = `export const one = () => 1;
    export function spin(begun) { Atomics.store(begun, 0, 1); for (;;); }`;
  writeFileSync(join(folder, 'tasks.mjs'), tasks);
  const built = createRequire(import.meta.url)('../../dist/cjs/cluster/index.js');
  await using pool = new built.WorkerPool(join(folder, 'tasks.mjs'), { size: 1, stuckTimeout: 10 });
  const [controller, begun] = [new AbortController(), new Int32Array(new SharedArrayBuffer(4))];
  const spinning = pool.with({ signal: controller.signal }).spin(begun);
  await until(() => begun[0]);
  controller.abort('stop');
  await expect(spinning).rejects.toBe('stop');
  expect(await pool.call.one()).toBe(1);
});

test.each([
  ['node --import tsx', process.execPath, ['--import', 'tsx']],
  ['the tsx command', process.execPath, [installed('tsx/dist/cli.mjs')]],
  ["Node's own type stripping", installed('node24/bin/node'), []],
  ['tsx on a Node that strips types', installed('node24/bin/node'), ['--import', 'tsx']],
])('TypeScript members run under %s', async (_, node, flags) => {
  const printed = await output(node, [...flags, 'main.ts'], { cwd: fixtures });
  expect(printed.trim()).toBe('4,5,4,5');
});

test("the calls have the module's types", () => {
  const code = `import { WorkerPool } from 'sundrykit/network/cluster';
    type Tasks = { add(a: number, b: number): number; load(name: string): Promise<Date>; limit: 5 };
    const pool = new WorkerPool<Tasks>('tasks.js');
    const results: [Promise<number>, Promise<Date>] = [pool.call.add(1, 2), pool.with({}).load('a')];
    // @ts-expect-error
    pool.call.add('1', 2);
    // @ts-expect-error
    pool.call.limit;`;
  expect(typeErrors(code)).toEqual([]);
});
