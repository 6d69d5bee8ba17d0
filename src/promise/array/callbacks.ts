// The array methods that take a callback, for callbacks that may return promises.
import { checkFunction, invalidArgument } from '../../core/checks/check.js';
import { map } from '../map/map.js';
import type { Awaitable } from '../thenable.js';
import type { ArrayCallback, ArrayReducer, ConcurrencyLimit, ConcurrentCallback } from './types.js';

/** The methods that call back once for each item, with the answer that ends their search. */
export const VISITORS = {
  map: undefined,
  flatMap: undefined,
  filter: undefined,
  forEach: undefined,
  every: false,
  some: true,
  find: true,
  findIndex: true,
  findLast: true,
  findLastIndex: true,
};

export type Visitor = keyof typeof VISITORS;

/** The indexes that the native method visits, in its order. Only the `find` family visits holes. */
function* indexesOf(items: unknown[], method: string): Generator<number> {
  const isBackwards = /Last|Right/.test(method);
  const visitsHoles = method.startsWith('find');
  for (let step = 0, { length } = items; step < length; step++) {
    const index = isBackwards ? length - 1 - step : step;
    if (visitsHoles || index in items) yield index;
  }
}

/** Lets the native method build the result, from the answers that the callback gave. */
function replay(method: Visitor, seen: unknown[], answers: unknown[]): unknown {
  return (seen[method] as unknown[]['map'])((_, index) => answers[index]);
}

export async function visitInTurn(
  items: unknown[],
  method: Visitor,
  [callback, thisArg]: [ArrayCallback<unknown>, unknown?],
): Promise<unknown> {
  checkFunction(method, { callback });
  const [seen, answers] = [new Array(items.length), new Array(items.length)];
  for (const index of indexesOf(items, method)) {
    answers[index] = await callback.call(thisArg, (seen[index] = items[index]), index, items);
    if (Boolean(answers[index]) === VISITORS[method]) break;
  }
  return method === 'forEach' ? items : replay(method, seen, answers);
}

export async function visitTogether(
  items: unknown[],
  method: Visitor,
  [callback, limit]: [ConcurrentCallback<unknown>, ConcurrencyLimit?],
): Promise<unknown> {
  checkFunction(`${method}Concurrently`, { callback });
  const [seen, answers] = [items.slice(), new Array(items.length)];
  await map(
    [...indexesOf(items, method)],
    async (index, _, context) => {
      answers[index] = await callback(seen[index], index, items, context);
    },
    typeof limit === 'object' ? limit : { concurrency: limit },
  );
  return method === 'forEach' ? items : replay(method, seen, answers);
}

export async function reduce(
  items: unknown[],
  method: string,
  [reducer, ...initial]: [ArrayReducer<unknown, unknown>, unknown?],
): Promise<unknown> {
  checkFunction(method, { reducer });
  const indexes = indexesOf(items, method);
  if (initial.length === 0) {
    const first = indexes.next();
    if (first.done)
      throw invalidArgument(method, 'an empty array needs an initial value', undefined);
    initial = [items[first.value]];
  }
  let result = await initial[0];
  for (const index of indexes) result = await reducer(result, items[index], index, items);
  return result;
}

type Compare = (a: unknown, b: unknown) => Awaitable<number>;

async function mergeSort(items: unknown[], compare: Compare): Promise<unknown[]> {
  if (items.length < 2) return items;
  const left = await mergeSort(items.slice(0, items.length >> 1), compare);
  const right = await mergeSort(items.slice(left.length), compare);
  const merged = [];
  let [l, r] = [0, 0];
  while (l < left.length && r < right.length) {
    merged.push((await compare(left[l], right[r])) > 0 ? right[r++] : left[l++]);
  }
  return merged.concat(left.slice(l), right.slice(r));
}

/** Sorts in place. If a comparison fails, the array is left as it was. */
export async function sort(items: unknown[], compare?: Compare): Promise<unknown[]> {
  if (compare === undefined) return items.sort();
  checkFunction('sort', { compare });
  const defined = items.filter((item) => item !== undefined);
  const sorted = await mergeSort(defined, compare);
  // This moves undefined and holes to the end, where the native method puts them.
  return Object.assign(
    items.sort(() => 0),
    sorted,
  );
}
