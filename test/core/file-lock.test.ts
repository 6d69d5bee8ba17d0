import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { takeLock } from '../../src/core/files/file-lock.js';
import { sundryError } from '../support/errors.js';
import { root, temporaryFolder } from '../support/processes.js';

const take = (folder) => takeLock(folder, { action: 'open', what: 'the store' });

test('a lock has one holder until it is released', () => {
  const folder = temporaryFolder();
  const release = take(folder);
  expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', `by process ${process.pid}`));
  release();
  take(folder)();
  expect(readdirSync(folder)).toEqual([]);
});

test('the lock of a killed process is taken over', async () => {
  const folder = temporaryFolder();
  const code = `import { takeLock } from './dist/esm/core/files/file-lock.js';
    takeLock(process.argv[1], {});
    console.log('held');
    process.stdin.resume();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', code, folder], { cwd: root });
  await once(child.stdout, 'data');
  expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', `by process ${child.pid}`));
  child.kill('SIGKILL');
  await once(child, 'exit');
  take(folder)();
  expect(readdirSync(folder)).toEqual([]);
});

test.runIf(process.platform === 'linux')('a reused pid does not hold a lock', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, `${process.pid}_00000000-1_ab_${hostname()}`), '');
  take(folder)();
  expect(readdirSync(folder)).toEqual([]);
});

test("another host's claim is respected, and the error says how to clear it", () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, '7__ab_elsewhere'), '');
  expect(() => take(folder)).toThrow(sundryError('ERR_LOCKED', /on elsewhere.*delete .*7__ab/));
});
