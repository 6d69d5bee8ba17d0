// Which datatypes without parts can hold every value of which others.
import { BIGINT_RANGES, INTEGER_RANGES } from '../kinds/numbers.js';
import { itemOf, typedArrayClasses } from '../kinds/typed-arrays.js';
import type { Linked } from '../link.js';

type Range = readonly [low: number | bigint, high: number | bigint];
export type Widen = (value: never) => unknown;

const same = (value: unknown): unknown => value;

/** The integers that a datatype holds without a gap. */
function capacityOf(t: string): Range | undefined {
  if (t === 'float32') return [-0x1000000, 0x1000000];
  if (t === 'number' || t === 'float64') return INTEGER_RANGES.integer;
  return INTEGER_RANGES[t] ?? BIGINT_RANGES[t];
}

function holds(t: string, [low, high]: Range): boolean {
  const capacity = capacityOf(t);
  return capacity !== undefined && capacity[0] <= low && high <= capacity[1];
}

function widenNumber({ t, min, max }: Linked, to: string): Widen | undefined {
  const range: Range | undefined = INTEGER_RANGES[t] ?? BIGINT_RANGES[t];
  if (!range) {
    const isFloat = /^(number|float32|float64)$/.test(t);
    return isFloat && (to === 'number' || to === 'float64') ? same : undefined;
  }
  const [low, high] = [min ?? range[0], max ?? range[1]] as [number, number];
  if (!holds(to, [low > range[0] ? low : range[0], high < range[1] ? high : range[1]])) return;
  return to in BIGINT_RANGES ? BigInt : Number;
}

/** What turns a value of the writer's type into one of the reader's, if none can be lost. */
export function widen(writer: Linked, reader: Linked): Widen | undefined {
  const isString = ({ t }: Linked): boolean => t === 'string' || t === 'shortString';
  if (writer.t === reader.t || (isString(writer) && isString(reader))) return same;
  const classes = typedArrayClasses();
  const Class = classes[reader.t];
  if (!Class || !classes[writer.t]) return widenNumber(writer, reader.t);
  const fits = widenNumber({ t: itemOf(writer.t) }, itemOf(reader.t));
  return fits && ((items: number[]) => new Class(items));
}
