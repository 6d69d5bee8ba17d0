import type { VCard } from '../../vcard/types.js';
import { joinName } from '../../vcard/text.js';
import type { Detail } from '../clues/profile.js';
import type { Comparison } from './compare.js';

const NOUNS = {
  phone: ['phone number', 'phone numbers'],
  email: ['email address', 'email addresses'],
  id: ['identifier', 'identifiers'],
};

const GIVEN = {
  same: '',
  nickname: 'a nickname or another spelling',
  initial: 'an initial',
  typo: 'a typing slip',
  middle: 'the use of a middle name',
  unknown: 'a given name that one lacks',
  similar: '',
  different: '',
};
const FAMILY = {
  same: '',
  typo: 'a typing slip',
  part: 'a part of the family name',
  initial: 'an initial',
  unknown: 'a family name that one lacks',
  different: 'the family name, which may have changed',
};

const shown = (card: VCard): string =>
  card.formattedName || joinName(card.name ?? {}) || card.organization?.name || '';

function nameReason({ name }: Comparison, a: string, b: string): string {
  if (!a || !b) return 'One card has no name';
  if (a === b) return `The same name, ${a}`;
  if (name.given === 'different') return `But ${a} and ${b} are different names`;
  if (name.given === 'similar') return `But ${a} and ${b} have given names that are only alike`;
  if (name.given === 'unknown' && name.family === 'unknown')
    return `The names ${a} and ${b} cannot be compared`;
  const ways = new Set([
    GIVEN[name.given],
    FAMILY[name.family],
    name.isSwapped ? 'their order' : '',
  ]);
  ways.delete('');
  return ways.size === 0
    ? `The same name, ${a}`
    : `${a} and ${b} differ only by ${[...ways].join(' and ')}`;
}

/** A reason for each kind of detail, and apart from those for the ones that others have too. */
function detailReasons(details: readonly Detail[]): string[] {
  return [false, true].flatMap((isShared) =>
    Object.entries(NOUNS).flatMap(([kind, [one, several]]) => {
      const values = details.filter((each) => each.kind === kind && each.isShared === isShared);
      if (values.length === 0) return [];
      const list = values.map(({ written }) => written).join(' and ');
      return `The same ${values.length > 1 ? several : one}, ${list}${isShared ? ', which others have too' : ''}`;
    }),
  );
}

/** The clues of two cards in words. Those that speak against start with "But". */
export function reasonsOf(comparison: Comparison, cards: readonly VCard[]): string[] {
  const { a, b, birthday, address, firm } = comparison;
  const [one, other] = [cards[a.index], cards[b.index]];
  const sexesDiffer = a.name.sex && b.name.sex && a.name.sex !== b.name.sex;
  return [
    nameReason(comparison, shown(one), shown(other)),
    ...detailReasons(comparison.common),
    birthday === 'same' && 'The same birthday',
    address === 'same' && 'The same postal address',
    firm === 'same' &&
      a.name.kind === 'person' &&
      `The same organisation, ${one.organization!.name}`,
    birthday === 'different' && 'But the birthdays differ',
    comparison.middleNamesDiffer && 'But the middle names differ',
    a.name.generation !== b.name.generation && 'But a suffix such as Jr. sets them apart',
    sexesDiffer && 'But one is a man and the other a woman',
    comparison.phonesDiffer && 'But each has a phone number that the other lacks',
    comparison.emailsDiffer && 'But each has an email address that the other lacks',
    address === 'different' && 'But the postal addresses differ',
    firm === 'different' && 'But the organisations differ',
  ].filter((reason): reason is string => !!reason);
}
