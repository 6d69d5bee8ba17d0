import type { Bytes } from '../../core/values/bytes.js';
import { invalidArgument } from '../../core/checks/check.js';
import type { TextSource } from './stream.js';

type Chunk = string | Bytes;

interface Puller {
  next(): Promise<{ done?: boolean; value?: Chunk }> | IteratorResult<Chunk>;
  return?(): unknown;
}

function open(action: string, source: TextSource): Puller {
  if (typeof source === 'string' || ArrayBuffer.isView(source) || source instanceof ArrayBuffer) {
    return [source].values();
  }
  if (source instanceof Blob) return open(action, source.stream());
  if (Object(source) === source) {
    // Not every browser can iterate over a ReadableStream.
    if ('getReader' in source) {
      const reader = source.getReader();
      return { next: () => reader.read(), return: () => reader.cancel() };
    }
    if (Symbol.asyncIterator in source) return source[Symbol.asyncIterator]();
    if (Symbol.iterator in source) return source[Symbol.iterator]();
  }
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
    // A stalled iterator does not close before its next chunk comes, but a Node stream can be told to.
    if (signal?.aborted) (source as { destroy?(): void }).destroy?.();
    else await closing;
  }
}
