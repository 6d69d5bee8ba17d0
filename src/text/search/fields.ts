import {
  checkFunction,
  checkPositive,
  checkString,
  invalidArgument,
} from '../../core/checks/check.js';
import { signatureOf } from '../distance/signature.js';
import { searchable } from './searchable.js';

/** A field to search: its name or dotted path, or that with a weight or a way to get it. */
export type SearchKey<Item> =
  | string
  | {
      /** The name or dotted path. With `get`, it only names the field in the results. */
      readonly name: string;
      /** How much a match here counts, beside the other keys' weights. @defaultValue 1 */
      readonly weight?: number;
      /** Gives the field's text, a number, or a list of them. */
      readonly get?: (item: Item) => unknown;
    };

/** One text of an item. */
export interface Field {
  readonly key: string | undefined;
  /** At most 1. */
  readonly weight: number;
  readonly value: string;
  readonly folded: string;
  readonly signature: number;
}

const ACTION = 'createSearch';

/** What is at a path, with each list on the way searched whole. A name may have dots of its own. */
function valueAt(holder: unknown, path: string): unknown {
  if (Object(holder) !== holder) return undefined;
  const record = holder as Record<string, unknown>;
  if (path in record) return record[path];
  if (Array.isArray(holder)) return holder.map((each) => valueAt(each, path));
  const dot = path.indexOf('.');
  return dot < 0 ? undefined : valueAt(record[path.slice(0, dot)], path.slice(dot + 1));
}

function toField(value: unknown, key: string | undefined, weight: number): Field {
  if (Object(value) === value) {
    const rule =
      key === undefined
        ? 'items that are objects need { keys }'
        : `the field ${key} must be text, a number or a list of them`;
    throw invalidArgument(ACTION, rule, value);
  }
  const folded = searchable(String(value));
  return { key, weight, value: String(value), folded, signature: signatureOf(folded) };
}

/** Makes the function that gives an item's texts. */
export function fieldReader<Item>(
  keys: readonly SearchKey<Item>[] | undefined,
): (item: Item) => Field[] {
  if (keys === undefined) return (item) => (item == null ? [] : [toField(item, undefined, 1)]);
  if (!Array.isArray(keys) || keys.length === 0) {
    throw invalidArgument(ACTION, 'keys must be a list of at least one field', keys);
  }
  const readers = keys.map((key: SearchKey<Item>) => {
    const described: Exclude<typeof key, string> =
      typeof key === 'object' && key ? key : { name: key };
    const { name, weight = 1, get = (item: Item) => valueAt(item, name) } = described;
    checkString(ACTION, { 'each key': name });
    checkPositive(ACTION, { weight });
    checkFunction(ACTION, { get });
    return { name, weight, get };
  });
  const heaviest = Math.max(...readers.map(({ weight }) => weight));
  return (item) =>
    readers.flatMap(({ name, weight, get }) =>
      ([get(item)] as unknown[][])
        .flat(Infinity)
        .filter((value) => value != null && typeof value !== 'function')
        .map((value) => toField(value, name, weight / heaviest)),
    );
}
