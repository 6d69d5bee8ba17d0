// Finds the pairs that are worth comparing, in time that grows with the book and not with its square.
import { append } from '../../../core/values/lists.js';
import { formalNamesOf } from '../clues/nicknames.js';
import type { Profile } from '../clues/profile.js';
import { withoutUmlautE } from './compare-names.js';

/** In a larger set of cards, each is compared only with so many neighbours by name. */
const WINDOW = 6;
/** A name that more cards have is no reason to compare them. */
const MOST_NAMESAKES = 8;

/** Sets of cards that have something other than a phone or an email address in common. */
export class Blocks {
  readonly byName = new Map<string, Profile[]>();
  readonly byFact = new Map<string, Profile[]>();

  add(profile: Profile): void {
    const { name, places, birthday, firm } = profile;
    const family = withoutUmlautE(name.family);
    for (const formal of formalNamesOf(name.given)) {
      // In either order, for cards that have the parts exchanged.
      const given = withoutUmlautE(formal);
      const key = given < family ? `${given} ${family}` : `${family} ${given}`;
      if (family) append(this.byName, key, profile);
      if (firm) append(this.byFact, `${key}@${firm}`, profile);
    }
    const initial = formalNamesOf(name.given)[0].charAt(0);
    for (const { street } of places) append(this.byFact, `${street}/${initial}`, profile);
    if (birthday) append(this.byFact, `${birthday}${family}/${initial}`, profile);
  }
}

export const isFewEnough = (namesakes: readonly Profile[]): boolean =>
  namesakes.length <= MOST_NAMESAKES;

const inOrder = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const firstName = ({ name }: Profile): string => formalNamesOf(name.given)[0];
const ORDERS = [
  (a: Profile, b: Profile) =>
    inOrder(a.name.family, b.name.family) || inOrder(firstName(a), firstName(b)),
  (a: Profile, b: Profile) =>
    inOrder(firstName(a), firstName(b)) || inOrder(a.name.family, b.name.family),
];

/** Calls `visit` for the pairs of a set of cards, or in a large set for those with like names. */
export function forEachPair(
  cards: readonly Profile[],
  visit: (a: Profile, b: Profile) => void,
): void {
  const isSmall = cards.length <= 2 * WINDOW;
  const reach = isSmall ? cards.length : WINDOW;
  for (const sorted of isSmall ? [cards] : ORDERS.map((order) => cards.toSorted(order))) {
    for (let i = 1; i < sorted.length; i++) {
      for (let j = Math.max(0, i - reach); j < i; j++) visit(sorted[j], sorted[i]);
    }
  }
}
