import { foldText } from '../../../text/cluster/fold.js';
import type { VCard } from '../../vcard/types.js';

/** A name as it is compared: in lower case, without accents, titles or punctuation. */
export interface PersonName {
  /** A firm, a group or a couple is never the same as a person. Its whole name is in `family`. */
  kind: 'person' | 'other';
  /** The first given name, or the only word of the name. */
  given: string;
  middle: string[];
  /** The family name's words, joined. */
  family: string;
  /** Those words without the likes of `van`, and the name at birth. */
  familyWords: string[];
  nicknames: string[];
  /** 1 for Sr., 2 for Jr. or II, and so on; 0 for none. */
  generation: number;
  sex: '' | 'm' | 'f';
  /** Whether the card says which part is which. */
  isStructured: boolean;
}

const TITLE =
  /^(?:mr|mrs|ms|miss|mx|dr|prof|professor|doctor|sir|dame|rev|fr|herr|frau|mme|mlle|sra|srta|dott|ing|dipl|capt|aunt|auntie|uncle)$/;
const DEGREE = /^(?:phd|md|dds|esq|mba|cpa|jd|rn|obe|mbe|dvm|msc|bsc)$/;
const PARTICLE =
  /^(?:van|von|de[lnr]?|della|d[aiou]|d[ao]s|l[ae]|te[nr]|al|el|bin|ibn|st|mac|mc|y|zu)$/;
/** What someone is to the book's owner, or a phone's word for no name. */
const NO_NAME =
  /^(?:m[aou]m|m[ou]mmy|mama|dad|daddy|papa|grandma|grandpa|oma|opa|home|work|office|unknown|noname)$/;
const GENERATIONS: Readonly<Record<string, number>> = {
  sr: 1,
  snr: 1,
  senior: 1,
  jr: 2,
  jnr: 2,
  junior: 2,
  ii: 2,
  iii: 3,
  iv: 4,
};
const SEVERAL = /[&+/]|\s(?:and|und|et)\s|\bfamil(?:y|ie)\b/i;
const FAMILY_FIRST = /^[\p{sc=Han}\p{sc=Hang}\p{sc=Hira}\p{sc=Kana}]/u;
const PLAIN_WORD = /^[A-Za-z]+$/;

export function wordsOf(text: string): string[] {
  if (PLAIN_WORD.test(text)) return [text.toLowerCase()];
  return (
    foldText(text)
      .replace(/['’`]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  );
}

/** The value of a property that has no field. */
export const customValue = (card: VCard, name: RegExp): string | undefined =>
  card.customProperties?.find((property) => name.test(property.name))?.value;

/** Takes titles, degrees and the likes of Jr. out of some words, and notes what they tell. */
function withoutTitles(words: string[], name: PersonName): string[] {
  return words.filter((word, i) => {
    const isLast = i > 0 || words.length === 1;
    if (Object.hasOwn(GENERATIONS, word) && (isLast || word.length < 4)) {
      name.generation = GENERATIONS[word];
      return false;
    }
    if (/^(?:mr|herr|sir|uncle)$/.test(word)) name.sex = 'm';
    else if (/^(?:mrs|ms|miss|frau|mme|mlle|sra|srta|dame|aunt|auntie)$/.test(word)) name.sex = 'f';
    return !TITLE.test(word) && !(i > 0 && DEGREE.test(word));
  });
}

/** The words of a part of a name. What is in quotes or brackets is a nickname, or a remark. */
function partOf(text: string, name: PersonName): string[] {
  if (text === '') return [];
  const plain = text.replace(
    /\([^()]*\)|\[[^[\]]*\]|["“][^"“”]*["”]|\bph\.d\b|\bm\.d\./gi,
    (aside) => {
      const words = wordsOf(aside);
      if (/^(?:nee|geb|born)$/.test(words[0])) name.familyWords.push(...words.slice(1));
      else if (words.length === 1) name.nicknames.push(...withoutTitles(words, name));
      return ' ';
    },
  );
  return withoutTitles(wordsOf(plain), name);
}

/** The given names and the family name of a name that is one piece of text. */
function splitName(text: string, name: PersonName): [given: string[], family: string[]] {
  const [first = [], ...rest] = text.split(',').map((part) => partOf(part, name));
  const afterComma = rest.flat().filter((word) => !DEGREE.test(word));
  if (afterComma.length > 0) return [afterComma, first];
  if (first.length < 2) return [first, []];
  if (FAMILY_FIRST.test(first[0])) return [first.slice(1), first.slice(0, 1)];
  const lastWord = /\S*-\S*$/.exec(text.slice(-80))?.[0];
  let start = Math.max(1, first.length - (lastWord ? wordsOf(lastWord).length || 1 : 1));
  while (start > 1 && PARTICLE.test(first[start - 1])) start--;
  return [first.slice(0, start), first.slice(start)];
}

/** The name of a card that is not one person's, or undefined. */
function otherName(card: VCard, shown: string): string | undefined {
  const { organization, name = {} } = card;
  const kind = card.kind ?? customValue(card, /^(?:X-ADDRESSBOOKSERVER-)?KIND$|^X-ABSHOWAS$/i);
  if (kind && !/^(?:individual|person)$/i.test(kind)) return shown || organization?.name || '';
  if (SEVERAL.test(name.givenName ?? shown.replace(/\(.*/, ''))) return shown || name.givenName;
  const isFirm = !(name.givenName && name.familyName) && (!shown || shown === organization?.name);
  return isFirm && !(name.givenName ?? name.familyName) ? organization?.name : undefined;
}

export function personNameOf(card: VCard): PersonName {
  const name: PersonName = {
    kind: 'person',
    given: '',
    middle: [],
    family: '',
    familyWords: [],
    nicknames: card.nickname?.flatMap(wordsOf) ?? [],
    generation: 0,
    sex: '',
    isStructured: false,
  };
  // Programs show an email address or a number where there is no name.
  const asName = (text = ''): string =>
    /\S@\S|^[\d\s()+.-]+$/.test(text) ? '' : text.slice(0, 200);
  const shown = asName(card.formattedName);
  const other = otherName(card, shown);
  if (other !== undefined) return { ...name, kind: 'other', family: wordsOf(other).join('') };

  const { additionalNames = [], honorificPrefixes = [], honorificSuffixes = [] } = card.name ?? {};
  const [givenName, familyName] = [asName(card.name?.givenName), asName(card.name?.familyName)];
  let given = partOf(givenName, name);
  let family = partOf(familyName, name);
  name.isStructured = given.length > 0 && family.length > 0;
  if (name.isStructured) {
    if (shown.length > givenName.length + familyName.length + 1) partOf(shown, name);
  } else {
    const [first, second] = splitName(shown || givenName || familyName, name);
    if (second.length > 0 || family.length === 0) [given, family] = [first, second];
  }
  for (const title of honorificPrefixes) partOf(title.replace(/^sr\b/i, 'Mr'), name);
  for (const suffix of honorificSuffixes) partOf(suffix, name);
  if (family.length === 0 && NO_NAME.test(given.join(''))) given = [];

  name.given = given[0] ?? '';
  name.middle = [...given.slice(1), ...additionalNames.flatMap((each) => partOf(each, name))];
  name.family = family.join('');
  name.familyWords.push(...family.filter((word) => !PARTICLE.test(word)));
  if (card.customProperties) {
    name.familyWords.push(...wordsOf(customValue(card, /^X-MAIDENNAME$/i) ?? ''));
    const gender = customValue(card, /^(?:X-)?GENDER$/i)?.[0]?.toLowerCase();
    if (gender === 'm' || gender === 'f') name.sex = gender;
  }
  return name;
}
