import { isStream, iterate, type Stream } from '../../core/async/iterate.js';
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
  if (isStream(items)) return () => ({ isAsync: true, iterator: iterate(items as Stream<T>) });
  if (!Object(items)[Symbol.iterator])
    throw invalidArgument(action, 'items must be iterable', items);
  return () => ({ isAsync: false, iterator: items[Symbol.iterator]() });
}
