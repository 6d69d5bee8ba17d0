// Proves that no JSON value fits two descriptors, which makes a `oneOf` of them a plain union.
import type { Nodes } from '../build.js';
import { choicesOf } from '../kinds/choices.js';
import { isChoice } from '../kinds/tags.js';
import type { Linked } from '../link.js';

/** Past this depth the proof gives up, which ends a recursion. */
const MAX_DEPTH = 6;

function jsonTypeOf({ t }: Linked): string {
  if (t === 'integer' || t === 'int32') return 'number';
  return t === 'tuple' ? 'array' : t === 'record' ? 'object' : t;
}

function endsBefore(a: Linked, b: Linked): boolean {
  const isUnder = (a.max as number) < (b.min as number) || a.maxLength! < b.minLength!;
  return isUnder || (a.below ?? (a.max as number)) <= b.above! || a.below! <= (b.min as number);
}

/** Whether `a` requires a property that `b` refuses, or whose values `b` refuses. */
function requiresRefused(a: Linked, b: Linked, nodes: Nodes, depth: number): boolean {
  return (a.properties ?? []).some((property) => {
    if (property.optional) return false;
    const other = b.properties?.find(({ n }) => n === property.n) ?? b.rest ?? b.type;
    return other ? areDisjoint(property, other, nodes, depth + 1) : b.strict;
  });
}

/** `false` means only that it was not proved. */
export function areDisjoint(a: Linked, b: Linked, nodes: Nodes, depth = 0): boolean {
  if (depth > MAX_DEPTH || (nodes.of(a).test(null) && nodes.of(b).test(null))) return false;
  const orders = [
    [a, b],
    [b, a],
  ];
  for (const [one, other] of orders) {
    if (isChoice(one)) return !choicesOf(one).some((value) => nodes.of(other).test(value));
    if (one.t !== 'union') continue;
    return one.types!.every((member) => areDisjoint(member, other, nodes, depth + 1));
  }
  if (a.t === 'unknown' || b.t === 'unknown') return false;
  if (jsonTypeOf(a) !== jsonTypeOf(b)) return true;
  return orders.some(
    ([one, other]) => endsBefore(one, other) || requiresRefused(one, other, nodes, depth),
  );
}
