import { isStream, iterate } from '../../core/async/iterate.js';
import { scopeStorage } from '../../core/log/context.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { isArrayBuffer } from '../../core/values/kind.js';
import { toJson } from '../http/body.js';

function encode(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk) || isArrayBuffer(chunk)) {
    return toBytes('stream', chunk as Bytes);
  }
  return new TextEncoder().encode(typeof chunk === 'string' ? chunk : `${toJson(chunk)}\n`);
}

/** What a Node stream has beyond being iterable. */
interface NodeStream {
  readonly pending?: boolean;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  on?(event: string, listener: (value: never) => void): unknown;
}

/** Settles when a Node stream has opened its file, so that a failure can still set the status. */
export function whenOpen(source: NodeStream): Promise<void> | undefined {
  if (!source.pending || !source.on) return undefined;
  return new Promise((resolve, reject) => {
    if (source.errored) reject(source.errored);
    if (source.destroyed) resolve();
    source.on!('ready', resolve);
    source.on!('close', resolve);
    source.on!('error', reject);
  });
}

async function* toAsync(items: Iterable<unknown>): AsyncGenerator<unknown> {
  yield* items;
}

type Source = AsyncIterable<unknown> | Iterable<unknown> | ReadableStream;

/** Takes charge of a stream or a generator, which may be read later or never. */
export function iterateAny(source: Source): AsyncIterableIterator<unknown> {
  return iterate(isStream(source) ? source : toAsync(source));
}

/**
 * A byte stream that reads its source on demand, in the log scope of the request. Text is sent as
 * UTF-8, and other values as lines of JSON.
 */
export function toByteStream(
  source: Source,
  onError?: (error: unknown) => void,
): ReadableStream<Uint8Array> {
  const chunks = iterateAny(source);
  const storage = scopeStorage();
  const scope = storage.getStore()!;
  let cancelled: boolean;
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    try {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(encode(value));
    } catch (error) {
      if (!cancelled) onError?.(error);
      throw error;
    }
  };
  return new ReadableStream(
    {
      pull: (controller) => storage.run(scope, () => pull(controller)),
      cancel() {
        cancelled = true;
        // Not awaited: a generator ends only when it next yields.
        storage.run(scope, () => chunks.return!()).catch(() => {});
      },
    },
    { highWaterMark: 0 },
  );
}
