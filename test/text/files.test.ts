import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import iconv from 'iconv-lite';
import { detectEncoding } from 'sundrykit/text';
import * as files from 'sundrykit/text/files';
import { describe, expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';
import { run, temporaryFolder } from '../support/processes.js';

describe.each(['', 'Sync'])('the functions that end in "%s"', (ending) => {
  const [read, write, detect] = ['readTextFile', 'writeTextFile', 'detectFileEncoding'].map(
    (name) =>
      async (...args) =>
        files[name + ending](...args),
  );

  test.each([
    ['utf-8', true, '<?php é'],
    ['utf-16be', false, '<?xml version="1.0"?><é/>'],
    ['utf-16le', false, `{"é":"${'x'.repeat(70_000)}"}`],
    ['utf-32be', true, 'é'.repeat(70_000)],
    ['windows-1252', false, `${'plain\n'.repeat(40_000)}José\n${'plain\n'.repeat(40_000)}`],
  ])('write and read %s', async (encoding, bom, text) => {
    const path = join(temporaryFolder(), 'a.txt');
    const bytes = iconv.encode(text, encoding, { addBOM: bom });
    await write(path, text, { encoding, bom });
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(await read(pathToFileURL(path))).toEqual({ text, encoding, bom });
    expect(await read(pathToFileURL(path).href)).toEqual({ text, encoding, bom });
    expect(await detect(path)).toEqual(detectEncoding(bytes));
  });

  test('bytes are written as they are, and a refused text changes nothing', async () => {
    const path = join(temporaryFolder(), 'a.txt');
    await write(path, Buffer.from('old'), { bom: true });
    await expect(write(path, 'Łódź', { encoding: 'windows-1252' })).rejects.toEqual(
      sundryError('ERR_UNENCODABLE_CHARACTER'),
    );
    expect(readFileSync(path, 'utf8')).toBe('\ufeffold');
  });

  test('a write that fails halfway leaves the old file whole', async () => {
    const folder = temporaryFolder();
    const path = join(folder, 'a.txt');
    writeFileSync(path, 'old');
    const code = `import { writeTextFile${ending} as write } from 'sundrykit/text/files';
      process.on('SIGXFSZ', () => {});
      try { await write(process.argv[1], 'x'.repeat(1e6)); } catch (e) { console.log(e.code, e.details.systemCode); }`;
    const node = [process.execPath, '--input-type=module', '--eval', code, path];
    const { stdout } = await run('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...node]);
    expect(stdout).toBe('ERR_FILE_ACCESS EFBIG\n');
    expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['a.txt']]);
  });

  test('errors name the file', async () => {
    const folder = temporaryFolder();
    const missing = join(folder, 'no', 'a.txt');
    for (const call of [read, detect, (path) => write(path, 'a')]) {
      const error = await call(missing).catch((thrown) => thrown);
      expect(error).toEqual(sundryError('ERR_FILE_ACCESS', missing));
      expect(error.status).toBe('NOT_FOUND');
    }
    await expect(read(folder)).rejects.toEqual(sundryError('ERR_FILE_ACCESS', 'EISDIR'));
    writeFileSync(join(folder, 'zeros'), new Uint8Array(99));
    await expect(read(join(folder, 'zeros'))).rejects.toEqual(
      sundryError('ERR_BINARY_DATA', 'zeros'),
    );
  });
});

test('a file is streamed in pieces, and reading can be aborted', async () => {
  const path = join(temporaryFolder(), 'a.txt');
  const text = 'Zoë 😀\n'.repeat(30_000);
  writeFileSync(path, text, 'utf16le');
  const pieces = [];
  for await (const piece of files.streamTextFile(path)) pieces.push(piece);
  expect(pieces.length).toBeGreaterThan(1);
  expect(pieces.join('')).toBe(text);
  await expect(files.readTextFile(path, { signal: AbortSignal.abort('stop') })).rejects.toBe(
    'stop',
  );
});
