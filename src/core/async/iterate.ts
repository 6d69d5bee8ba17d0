/** What gives its items one at a time: a web stream, a Node stream, or any async iterable. */
export type Stream<T> = AsyncIterable<T> | ReadableStream<T>;

export function isStream(value: unknown): value is Stream<unknown> {
  const source = Object(value) as Partial<AsyncIterable<unknown> & ReadableStream>;
  return (
    typeof source.getReader === 'function' || typeof source[Symbol.asyncIterator] === 'function'
  );
}

function openWebStream<T>(stream: ReadableStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  let isOpen = true;
  const release = (): void => {
    isOpen = false;
    reader.releaseLock();
  };
  reader.closed.then(release, release);
  // A released reader refuses every call, so the stream's end is told from `closed`.
  const end = reader.closed.then(() => ({ done: true, value: undefined }) as const);
  end.catch(() => {});
  return {
    next: () => (isOpen ? (reader.read() as Promise<IteratorResult<T>>) : end),
    return: async () => (isOpen ? await reader.cancel() : undefined) as never,
  };
}

/**
 * Iterates a stream on every engine, and can be ended during a read. The streams' own iterators
 * put `return` behind a pending read, so one that has stalled would never close.
 */
export function iterate<T>(source: Stream<T>): AsyncIterableIterator<T> {
  // Until its first read, a Node stream's error would end the process. That read still gets it.
  if ('pipe' in source)
    (source as { on?(event: string, listener: () => void): void }).on?.('error', () => {});
  const iterator = 'getReader' in source ? openWebStream(source) : source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async return() {
      // A Node stream that was never read, or that has stalled, stays open unless it is destroyed.
      if ('pipe' in source) (source as { destroy?(): void }).destroy?.();
      await iterator.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
