import { append } from '../../../core/values/lists.js';
import type { Profile } from '../clues/profile.js';
import type { Census } from './census.js';
import { compareNames } from './compare-names.js';
import { areOpposed, compare } from './compare.js';
import type { Link } from './links.js';
import { canBeProof, hasContraryDetails, hasOwnInCommon } from './weigh.js';

/** Of a person with very many cards, so many stand for all. */
const WITNESSES = 12;
/** A link to someone else that is no weaker than this share of a link puts it in doubt. */
const RIVAL_SHARE = 0.1;

/** Cards that are taken for one person's, and the links that joined them. */
export interface Person {
  readonly cards: Profile[];
  readonly links: Link[];
}

/** Joins cards into people. A link counts only if it holds against all the cards on both sides. */
export class People {
  private readonly persons = new Map<Profile, Person>();
  private readonly linksOf = new Map<Profile, Link[]>();

  constructor(
    links: readonly Link[],
    private readonly census: Census,
  ) {
    for (const link of links) {
      append(this.linksOf, link.a, link);
      append(this.linksOf, link.b, link);
    }
  }

  of(card: Profile): Person {
    let person = this.persons.get(card);
    if (!person) this.persons.set(card, (person = { cards: [card], links: [] }));
    return person;
  }

  all(): Set<Person> {
    return new Set(this.persons.values());
  }

  /** Joins the two ends of a link that is proof, unless other cards put it in doubt. */
  joinIfSure(link: Link): void {
    const [one, other] = [this.of(link.a), this.of(link.b)];
    if (one === other || this.areOpposed(one, other) || this.mayBeTwins(one, other)) return;
    if (!link.isPersonal && this.areContrary(one, other)) return;
    if (this.hasRival(link, link.a, other) || this.hasRival(link, link.b, one)) return;
    const [larger, smaller] = one.cards.length < other.cards.length ? [other, one] : [one, other];
    for (const card of smaller.cards) {
      larger.cards.push(card);
      this.persons.set(card, larger);
    }
    for (const each of smaller.links) larger.links.push(each);
    larger.links.push(link);
  }

  areOpposed(one: Person, other: Person): boolean {
    return somePair(one, other, (a, b) =>
      areOpposed(a, b, compareNames(a.name, b.name, this.census)),
    );
  }

  /** Daniel and Danielle are not made one by a card that says D. or Dani. */
  private mayBeTwins(one: Person, other: Person): boolean {
    return somePair(one, other, (a, b) => {
      return (
        compareNames(a.name, b.name, this.census).given === 'similar' &&
        !canBeProof(compare(a, b, this.census))
      );
    });
  }

  /** Whether a Jr. or their own phones or emails set two apart, and they have none of those in common. */
  private areContrary(one: Person, other: Person): boolean {
    return (
      somePair(
        one,
        other,
        (a, b) =>
          a.name.generation !== b.name.generation || hasContraryDetails(compare(a, b, this.census)),
      ) && !somePair(one, other, (a, b) => hasOwnInCommon(compare(a, b, this.census)))
    );
  }

  /** Whether a card fits someone else about as well, as J. Smith fits both John and Jane. */
  private hasRival(link: Link, card: Profile, partner: Person): boolean {
    const own = this.of(card);
    return this.linksOf
      .get(card)!
      .slice(0, WITNESSES)
      .some((other) => {
        const rival = this.of(other.a === card ? other.b : other.a);
        if (other.odds < link.odds * RIVAL_SHARE || rival === own || rival === partner)
          return false;
        const isSomeoneElse =
          this.areOpposed(rival, partner) ||
          this.mayBeTwins(rival, partner) ||
          (!link.isPersonal && this.areContrary(rival, partner));
        return isSomeoneElse && !this.areOpposed(rival, own);
      });
  }
}

function somePair(one: Person, other: Person, test: (a: Profile, b: Profile) => boolean): boolean {
  const others = other.cards.slice(0, WITNESSES);
  return one.cards.slice(0, WITNESSES).some((a) => others.some((b) => test(a, b)));
}
