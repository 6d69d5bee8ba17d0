import type { ProgressOptions } from '../../core/async/lifecycle.js';
import { checkFunction, checkLimit } from '../../core/checks/check.js';
import { createPool, type Mapper, type Pool, type Sink } from './pool.js';
import { sourceOpener } from './source.js';

/** Options for {@link map}. */
export interface MapOptions extends ProgressOptions {
  /** How many items may be in work at once. @defaultValue Infinity, and 16 for `mapStream` */
  readonly concurrency?: number;
  /** Goes on after a mapper fails, and gives outcomes as `Promise.allSettled` does. */
  readonly settled?: boolean;
}

function settling<T, R>(mapper: Mapper<T, R>): Mapper<T, PromiseSettledResult<R>> {
  return async (item, index, context) => {
    try {
      return { status: 'fulfilled', value: await mapper(item, index, context) };
    } catch (reason) {
      return { status: 'rejected', reason };
    }
  };
}

/** Checks the arguments of a mapping, and returns the function that sets up its pool. */
export function preparePool<T>(
  action: string,
  items: Iterable<T> | AsyncIterable<T>,
  options: MapOptions & { mapper: Mapper<T, unknown>; concurrency: number },
): (sink: Sink<unknown>) => Pool {
  const { mapper, concurrency, settled, signal, onProgress } = options;
  checkFunction(action, { mapper });
  checkLimit(action, { concurrency });
  const open = sourceOpener(action, items);
  return ({ onResult, onEnd }) => {
    signal?.throwIfAborted();
    const { length, size } = items as { length?: number; size?: number };
    const total = length ?? size;
    let done = 0;
    function report(result: unknown, index: number): void {
      onResult(result, index);
      onProgress!({ done: ++done, total });
    }
    return createPool(open(), settled ? settling(mapper) : mapper, {
      concurrency,
      signal,
      onResult: onProgress ? report : onResult,
      onEnd,
    });
  };
}
