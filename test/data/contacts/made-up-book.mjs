// Address books with known answers. The names are Faker's; how they are varied is ours.
import { allLocales } from '@faker-js/faker';

/** The mix that the matching was developed on. */
export const WORKING_MIX = {
  region: 'US',
  locales: ['en', 'de'],
  /** The chance that a person is a relative, or a stranger with the name, of the one before. */
  relative: 0.25,
  namesake: 0.02,
  /** The chance that a relative is a twin, or has the father's name. */
  twin: 0.06,
  junior: 0.06,
  employed: 0.4,
  /** The chance of a second card, and of each after it. */
  duplicate: 0.22,
  /** The chance that a further card need have no phone or email in common with the first. */
  unlinked: 0.04,
  /** The chance that a further card has the name in each way. */
  variants: {
    nickname: 0.2,
    initial: 0.06,
    typo: 0.1,
    swapped: 0.05,
    changed: 0.04,
    givenOnly: 0.03,
  },
  /** The chance that a card has each thing that its person has. */
  has: {
    mobile: 0.75,
    landline: 0.4,
    email: 0.55,
    familyEmail: 0.3,
    address: 0.3,
    birthday: 0.2,
    work: 0.55,
  },
};

/** A mix that was run only to report on, with other names, numbers and shares. */
export const UNSEEN_MIX = {
  region: 'GB',
  locales: ['en', 'en_IN', 'fr', 'it', 'nl', 'pl'],
  relative: 0.33,
  namesake: 0.03,
  twin: 0.08,
  junior: 0.08,
  employed: 0.5,
  duplicate: 0.17,
  unlinked: 0.03,
  variants: {
    nickname: 0.3,
    initial: 0.08,
    typo: 0.12,
    swapped: 0.07,
    changed: 0.05,
    givenOnly: 0.02,
  },
  has: {
    mobile: 0.8,
    landline: 0.5,
    email: 0.5,
    familyEmail: 0.4,
    address: 0.4,
    birthday: 0.3,
    work: 0.5,
  },
};

const pairsOf = (text) => text.split(/\s+/).map((pair) => pair.split(':'));
// The last seven are in no table of ours, as some of people's nicknames are not.
const NICKNAMES = new Map(
  pairsOf(`James:Jim Robert:Bob William:Bill Michael:Mike Richard:Dick Thomas:Tom David:Dave John:Jack
    Joseph:Joe Charles:Chuck Edward:Ted Anthony:Tony Daniel:Dan Andrew:Andy Stephen:Steve Elizabeth:Liz
    Margaret:Peggy Katherine:Kate Jennifer:Jen Susan:Sue Patricia:Trish Rebecca:Becky Deborah:Debbie
    Victoria:Vicky Barbara:Barb Samantha:Sam Abigail:Abby Christine:Chrissy Benedict:Ben Montgomery:Monty
    Cornelius:Neil Augustus:Gus Henrietta:Hetty Gwyneth:Gwen Rosalie:Rosie`),
);
const TWINS = pairsOf(`Daniel:Danielle Mario:Maria Jayden:Kayden Paul:Paula Emma:Ella Jack:Jake
  Alexander:Alexandra Christian:Christina Mia:Maya Ethan:Evan Julian:Julia Tim:Tom`);
const STREETS = ['Elm', 'Mill', 'Church', 'Station', 'Park', 'High', 'Lake', 'Hill', 'King', 'Oak'];
const LABELS = [['cell'], ['home'], ['work'], ['voice'], undefined];

const SPELLINGS = {
  US: (n) => [
    `+1${n}`,
    `(${n.slice(0, 3)}) ${n.slice(3, 6)}-${n.slice(6)}`,
    `1-${n.slice(0, 3)}-${n.slice(3)}`,
    n,
  ],
  GB: (n) => [
    `+44${n}`,
    `0${n.slice(0, 4)} ${n.slice(4)}`,
    `+44 (0)${n.slice(0, 4)} ${n.slice(4)}`,
    `0044 ${n}`,
  ],
};

