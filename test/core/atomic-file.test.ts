import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFileAtomic, writeFileAtomicSync } from '../../src/core/files/atomic-file.js';
import { temporaryFolder } from '../support/processes.js';

describe.each([
  ['async', writeFileAtomic],
  ['sync', async (path, data, options?) => writeFileAtomicSync(path, data, options)],
])('an atomic write, %s', (_, write) => {
  function oldFile(mode = 0o640) {
    const folder = temporaryFolder();
    const path = join(folder, 'file');
    fs.writeFileSync(path, 'old', { mode });
    return { folder, path, read: () => fs.readFileSync(path, 'utf8') };
  }

  test('replaces the content, keeps the permissions and leaves no draft', async () => {
    const { folder, path, read } = oldFile();
    await write(path, 'new');
    expect([read(), fs.statSync(path).mode & 0o777]).toEqual(['new', 0o640]);
    expect(fs.readdirSync(folder)).toEqual(['file']);
  });

  test('leaves the old file whole when it fails', async () => {
    const { folder, path, read } = oldFile();
    await expect(write(path, 7)).rejects.toThrow('data');
    await expect(write(path, 'new', { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
    await expect(write(path, 'new', { overwrite: false })).rejects.toThrow('EEXIST');
    expect([read(), fs.readdirSync(folder)]).toEqual(['old', ['file']]);
  });

  test('makes a new file with the mode asked for', async () => {
    const path = join(temporaryFolder(), 'x'.repeat(255));
    await write(path, new Uint8Array([1, 2]), { mode: 0o600, overwrite: false });
    expect([[...fs.readFileSync(path)], fs.statSync(path).mode & 0o777]).toEqual([[1, 2], 0o600]);
  });

  test('writes through a symbolic link', async () => {
    const { folder, read } = oldFile();
    fs.symlinkSync('file', join(folder, 'link'));
    await write(join(folder, 'link'), 'new');
    expect([read(), fs.readlinkSync(join(folder, 'link'))]).toEqual(['new', 'file']);
  });
});
