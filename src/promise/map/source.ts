import { invalidArgument } from '../../core/checks/check.js';

/** An open iterator of either kind. */
export interface Source<T> {
  readonly isAsync: boolean;
  readonly iterator: Iterator<T> | AsyncIterator<T>;
}

/** Checks that items are iterable, and returns the function that starts reading them. */
export function sourceOpener<T>(
  action: string,
  items: Iterable<T> | AsyncIterable<T>,
): () => Source<T> {
  const source = Object(items) as Partial<
    Iterable<T> & AsyncIterable<T> & Pick<ReadableStream<T>, 'getReader'>
  >;
  if (source.getReader) {
    return () => ({ isAsync: true, iterator: readWebStream(source.getReader!()) });
  }
  if (source[Symbol.asyncIterator]) {
    return () => ({ isAsync: true, iterator: readAsync(items as AsyncIterable<T>) });
  }
  if (!source[Symbol.iterator]) throw invalidArgument(action, 'items must be iterable', items);
  return () => ({ isAsync: false, iterator: (items as Iterable<T>)[Symbol.iterator]() });
}

// The iterators of web and Node streams put `return` behind a pending read, so a stalled stream
// would never close. These two go to the stream itself.

function readWebStream<T>(reader: ReadableStreamDefaultReader<T>): AsyncIterator<T> {
  const release = (): void => reader.releaseLock();
  reader.closed.then(release, release);
  return {
    next: () => reader.read() as Promise<IteratorResult<T>>,
    return: () => reader.cancel() as Promise<never>,
  };
}

function readAsync<T>(
  items: AsyncIterable<T> & { pipe?: unknown; destroy?(): void },
): AsyncIterator<T> {
  const iterator = items[Symbol.asyncIterator]();
  if (!items.pipe) return iterator;
  return {
    next: () => iterator.next(),
    return() {
      items.destroy?.();
      return iterator.return?.() as Promise<never>;
    },
  };
}