class Maker {
  constructor(mix, rng) {
    Object.assign(this, { mix, rng, serial: 0, numbers: new Set(), firms: [] });
    const names = (part) =>
      mix.locales.flatMap((code) => Object.values(allLocales[code].person[part]).flat());
    const shuffled = (list) =>
      [...new Set(list)]
        .map((name) => [rng.float(), name])
        .sort(([a], [b]) => a - b)
        .map(([, name]) => name);
    this.givenNames = [...NICKNAMES.keys(), ...shuffled(names('first_name'))];
    this.familyNames = shuffled(names('last_name'));
  }

  chance = (probability) => this.rng.float() < probability;
  pick = (items) => items[this.rng.int(0, items.length - 1)];
  /** By Zipf's law: the commonest given name has about 2% of people, and the commonest surname 1%. */
  common = (names, flatness) =>
    names[Math.floor(flatness * (1 + names.length / flatness) ** this.rng.float() - flatness)];
  given = () => this.common(this.givenNames, 8);
  family = () => this.common(this.familyNames, 20);

  number() {
    const start =
      this.mix.region === 'US'
        ? `${this.rng.int(201, 989)}${this.rng.int(2, 9)}`
        : `7${this.rng.int(400, 599)}`;
    const number = `${start}${this.rng.int(100_000, 999_999)}`;
    return this.numbers.has(number) ? this.number() : (this.numbers.add(number), number);
  }

  email = (name, domain) =>
    `${name.toLowerCase().replace(/[^a-z.]/g, '')}${++this.serial}@${domain}`;

  birthday = () => new Date(this.rng.int(-11_000, 14_000) * 864e5).toISOString().slice(0, 10);

  household(family) {
    const street = `${this.rng.int(1, 400)} ${this.pick([this.pick(STREETS), this.family()])}`;
    const postalCode = `${this.rng.int(10_000, 10_999)}`;
    const email = this.chance(0.3) && this.email(`the${family}s`, 'home.example');
    return { street, postalCode, landline: this.number(), email };
  }

  /** Most firms have a few people in the book, and some have very many. */
  firm() {
    if (this.firms.length > 0 && this.chance(0.75)) this.firms.push(this.pick(this.firms));
    else
      this.firms.push({
        name: `${this.family()} ${this.family()}`,
        switchboard: this.number(),
        domain: `firm${++this.serial}.example`,
      });
    return this.firms.at(-1);
  }

  person(previous) {
    const { mix, chance } = this;
    let facts = { given: this.given(), family: this.family(), birthday: this.birthday() };
    if (previous && chance(mix.relative)) {
      const { home, family, birthday } = previous;
      facts = { ...facts, home, ...(chance(0.8) && { family }) };
      if (chance(mix.twin)) {
        if (chance(0.6) && !previous.suffix) [previous.given, facts.given] = this.pick(TWINS);
        Object.assign(facts, { family, birthday });
      } else if (chance(mix.junior) && !previous.suffix) {
        Object.assign(facts, { given: previous.given, family, suffix: 'Jr.' });
        if (chance(0.4)) previous.suffix = 'Sr.';
      }
      while (!facts.suffix && facts.given === previous.given) facts.given = this.given();
    } else if (previous && chance(mix.namesake)) {
      facts = { ...facts, given: previous.given, family: previous.family };
      if (chance(0.3)) facts.firm = previous.firm;
    }
    facts.firm ??= chance(mix.employed) ? this.firm() : undefined;
    const name = `${facts.given}.${facts.family}`;
    return {
      home: facts.home ?? this.household(facts.family),
      mobile: this.number(),
      email: this.email(name, 'mail.example'),
      workEmail: facts.firm && this.email(name, facts.firm.domain),
      ...facts,
    };
  }

  typo(word) {
    const at = this.rng.int(0, word.length - 2);
    const [start, letter, next, end] = [
      word.slice(0, at),
      word[at],
      word[at + 1],
      word.slice(at + 2),
    ];
    const middles = [
      next + letter,
      letter,
      letter + next + next,
      letter + this.pick([...'aeinrst']),
    ];
    return start + this.pick(middles) + end;
  }

