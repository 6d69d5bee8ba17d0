import { invalidArgument } from '../../core/checks/check.js';
import { isDate, isUrl } from '../../core/values/kind.js';
import { isPlainObject } from '../../core/values/record.js';

const MAX_DEPTH = 100;

const identities = /* @__PURE__ */ new WeakMap<object, number>();
let identityCount = 0;

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, identityCount++);
  return identities.get(value)!;
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'symbol' || depth > MAX_DEPTH) {
    throw invalidArgument(
      'memoize',
      'a symbol or a cycle in the arguments needs the key option',
      value,
    );
  }
  if (Object(value) !== value) return typeof value === 'bigint' ? `${value}n` : String(value);
  if (Array.isArray(value)) return `[${Array.from(value, (item) => spell(item, depth + 1))}]`;
  if (isDate(value)) return `Date(${value.getTime()})`;
  if (isUrl(value)) return `URL(${JSON.stringify(value.href)})`;
  if (!isPlainObject(value)) return `#${identityOf(value as object)}`;
  const given = Object.keys(value).filter((key) => value[key] !== undefined);
  return `{${given.sort().map((key) => `${JSON.stringify(key)}:${spell(value[key], depth + 1)}`)}}`;
}

/**
 * One text for arguments that mean the same. Plain data counts by its content, and any other object
 * by its identity. An `undefined` at the end is an argument that was left out.
 */
export function argumentKey(args: readonly unknown[]): string {
  const count = args.findLastIndex((arg) => arg !== undefined) + 1;
  return count === 1 && typeof args[0] !== 'object'
    ? spell(args[0], 0)
    : spell(args.slice(0, count), 0);
}
