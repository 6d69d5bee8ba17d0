import { invalidArgument } from '../../core/checks/check.js';
import { isMap } from '../../core/values/kind.js';
import { isPlainObject, isRecord } from '../../core/values/record.js';
import { asItWasRead } from './json-scalars.js';

/** A row's value for a column. A class's getter counts, and what every object inherits does not. */
export function columnValue(row: object, column: string): unknown {
  const value = (row as Record<string, unknown>)[column];
  const couldBeInherited = typeof value === 'function' || column === '__proto__';
  if (couldBeInherited && !Object.hasOwn(row, column)) return undefined;
  return asItWasRead(row, column, value);
}

/** The columns to take from a row: those that were picked, or else its own keys. */
export function columnsOf(
  action: string,
  row: unknown,
  { index, picked }: { index: number; picked: readonly string[] | undefined },
): readonly string[] {
  if (!isPlainObject(row)) {
    if (!isRecord(row) || isMap(row) || ArrayBuffer.isView(row) || typeof row.then === 'function') {
      throw invalidArgument(action, `rows[${index}] must be an object of columns`, typeof row);
    }
    if (!picked && Object.keys(row).length === 0) {
      throw invalidArgument(action, `rows[${index}] has no keys, so name its columns`, row);
    }
  }
  return picked ?? Object.keys(row);
}
