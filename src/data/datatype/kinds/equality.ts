// Finds repeats by content, in time that grows with the size of the items.
import { limitExceeded } from '../../../core/checks/limit.js';
import { isDate, isMap, isSet } from '../../../core/values/kind.js';

/** Items can be `unknown`, and so cyclic. */
const MAX_DEPTH = 1000;

/** Text that is equal for equal data. The order of keys does not count. */
function contentOf(value: unknown, identities: Map<unknown, number>, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function' || typeof value === 'symbol') {
    if (!identities.has(value)) identities.set(value, identities.size);
    return `#${identities.get(value)}`;
  }
  if (typeof value !== 'object' || value === null) return `${typeof value} ${value}`;
  if (isDate(value)) return `date ${value.getTime()}`;
  if (depth > MAX_DEPTH) {
    throw limitExceeded('Datatype', {
      what: "an item's depth",
      option: 'unique',
      limit: MAX_DEPTH,
    });
  }
  const inner = (part: unknown): string => contentOf(part, identities, depth + 1);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return `[${Array.from(value as unknown[], inner)}]`;
  }
  if (isMap(value) || isSet(value)) return `<${Array.from<unknown, string>(value, inner).sort()}>`;
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return `{${entries.map(([key, part]) => `${JSON.stringify(key)}:${inner(part)}`).sort()}}`;
}

/** The index of the first item that equals an earlier one, or -1. */
export function firstRepeat(items: readonly unknown[]): number {
  const [simple, contents, identities] = [new Set(), new Set(), new Map<unknown, number>()];
  return items.findIndex((item) => {
    if (typeof item !== 'object') return simple.size === simple.add(item).size;
    return contents.size === contents.add(contentOf(item, identities, 0)).size;
  });
}
