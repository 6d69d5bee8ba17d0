import { invalidArgument } from '../core/checks/check.js';

/** Things to choose from: an array, a typed array or any other iterable. */
export type Items<T> = ArrayLike<T> | Iterable<T>;

/** The items by index. An array is not copied, and a string is split into code points. */
export function readItems<T>(action: string, items: Items<T>, name = 'items'): ArrayLike<T> {
  if (Array.isArray(items)) return items;
  if (typeof items === 'object' && items && 'length' in items) return items;
  if (items?.[Symbol.iterator]) return [...items];
  throw invalidArgument(action, `${name} must be an array or iterable`, items);
}
