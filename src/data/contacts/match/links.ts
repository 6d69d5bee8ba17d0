import type { Work } from '../../../text/cluster/pacer.js';
import { STRIDE, type Profile } from '../clues/profile.js';
import { Blocks, forEachPair, isFewEnough } from './candidates.js';
import type { Census } from './census.js';
import { areOpposed, compare, isHeldBySeveral } from './compare.js';
import {
  canBeProof,
  hasOwnInCommon,
  isWorthAsking,
  oddsOf,
  POSSIBLE_ODDS,
  SURE_ODDS,
} from './weigh.js';

/** Two cards that may be one person's. */
export interface Link {
  readonly a: Profile;
  readonly b: Profile;
  readonly odds: number;
  /** Whether it is proof, unless other cards speak against it. */
  readonly isProof: boolean;
  /** Whether both have a phone, an email address or an identifier that nobody else has. */
  readonly isPersonal: boolean;
  /** Whether the cards say that they are of different people, as two birthdays do. */
  readonly isOpposed: boolean;
}

/** The links between the cards of a book, the strongest first. It fills the census on its way. */
export function* findLinks(profiles: readonly Profile[], census: Census): Work<Link[]> {
  const blocks = new Blocks();
  for (const profile of profiles) {
    census.add(profile.name);
    blocks.add(profile);
    if (profile.index % STRIDE === 0) yield (0.2 * profile.index) / profiles.length;
  }
  const sets: (readonly Profile[])[] = [];
  for (const profile of profiles) {
    for (const detail of profile.details) {
      if (detail.holders.length === 1 || detail.holders[0] !== profile) continue;
      detail.isShared ||= isHeldBySeveral(detail, census);
      sets.push(detail.holders);
    }
    if (profile.index % STRIDE === 0) yield 0.2 + (0.1 * profile.index) / profiles.length;
  }
  for (const cards of blocks.byName.values())
    if (cards.length > 1 && isFewEnough(cards)) sets.push(cards);
  for (const cards of blocks.byFact.values()) if (cards.length > 1) sets.push(cards);

  const links: Link[] = [];
  const linked = new Set<number>();
  function visit(one: Profile, other: Profile): void {
    const [a, b] = one.index < other.index ? [one, other] : [other, one];
    const pair = a.index * profiles.length + b.index;
    if (a === b || linked.has(pair)) return;
    const comparison = compare(a, b, census);
    const odds = isWorthAsking(comparison) ? oddsOf(comparison, census) : 0;
    if (odds < POSSIBLE_ODDS) return;
    linked.add(pair);
    const isOpposed = areOpposed(a, b, comparison.name);
    const isProof = odds >= SURE_ODDS && !isOpposed && canBeProof(comparison);
    links.push({ a, b, odds, isProof, isOpposed, isPersonal: hasOwnInCommon(comparison) });
  }
  for (let i = 0; i < sets.length; i++) {
    forEachPair(sets[i], visit);
    if (i % STRIDE === 0 || sets[i].length > STRIDE) yield 0.3 + (0.7 * i) / sets.length;
  }
  return links.sort((x, y) => y.odds - x.odds);
}
