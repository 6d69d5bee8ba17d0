import type { Detail, Place, Profile } from '../clues/profile.js';
import type { Census } from './census.js';
import { compareNames, middleNamesDiffer, type NameMatch } from './compare-names.js';

/** `unknown` where either card lacks the value. */
export type Agreement = 'same' | 'different' | 'unknown';

/** How two cards compare. */
export interface Comparison {
  readonly a: Profile;
  readonly b: Profile;
  readonly name: NameMatch;
  /** The phones, emails and identifiers that both have. */
  readonly common: readonly Detail[];
  /** Whether each has a phone that nobody else has, and that the other lacks. */
  readonly phonesDiffer: boolean;
  readonly emailsDiffer: boolean;
  readonly birthday: Agreement;
  readonly address: Agreement;
  readonly firm: Agreement;
  readonly middleNamesDiffer: boolean;
}

const agreementOf = (a: string, b: string): Agreement =>
  a === '' || b === '' ? 'unknown' : a === b ? 'same' : 'different';

function isSamePlace(a: Place, b: Place): boolean {
  if (a.street !== b.street) return false;
  const [code, town] = [agreementOf(a.postalCode, b.postalCode), agreementOf(a.town, b.town)];
  return code === 'same' || town === 'same' || (code === 'unknown' && town === 'unknown');
}

function compareAddresses({ places: a }: Profile, { places: b }: Profile): Agreement {
  if (a.length === 0 || b.length === 0) return 'unknown';
  return a.some((one) => b.some((other) => isSamePlace(one, other))) ? 'same' : 'different';
}

function compareBirthdays(a: Profile, b: Profile): Agreement {
  if (a.birthday === '' || b.birthday === '') return 'unknown';
  if (a.birthYear && b.birthYear && a.birthYear !== b.birthYear) return 'different';
  if (a.birthday === b.birthday) return 'same';
  // A program that took the day for the month has made no other person.
  return a.birthday === `${b.birthday.slice(3)}-${b.birthday.slice(0, 2)}`
    ? 'unknown'
    : 'different';
}

const hasOwnDetail = (one: Profile, other: Profile, kind: Detail['kind']): boolean =>
  one.details.some((each) => each.kind === kind && !each.isShared && !other.details.includes(each));

const detailsDiffer = (a: Profile, b: Profile, kind: Detail['kind']): boolean =>
  hasOwnDetail(a, b, kind) && hasOwnDetail(b, a, kind);

export function compare(a: Profile, b: Profile, census: Census): Comparison {
  return {
    a,
    b,
    name: compareNames(a.name, b.name, census),
    common: a.details.filter((detail) => b.details.includes(detail)),
    phonesDiffer: detailsDiffer(a, b, 'phone'),
    emailsDiffer: detailsDiffer(a, b, 'email'),
    birthday: compareBirthdays(a, b),
    address: compareAddresses(a, b),
    firm: agreementOf(a.firm, b.firm),
    middleNamesDiffer: middleNamesDiffer(a.name, b.name),
  };
}

/** Whether two cards are of different people on the face of it, whatever else they have in common. */
export function areOpposed(a: Profile, b: Profile, name: NameMatch): boolean {
  const [x, y] = [a.name, b.name];
  return (
    name.given === 'different' ||
    (x.generation !== y.generation && x.generation > 0 && y.generation > 0) ||
    (x.sex !== y.sex && x.sex !== '' && y.sex !== '') ||
    compareBirthdays(a, b) === 'different' ||
    middleNamesDiffer(x, y)
  );
}

/** Whether each has a phone that the other lacks, or each an email address, whoever else has it. */
function haveOtherDetails(a: Profile, b: Profile): boolean {
  const kindsOf = (one: Profile, other: Profile): string[] =>
    one.details.filter((each) => !other.details.includes(each)).map(({ kind }) => kind);
  const ofB = kindsOf(b, a);
  return kindsOf(a, b).some((kind) => kind !== 'id' && ofB.includes(kind));
}

/** The holders of a detail are each compared with so many of the first. */
const WITNESSES = 6;

/** Whether the cards that have a detail are of several people. */
export function isHeldBySeveral({ holders }: Detail, census: Census): boolean {
  const families = new Set<string>();
  for (let i = 1; i < holders.length; i++) {
    for (let j = 0; j < i && j < WITNESSES; j++) {
      const name = compareNames(holders[i].name, holders[j].name, census);
      if (areOpposed(holders[i], holders[j], name)) return true;
      if (name.given === 'similar' && haveOtherDetails(holders[i], holders[j])) return true;
      if (name.family === 'different')
        families.add(holders[i].name.family).add(holders[j].name.family);
    }
  }
  // One person may have had two family names, and a slip of the hand may have made a third.
  return families.size > 3;
}
