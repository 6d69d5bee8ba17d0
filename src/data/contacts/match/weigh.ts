// Two cards are of one person, of two in a household, of two colleagues, or of strangers. Each clue
// has a chance under each of these, so an address, a surname and a landline count as one household
// and not as three proofs. The chances are estimates of how people keep their books.
import type { Profile } from '../clues/profile.js';
import type { Census } from './census.js';
import type { FamilyMatch, GivenMatch } from './compare-names.js';
import type { Comparison } from './compare.js';

type Chances = readonly [same: number, household: number, colleagues: number, strangers: number];

/** The odds from which cards are sure to be one person's, and from which they may be. */
export const SURE_ODDS = 6;
export const POSSIBLE_ODDS = 0.7;

/** For each way to differ, its chance for one person, and for two in a household. */
const GIVEN: Readonly<Record<GivenMatch, readonly [number, number]>> = {
  same: [0.8, 0.008],
  nickname: [0.07, 0.002],
  initial: [0.05, 0.006],
  typo: [0.04, 0.001],
  middle: [0.008, 0.004],
  similar: [0.006, 0.015],
  unknown: [0.02, 0.012],
  different: [0.002, 0.95],
};
const FAMILY: Readonly<Record<FamilyMatch, readonly [number, number]>> = {
  same: [0.88, 0.7],
  typo: [0.04, 0.03],
  part: [0.02, 0.03],
  initial: [0.01, 0.008],
  unknown: [0.03, 0.025],
  different: [0.03, 0.2],
};

/** The first of a kind that both cards have, by whether others have it too. */
const OWN: Readonly<Record<string, Chances>> = {
  phone: [0.6, 0.12, 0.03, 1e-7],
  email: [0.55, 0.02, 0.005, 1e-8],
  id: [0.2, 1e-4, 1e-4, 1e-9],
};
const FURTHER_OWN: Chances = [0.4, 0.02, 0.02, 1e-3];
const SHARED: Chances = [0.35, 0.5, 0.5, 1e-4];
const OTHER_PHONES: Chances = [0.12, 0.9, 0.9, 1];
const OTHER_PHONES_TOO: Chances = [0.15, 0.7, 0.7, 1];
const OTHER_EMAILS: Chances = [0.3, 0.95, 0.95, 1];
const OTHER_MIDDLE_NAME: Chances = [0.01, 0.8, 0.9, 0.9];
const BY_AGREEMENT = {
  birthday: { same: [0.97, 0.03, 1e-3, 1e-3], different: [0.004, 0.97, 1, 1] },
  address: { same: [0.75, 0.85, 0.1, 1e-5], different: [0.25, 0.15, 0.9, 1] },
  firm: { same: [0.8, 0.08, 1, 0.003], different: [0.2, 0.92, 0.02, 1] },
} satisfies Record<string, Record<string, Chances>>;

/** The chance that two who are not kin have names that match in some way. */
function byChance(
  part: 'given' | 'family',
  match: GivenMatch | FamilyMatch,
  share: number,
): number {
  const ofOnePerson =
    part === 'given' ? GIVEN[match as GivenMatch][0] : FAMILY[match as FamilyMatch][0];
  if (match === 'different') return 1;
  if (match === 'unknown') return ofOnePerson;
  if (match === 'initial') return ofOnePerson / 12;
  if (match === 'similar' || match === 'middle') return 0.003;
  return share * (match === 'same' ? 0.9 : match === 'typo' ? 0.1 : 0.5);
}

function nameChances({ a, b, name }: Comparison, census: Census): Chances[] {
  const chances = (part: 'given' | 'family', [same, household]: readonly number[]): Chances => {
    const share = Math.max(census.share(part, a.name[part]), census.share(part, b.name[part]));
    const others = byChance(part, name[part], share);
    return [same, household, others, others];
  };
  const all = [chances('given', GIVEN[name.given]), chances('family', FAMILY[name.family])];
  if (name.isSwapped) all.push([0.03, 0.03, 0.1, 0.1]);
  // Where only one is called Jr., the other is often his father.
  const generations = [a.name.generation, b.name.generation];
  if (generations[0] !== generations[1]) {
    all.push(Math.min(...generations) > 0 ? [1e-5, 1, 0.02, 0.02] : [0.01, 1, 0.02, 0.02]);
  }
  if (a.name.sex && b.name.sex && a.name.sex !== b.name.sex) all.push([0.002, 0.5, 0.5, 0.5]);
  return all;
}

