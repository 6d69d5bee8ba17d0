// What encoding leaves out of a value, by which a union chooses among the members that accept it.
import { isMap, isSet } from '../../../core/values/kind.js';
import { kindOf, type Linked } from '../link.js';
import { choicesOf } from './choices.js';
import { isChoice } from './tags.js';

/** Nothing, the whole value, or what each of its parts loses. */
export type Loss = undefined | true | Map<unknown, Loss>;

/** What each union has found in one search. Without it, a recursive union takes exponential time. */
export type LossMemo = Map<object, Map<unknown, Loss>>;

export function lossOfParts(parts: (readonly [key: unknown, loss: Loss])[]): Loss {
  const losing = parts.filter(([, loss]) => loss);
  return losing.length > 0 ? new Map(losing) : undefined;
}

/** Whether all that `loss` leaves out is left out by `other` too. */
export function isWithin(loss: Loss, other: Loss): boolean {
  if (!loss || other === true) return true;
  if (!other || loss === true) return false;
  return [...loss].every(([key, inner]) => isWithin(inner, other.get(key)));
}

/** The descriptor of what a value has under a key, if the descriptor lists anything there. */
function partAt(descriptor: Linked, key: unknown): Linked | undefined {
  const { properties, types, type, rest } = descriptor;
  return properties?.find(({ n }) => n === key) ?? types?.[key as number] ?? type ?? rest;
}

function valueAt(value: object, key: unknown): unknown {
  if (isMap(value)) return value.get(key);
  return (isSet(value) ? [...value] : value)[key as never];
}

/** Whether a tag that is kept shows that an object is not of this kind. */
function hasOtherTag({ properties = [] }: Linked, value: object, loss: Map<unknown, Loss>) {
  return properties.some((property) => {
    const found = valueAt(value, property.n);
    if (!isChoice(property) || found == null || loss.has(property.n)) return false;
    return !choicesOf(property).includes(found);
  });
}

/**
 * The path to something lost that a descriptor lists, whether or not it accepts the value.
 * `seen` keeps the search linear in a recursive union.
 */
export function listedLoss(
  descriptor: Linked,
  value: unknown,
  loss: Loss,
  seen = new Map<unknown, Set<Linked>>(),
): unknown[] | undefined {
  if (!loss || loss === true) return loss && [];
  const tried = seen.get(loss) ?? new Set();
  if (tried.has(descriptor) || kindOf(descriptor) === 'custom') return;
  seen.set(loss, tried.add(descriptor));
  if (descriptor.t === 'union') {
    return descriptor.types!.map((member) => listedLoss(member, value, loss, seen)).find(Boolean);
  }
  const isList = Array.isArray(value) || isSet(value);
  if (isList !== /^(array|tuple|set)$/.test(descriptor.t)) return;
  if (hasOtherTag(descriptor, value as object, loss)) return;
  for (const [key, inner] of loss) {
    // A record takes any key, and so lists none.
    if (inner === true && !descriptor.properties?.some(({ n }) => n === key)) continue;
    const part = partAt(descriptor, key);
    const path = part && listedLoss(part, valueAt(value as object, key), inner, seen);
    if (path) return [key, ...path];
  }
}
