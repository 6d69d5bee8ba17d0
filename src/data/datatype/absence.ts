// What `optional`, `nullable` and `default` add to a node.
import { testSource } from './compile.js';
import { copyOf } from './copy.js';
import { isBlank } from './issues.js';
import type { Linked } from './link.js';
import type { Node } from './node.js';

/** Adds `undefined`, `null` or both to what a node accepts. */
function orAbsent(node: Node, { optional, nullable }: Linked): Node {
  const isAbsent = (x: unknown): boolean | undefined =>
    x === undefined ? optional : x === null && nullable;
  return {
    ...node,
    optional,
    expected: node.expected + (nullable ? ' or null' : ''),
    test: (x) => isAbsent(x) || node.test(x),
    source: (x, refer) =>
      `(${optional ? `${x}===void 0||` : ''}${nullable ? `${x}===null||` : ''}${testSource(node, x, refer)})`,
    compiled: undefined,
    loss: node.loss && ((x, memo) => (isAbsent(x) ? undefined : node.loss!(x, memo))),
    write(w, x) {
      const isPresent = !isAbsent(x);
      w.byte(isPresent ? 1 : x === null ? 2 : 0);
      if (isPresent) node.write(w, x);
    },
    read(r) {
      const mark = r.index(3);
      return mark === 1 ? node.read(r) : mark === 2 ? null : undefined;
    },
    repair: (value) => (isAbsent(value) ? value : node.repair(value)),
    initial: () => (optional ? undefined : null),
  };
}

/** A form, a sheet and an environment all write a missing value as empty text. */
function converter({ test, convert }: Node, descriptor: Linked): Node['convert'] {
  const { default: fallback, optional, nullable } = descriptor;
  return (value, memo) => {
    if (value === undefined) return copyOf(fallback);
    if (value === null && nullable) return value;
    if (!isBlank(value) || test(value)) return convert ? convert(value, memo) : value;
    return fallback !== undefined || optional ? copyOf(fallback) : null;
  };
}

export function withAbsence(present: Node, descriptor: Linked): Node {
  const { default: fallback, optional, nullable } = descriptor;
  const node = { ...(optional || nullable ? orAbsent(present, descriptor) : present), descriptor };
  if (fallback !== undefined) node.initial = () => copyOf(fallback);
  if (fallback !== undefined || optional || nullable) node.convert = converter(present, descriptor);
  return node;
}