  variedName({ given, family }) {
    const {
      chance,
      mix: { variants },
    } = this;
    if (chance(variants.nickname)) given = NICKNAMES.get(given) ?? given;
    if (chance(variants.initial)) given = `${given[0]}.`;
    else if (chance(variants.typo / 2)) given = this.typo(given);
    if (chance(variants.typo / 2)) family = this.typo(family);
    else if (chance(variants.changed))
      family = this.pick([this.family(), `${family}-${this.family()}`]);
    if (chance(variants.givenOnly)) family = '';
    return family && chance(variants.swapped)
      ? { given: family, family: given }
      : { given, family };
  }

  /** The phones and emails of one card. A further card may have new ones too. */
  details({ mobile, home, firm, email, workEmail }, isFurther) {
    const {
      chance,
      mix: { has },
    } = this;
    const isWork = firm && chance(has.work);
    const phones = [
      chance(has.mobile) && mobile,
      chance(has.landline) && home.landline,
      isWork && chance(0.7) && firm.switchboard,
      isFurther && chance(0.1) && this.number(),
    ];
    const emails = [
      chance(has.email) && email,
      chance(has.familyEmail) && home.email,
      isWork && chance(0.6) && workEmail,
      isFurther && chance(0.1) && this.email('new', 'mail.example'),
    ];
    const all = [...phones, ...emails].filter(Boolean);
    return { phones: phones.filter(Boolean), emails: emails.filter(Boolean), all, isWork };
  }

  card(person, { given, family }, { phones, emails, isWork }) {
    const { chance, pick, mix } = this;
    const suffix = person.suffix && chance(0.85) ? person.suffix : undefined;
    const shown = [given, family, suffix].filter(Boolean).join(' ');
    const name = { givenName: given, familyName: family, honorificSuffixes: suffix && [suffix] };
    const home = chance(0.08) ? this.household(family) : person.home;
    const street = `${home.street} ${pick(['Street', 'St', 'St.'])}`;
    return {
      version: '3.0',
      formattedName: chance(0.05) ? shown.toUpperCase() : shown,
      name: chance(0.8) ? name : {},
      // A label says nothing true of a number.
      phones: phones.map((number) => ({
        value: pick(SPELLINGS[mix.region](number)),
        types: pick(LABELS),
      })),
      emails: emails.map((value) => ({ value: chance(0.1) ? value.toUpperCase() : value })),
      addresses: chance(mix.has.address) ? [{ street, postalCode: home.postalCode }] : [],
      birthday: chance(mix.has.birthday)
        ? pick([person.birthday, person.birthday, `-${person.birthday.slice(4)}`])
        : undefined,
      organization:
        isWork && chance(0.8) ? { name: person.firm.name + pick(['', ' Ltd']) } : undefined,
    };
  }

  cardsOf(person) {
    let first;
    do first = this.details(person, false);
    while (first.all.length === 0);
    const cards = [this.card(person, person, first)];
    while (this.chance(this.mix.duplicate)) {
      const isLinked = !this.chance(this.mix.unlinked);
      let details;
      do details = this.details(person, true);
      while (isLinked && !details.all.some((value) => first.all.includes(value)));
      cards.push(this.card(person, this.variedName(person), details));
    }
    return cards;
  }
}

/** So many cards in a random order, and for each the number of its person. */
export function madeUpBook(size, { mix, rng }) {
  const maker = new Maker(mix, rng);
  const entries = [];
  // A person's cards wait for the next person, who may make him a twin or a Sr.
  for (let id = 0, person = maker.person(); entries.length < size; id++) {
    const next = maker.person(person);
    for (const card of maker.cardsOf(person)) entries.push({ card, id, place: rng.float() });
    person = next;
  }
  const book = entries.slice(0, size).sort((a, b) => a.place - b.place);
  return { cards: book.map(({ card }) => card), personOf: book.map(({ id }) => id) };
}

/** The precision and recall of all the pairs within some groups. */
export function scorePairs(groups, personOf) {
  const pairs = new Set();
  let right = 0;
  for (const { indexes } of groups) {
    for (const a of indexes) {
      for (const b of indexes.filter((each) => each > a && !pairs.has(`${a} ${each}`))) {
        pairs.add(`${a} ${b}`);
        if (personOf[a] === personOf[b]) right++;
      }
    }
  }
  const counts = new Map();
  let all = 0;
  for (const id of personOf) {
    all += counts.get(id) ?? 0;
    counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  return { precision: right / pairs.size, recall: right / all };
}