function detailChances(comparison: Comparison): Chances[] {
  const { common, phonesDiffer, emailsDiffer } = comparison;
  const own = common.filter(({ isShared }) => !isShared);
  const all = own.map(({ kind }, i) =>
    own.findIndex((each) => each.kind === kind) < i ? FURTHER_OWN : OWN[kind],
  );
  if (own.length < common.length) all.push(SHARED);
  if (phonesDiffer)
    all.push(own.some(({ kind }) => kind === 'phone') ? OTHER_PHONES_TOO : OTHER_PHONES);
  if (emailsDiffer) all.push(OTHER_EMAILS);
  if (comparison.middleNamesDiffer) all.push(OTHER_MIDDLE_NAME);
  for (const clue of ['birthday', 'address', 'firm'] as const) {
    const agreement = comparison[clue];
    if (agreement !== 'unknown') all.push(BY_AGREEMENT[clue][agreement]);
  }
  return all;
}

/** The odds that two cards are one person's. */
export function oddsOf(comparison: Comparison, census: Census): number {
  // A card has a duplicate about as often as it has a relative or a colleague in the book.
  let [same, household, colleagues, strangers] = [1, 1, 3, 2 * census.size];
  for (const chances of [...nameChances(comparison, census), ...detailChances(comparison)]) {
    same *= chances[0];
    household *= chances[1];
    colleagues *= chances[2];
    strangers *= chances[3];
  }
  return same / (household + colleagues + strangers);
}

export const hasOwnInCommon = ({ common }: Comparison): boolean =>
  common.some(({ isShared }) => !isShared);

/** Whether each card has a phone or an email address of its own. */
export const hasContraryDetails = ({ phonesDiffer, emailsDiffer }: Comparison): boolean =>
  phonesDiffer || emailsDiffer;

function shareDomain(a: Profile, b: Profile): boolean {
  const [own, others] = [a, b].map(({ details }) =>
    details
      .filter(({ kind }) => kind === 'email')
      .map(({ written }) => written.split('@').at(-1)!.toLowerCase()),
  );
  return own.some((domain) => others.includes(domain));
}

/**
 * Whether the clues are of a kind that can be proof. The odds trust that a name is rare because it
 * is so in the book, and that a number is personal because only two cards have it.
 */
export function canBeProof(comparison: Comparison): boolean {
  const { a, b, name, common, phonesDiffer, emailsDiffer, birthday, address, firm } = comparison;
  const own = common.filter(({ isShared }) => !isShared);
  if (own.some(({ kind }) => kind === 'id')) return true;
  const isContrary = hasContraryDetails(comparison);
  if (name.given === 'similar') return own.length > 1 && !isContrary && birthday !== 'same';
  const isFullName =
    /^(?:same|nickname|typo)$/.test(name.given) && /^(?:same|typo|part)$/.test(name.family);
  const mayBeFather = a.name.generation !== b.name.generation;
  if (birthday === 'same' && isFullName && (name.given === 'same' || !isContrary)) {
    return (
      common.length > 0 || address === 'same' || (a.birthYear > 0 && b.birthYear > 0 && !isContrary)
    );
  }
  if (own.length === 0) {
    const isLinked = common.length > 0 || address === 'same';
    return isLinked && isFullName && !isContrary && !mayBeFather && !name.isSwapped;
  }
  if (own.length > 1)
    return !(phonesDiffer && emailsDiffer && (mayBeFather || name.given !== 'same'));
  if (own[0].kind === 'email')
    return !(phonesDiffer && emailsDiffer) && !(mayBeFather && isContrary);
  // One number may be a landline or a switchboard that no third card gives away.
  const mayBeTwins = birthday === 'same' && isContrary;
  const hasChanged = name.family === 'different';
  const mayBeColleagues =
    firm === 'same' ? isContrary || hasChanged : hasChanged && (phonesDiffer || shareDomain(a, b));
  return (
    !(phonesDiffer && emailsDiffer) &&
    !mayBeFather &&
    !mayBeTwins &&
    !mayBeColleagues &&
    name.given !== 'unknown'
  );
}

/** Whether there is anything to go by. A name alone must at least be the same name. */
export function isWorthAsking(comparison: Comparison): boolean {
  const { name, common, address, birthday } = comparison;
  if (common.length > 0 || address === 'same' || birthday === 'same') return true;
  if (name.isSwapped && hasContraryDetails(comparison)) return false;
  return /^(?:same|nickname|typo)$/.test(name.given) && /^(?:same|typo|part)$/.test(name.family);
}
