// What encoding leaves out of a value, by which a union chooses among the members that accept it.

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
