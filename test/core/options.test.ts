import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRng } from 'sundrykit';
import { parseVCards } from 'sundrykit/data';
import { createClient } from 'sundrykit/network';
import {
  debounce,
  delay,
  map,
  mapStream,
  retry,
  Semaphore,
  TaskQueue,
  timeout,
} from 'sundrykit/promise';
import { Reservoir } from 'sundrykit/random';
import { kde } from 'sundrykit/stats';
import * as text from 'sundrykit/text';
import { compileBrainfuck } from 'sundrykit/text/brainfuck';
import { readTextFile, writeTextFile } from 'sundrykit/text/files';
import { expect, test } from 'vitest';
import { sundryError } from '../support/errors.js';

const file = join(tmpdir(), `sundrykit-never-written-${process.pid}.txt`);
const bytes = Uint8Array.of(0xe9);
const names = ['a', 'b'];

test.each([
  ['delay', '{ value }', () => delay(1, 'done')],
  ['retry', '{ attempts }', () => retry(() => 1, 5)],
  ['retry', 'retries is called attempts', () => retry(() => 1, { retries: 10 })],
  ['delay', '{ value }', () => delay(1, new AbortController().signal)],
  ['debounce', '{ leading }', () => debounce(String, 1, true)],
  ['Semaphore', '{ weight }', () => new Semaphore(3).acquire(2)],
  ['TaskQueue', 'intervalCap is called rate.limit', () => new TaskQueue({ intervalCap: 1 })],
  ['rng.float', 'no range', () => createRng(1).float(5, 10)],
  ['map', '{ concurrency }', () => map(names, String, 4)],
  ['mapStream', '{ concurrency }', () => mapStream(names, String, 4).next()],
  ['timeout', '{ message }', () => timeout(() => 1, 10, 'too slow')],
  ['kde', '{ bandwidth }', () => kde([1, 2], 0.5)],
  ['levenshtein', '{ max }', () => text.levenshtein('a', 'b', 2)],
  ['closest', '{ max }', () => text.closest('a', names, 2)],
  ['clusterByKey', '{ key }', () => text.clusterByKey(names, text.fingerprint)],
  ['clusterByDistance', '{ radius }', () => text.clusterByDistance(names, 2)],
  ['clusterSimilar', '{ threshold }', () => text.clusterSimilar(names, 0.9)],
  ['decodeText', '{ encoding }', () => text.decodeText(bytes, 'latin1')],
  ['encodeText', '{ encoding }', () => text.encodeText('é', 'latin1')],
  ['readTextFile', '{ encoding }', () => readTextFile(file, 'latin1')],
  ['writeTextFile', '{ encoding }', () => writeTextFile(file, 'é', 'utf16le')],
  ['parseVCards', '{ encoding }', () => parseVCards(bytes, 'latin1')],
  ['compileBrainfuck', '{ memorySize }', () => compileBrainfuck('+', 100)],
  ['Reservoir', 'sampleSize is called size', () => new Reservoir({ sampleSize: 9 })],
  ['writeTextFile', 'writeBOM is called bom', () => writeTextFile(file, '', { writeBOM: true })],
  ['compileBrainfuck', 'eofBehavior is called eof', () => compileBrainfuck('', { eofBehavior: 0 })],
])('%s refuses an option that it would otherwise ignore: %s', async (action, hint, call) => {
  const outcome = (async () => call())();
  await expect(outcome).rejects.toEqual(sundryError('ERR_INVALID_ARGUMENT', hint));
  await expect(outcome).rejects.toThrow(action);
  expect(existsSync(file)).toBe(false);
});

test('an option that is undefined leaves the earlier setting in force', async () => {
  expect(new Reservoir({ size: 5 }).config({ size: undefined }).config().size).toBe(5);
  const fetch = async () => Response.json('from the given fetch');
  const client = createClient('http://127.0.0.1:1', { fetch });
  expect(await client.get('/', { fetch: undefined })).toBe('from the given fetch');
});
