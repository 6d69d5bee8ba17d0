// Merges one set of tables into another, so that whatever has not changed keeps its identity.
import { invalidArgument } from '../../core/checks/check.js';
import { isDate } from '../../core/values/kind.js';
import { getOwn, isPlainObject, isRecord, setOwn } from '../../core/values/record.js';
import type { Entity, Graph, Row } from './graph.js';
import { mergeInto } from './merge.js';

export type Tables = Readonly<Record<string, Record<string, Row> | undefined>>;

/** Anything deeper counts as changed, which is safe and keeps within the call stack. */
const MAX_DEPTH = 100;

/** `later`, with the parts of `earlier` wherever the two are equal. */
function shared(earlier: unknown, later: unknown, seen: Set<unknown>, depth = 0): unknown {
  if (Object.is(earlier, later)) return earlier;
  if (isDate(earlier) && isDate(later)) return +earlier === +later ? earlier : later;
  const areArrays = Array.isArray(earlier) && Array.isArray(later);
  if (!areArrays && !(isPlainObject(earlier) && isPlainObject(later))) return later;
  if (depth > MAX_DEPTH || seen.has(later)) return later;
  const [before, after] = [earlier as Row, later as Row];
  const keys = Object.keys(after);
  const copy = (areArrays ? [...later] : { ...after }) as Row;
  let isEqual = keys.length === Object.keys(before).length;
  seen.add(later);
  for (const key of keys) {
    const old = getOwn(before, key);
    setOwn(copy, key, shared(old, after[key], seen, depth + 1));
    isEqual &&= Object.hasOwn(before, key) && Object.is(copy[key], old);
  }
  // A cycle ends at what has been seen. An object that is merely used twice is compared again.
  if (isEqual) seen.delete(later);
  if (isEqual) return earlier;
  return keys.every((key) => Object.is(copy[key], after[key])) ? later : copy;
}

function mergeRow(earlier: Row, later: Row, rule: Entity['merge']): Row {
  // A rule may change its arguments, as it may while normalising.
  let row = { ...earlier };
  if (rule) row = rule(row, { ...later });
  else mergeInto(row, later);
  return shared(earlier, row, new Set()) as Row;
}

function mergeTable(table: Record<string, Row>, rows: Record<string, Row>, rule: Entity['merge']) {
  let result = table;
  for (const [id, later] of Object.entries(rows)) {
    const earlier = getOwn(table, id);
    const row = earlier ? mergeRow(earlier, later, rule) : later;
    if (row === earlier) continue;
    if (result === table) result = { ...table };
    setOwn(result, id, row);
  }
  return result;
}

export function mergeTables({ entities }: Graph, existing: Tables, incoming: Tables): Tables {
  for (const [name, tables] of Object.entries({ existing, incoming })) {
    if (isRecord(tables)) continue;
    throw invalidArgument('mergeEntities', `${name} must be an object of tables`, tables);
  }
  let result = existing;
  for (const name of new Set([
    ...entities.map((entity) => entity.name),
    ...Object.keys(incoming),
  ])) {
    const [table, rows = {}] = [getOwn(existing, name), getOwn(incoming, name)];
    if (!isRecord(rows)) throw invalidArgument('mergeEntities', `${name} must be a table`, rows);
    const rule = entities.find((entity) => entity.name === name)?.merge;
    const merged = mergeTable(table ?? {}, rows, rule);
    if (merged !== table) result = { ...result, [name]: merged };
  }
  return result;
}
