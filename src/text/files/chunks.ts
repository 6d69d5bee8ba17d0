import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { fileError } from '../../core/files/file-error.js';
import { SAMPLE_BYTES } from '../encoding/guess.js';
import { chunksOf } from '../encoding/source.js';

export async function* fileChunks(
  action: string,
  path: string,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array, void> {
  signal?.throwIfAborted();
  try {
    yield* chunksOf(action, createReadStream(path), signal) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw fileError(action, path, error);
  }
}

/** Each chunk overwrites the one before it. */
export function* fileChunksSync(action: string, path: string): Generator<Uint8Array, void> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const buffer = new Uint8Array(SAMPLE_BYTES);
    for (let length; (length = readSync(file, buffer)) > 0;) yield buffer.subarray(0, length);
  } catch (error) {
    throw fileError(action, path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
