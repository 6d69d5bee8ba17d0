import type { Link } from './links.js';
import type { People, Person } from './people.js';

/** More people than this in one group would be no question that anyone could answer. */
const MOST_PEOPLE = 8;

/** People who may be one, and the links that say so. */
export interface Doubt {
  readonly persons: Person[];
  readonly links: Link[];
}

/**
 * Groups the people that the links leave apart. Each is in one group at most, and has a link to
 * every other in it, so that weak links make no chain.
 */
export function findDoubts(links: readonly Link[], people: People): Set<Doubt> {
  const open = links.filter(({ a, b }) => people.of(a) !== people.of(b));
  const neighbours = new Map<Person, Set<Person>>();
  for (const { a, b } of open) {
    for (const [one, other] of [
      [a, b],
      [b, a],
    ].map((pair) => pair.map((card) => people.of(card)))) {
      neighbours.set(one, (neighbours.get(one) ?? new Set<Person>()).add(other));
    }
  }
  const doubts = new Map<Person, Doubt>();
  const doubtOf = (person: Person): Doubt => doubts.get(person) ?? { persons: [person], links: [] };
  // A link between opposed cards has weighed what speaks against it. Any other link has not.
  const fit = (one: Person, other: Person, link: Link): boolean =>
    neighbours.get(one)!.has(other) && (link.isOpposed || !people.areOpposed(one, other));

  for (const link of open) {
    const [one, other] = [doubtOf(people.of(link.a)), doubtOf(people.of(link.b))];
    if (one === other || one.persons.length + other.persons.length > MOST_PEOPLE) continue;
    if (!one.persons.every((x) => other.persons.every((y) => fit(x, y, link)))) continue;
    const joined = {
      persons: [...one.persons, ...other.persons],
      links: [...one.links, ...other.links, link],
    };
    for (const person of joined.persons) doubts.set(person, joined);
  }
  return new Set(doubts.values());
}
