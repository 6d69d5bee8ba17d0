// Looks through a value for the things that a channel does not carry as they are.
import { isError, isMap, isSet } from '../../core/values/kind.js';

export interface Survey {
  hasError: boolean;
  readonly views: ArrayBufferView[];
  /** Objects of a class other than Object, Array, Map, Set and the errors. */
  readonly instances: object[];
}

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

/** Whether cloning copies an object field by field, as it does not a Date or a Buffer. */
export const hasFields = (value: object): boolean =>
  Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';

/** Notes what an object of some class is, and gives what cloning would look at inside it. */
function inspect(item: object, found: Survey): Iterable<unknown> {
  if (isMap(item)) return [...item.keys(), ...item.values()];
  if (isSet(item)) return item;
  if (isError(item)) found.hasError = true;
  else if (ArrayBuffer.isView(item)) found.views.push(item);
  else found.instances.push(item);
  return hasFields(item) || isError(item) ? Object.values(item) : [];
}

export function survey(root: unknown[]): Survey {
  const found: Survey = { hasError: false, views: [], instances: [] };
  const pending: object[] = [root];
  // Only an object with objects in it can close a cycle, and most have none.
  let opened: Set<object> | undefined;
  for (let item; (item = pending.pop());) {
    if (opened?.has(item)) continue;
    const before = pending.length;
    if (item.constructor === Object) {
      for (const key in item) {
        const inner = (item as Record<string, unknown>)[key];
        if (isObject(inner)) pending.push(inner);
      }
    } else {
      for (const inner of Array.isArray(item) ? item : inspect(item, found)) {
        if (isObject(inner)) pending.push(inner);
      }
    }
    if (pending.length > before && item !== root) (opened ??= new Set()).add(item);
  }
  return found;
}
