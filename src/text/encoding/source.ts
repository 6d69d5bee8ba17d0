import { isStream, iterate } from '../../core/async/iterate.js';
import { invalidArgument } from '../../core/checks/check.js';
import type { Bytes } from '../../core/values/bytes.js';
import { isArrayBuffer, isBlob } from '../../core/values/kind.js';
import type { TextSource } from './stream.js';

type Chunk = string | Bytes;

interface Puller {
  next(): Promise<{ done?: boolean; value?: Chunk }> | IteratorResult<Chunk>;
  return?(): unknown;
}

function open(action: string, source: TextSource): Puller {
  if (typeof source === 'string' || ArrayBuffer.isView(source) || isArrayBuffer(source)) {
    return [source].values();
  }
  if (isBlob(source)) return open(action, source.stream());
  if (isStream(source)) return iterate<Chunk>(source);
  if (Symbol.iterator in Object(source)) return source[Symbol.iterator]();
  throw invalidArgument(action, 'source must be a string, bytes, a Blob or a stream', source);
}

/** The chunks of a source. Leaving early, or an abort, closes it. */
export async function* chunksOf(
  action: string,
  source: TextSource,
  signal?: AbortSignal,
): AsyncGenerator<Chunk, void> {
  const puller = open(action, source);
  let interrupt = (): void => {};
  const onAbort = (): void => interrupt();
  signal?.addEventListener('abort', onAbort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const step = await new Promise<Awaited<ReturnType<Puller['next']>>>((resolve, reject) => {
        interrupt = () => reject(signal?.reason);
        Promise.resolve(puller.next()).then(resolve, reject);
      });
      if (step.done) return;
      yield step.value as Chunk;
    }
  } finally {
    signal?.removeEventListener('abort', onAbort);
    const closing = Promise.resolve(puller.return?.()).catch(() => {});
    // A stalled generator does not close before its next chunk comes.
    if (!signal?.aborted) await closing;
  }
}
