import { isMap } from '../core/values/kind.js';
import { isPlainObject } from '../core/values/record.js';
import { checkIterable } from './numbers.js';

/** Several samples: a list of them, or an object or a `Map` of them by name. */
export type Groups<Row = number> =
  | ReadonlyMap<unknown, Iterable<Row>>
  | Readonly<Record<string, Iterable<Row>>>
  | readonly Iterable<Row>[];

/** Each group with its name. Those of a list are numbered from 1. */
export function readGroups<Row>(
  action: string,
  groups: Groups<Row>,
): [name: string, rows: Iterable<Row>][] {
  if (isPlainObject(groups)) return Object.entries(groups) as [string, Iterable<Row>][];
  if (isMap<unknown, Iterable<Row>>(groups))
    return Array.from(groups, ([name, rows]) => [String(name), rows]);
  checkIterable(action, groups as Iterable<unknown>);
  return Array.from(groups as Iterable<Iterable<Row>>, (rows, i) => [String(i + 1), rows]);
}
