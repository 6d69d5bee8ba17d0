import { isPlainObject, setOwn } from '../../core/values/record.js';
import type { Row } from './graph.js';

/** Pairs are remembered, which ends cycles, only in merges large enough to have one. */
const UNTRACKED_MERGES = 32;

/**
 * Merges `later` into `row`: plain objects merge, `undefined` changes nothing and all else replaces.
 * Nested objects are the caller's, so they are copied before they change.
 */
export function mergeInto(row: Row, later: Row): void {
  let pending: [target: Row, source: Row][] | undefined;
  let merged: Map<Row, Map<Row, Row>> | undefined;
  for (let next = 0, target = row, source = later; ; [target, source] = pending[next++]) {
    for (const key in source) {
      let value = source[key];
      const earlier = target[key];
      if (value === earlier || value === undefined) continue;
      if (isPlainObject(value) && isPlainObject(earlier) && Object.hasOwn(target, key)) {
        let copy = merged?.get(earlier)?.get(value);
        if (!copy) {
          copy = { ...earlier };
          if ((pending ??= []).push([copy, value]) > UNTRACKED_MERGES) {
            merged ??= new Map();
            merged.set(earlier, (merged.get(earlier) ?? new Map()).set(value, copy));
          }
        }
        value = copy;
      }
      setOwn(target, key, value);
    }
    if (!pending?.[next]) return;
  }
}
