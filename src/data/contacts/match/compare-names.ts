import { damerauLevenshtein } from '../../../text/distance/damerau.js';
import {
  areFormsOfOneName,
  formalNamesOf,
  hasFormWithInitial,
  isFormalName,
  isKnownName,
} from '../clues/nicknames.js';
import type { PersonName } from '../clues/person-name.js';
import type { Census } from './census.js';

/** `similar` is two names that exist and differ a little, as those of twins often do. */
export type GivenMatch =
  'same' | 'nickname' | 'initial' | 'typo' | 'middle' | 'similar' | 'unknown' | 'different';
export type FamilyMatch = 'same' | 'typo' | 'part' | 'initial' | 'unknown' | 'different';

/** How two names compare. */
export interface NameMatch {
  readonly given: GivenMatch;
  readonly family: FamilyMatch;
  /** Whether they match with one card's given and family name exchanged. */
  readonly isSwapped: boolean;
}

/** In other scripts a character is a syllable or a word, and one more or less is another name. */
const ALPHABETIC = /^[\0-\u07ff]/;
const SCRIPTS = [/^[\0-\u024f]/, /^[\u0370-\u052f]/, /^[\u3040-\u30ff]/];
/** What makes Paula of Paul, and Danielle of Daniel. */
const FEMININE = /^(?:a|e|ah|[lnt][ae]|in[ae]|ette|ne)$/;

const scriptOf = (word: string): number => SCRIPTS.findIndex((script) => script.test(word));

const isInitialOf = (letter: string, word: string): boolean =>
  letter.length === 1 && ALPHABETIC.test(letter) && word[0] === letter;

function isSlip(a: string, b: string): boolean {
  const longest = Math.max(a.length, b.length);
  const max = longest >= 9 && a[0] === b[0] ? 2 : 1;
  if (longest < 3 || Math.abs(a.length - b.length) > max || !ALPHABETIC.test(a)) return false;
  const couldBe = a[0] === b[0] || a.at(-1) === b.at(-1);
  return couldBe && damerauLevenshtein(a, b, { max }) <= max;
}

/** Whether two names differ as a brother's and a sister's do: Mario and Maria, Paul and Paula. */
function differInEnding(short: string, long: string): boolean {
  if (short.length < long.length) {
    return (
      short.length > 2 &&
      long.startsWith(short) &&
      FEMININE.test(long.slice(short.length)) &&
      long.at(-1) !== short.at(-1)
    );
  }
  return (
    short.slice(0, -1) === long.slice(0, -1) && /^[aeio]{2}$/.test(short.at(-1)! + long.at(-1))
  );
}

/** Nicknames that no table has are mostly a name's start or end, and one in a table may be mistyped. */
function mayBeForms(short: string, long: string): boolean {
  if (short.length > 2 && (long.startsWith(short.slice(0, 3)) || long.endsWith(short))) return true;
  const isSlipForForm = (word: string, other: string): boolean =>
    isKnownName(word) && formalNamesOf(word).some((name) => isSlip(name, other));
  return isSlipForForm(short, long) || isSlipForForm(long, short);
}

function compareGivenWords(a: string, b: string, census: Census): GivenMatch {
  if (a === '' || b === '') return 'unknown';
  if (a === b) return 'same';
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  if (short.length === 1 && ALPHABETIC.test(short) && scriptOf(short) === scriptOf(long)) {
    if ([long, ...formalNamesOf(long)].some((name) => name[0] === short)) return 'initial';
    return hasFormWithInitial(long, short) ? 'similar' : 'different';
  }
  if (areFormsOfOneName(a, b)) return 'nickname';
  if (differInEnding(short, long)) return 'similar';
  const areBothNames = (isKnownName(a) && isKnownName(b)) || census.areBothCommon('given', a, b);
  if (isSlip(a, b)) {
    const rhymes = a.length === b.length && a.slice(1) === b.slice(1);
    return areBothNames || rhymes ? 'similar' : 'typo';
  }
  const isClipped = short.length > 2 && long.startsWith(short) && ALPHABETIC.test(short);
  if (isClipped) return isFormalName(short) || short.length > 5 ? 'similar' : 'nickname';
  if (scriptOf(a) !== scriptOf(b)) return 'unknown';
  return !areBothNames && ALPHABETIC.test(a) && mayBeForms(short, long) ? 'similar' : 'different';
}

function compareGiven(a: PersonName, b: PersonName, census: Census): GivenMatch {
  const match = compareGivenWords(a.given, b.given, census);
  if (match !== 'different' && match !== 'similar') return match;
  if (a.nicknames.includes(b.given) || b.nicknames.includes(a.given)) return 'nickname';
  if (a.given + a.middle.join('') === b.given + b.middle.join('')) return 'same';
  const goesByMiddle = (one: PersonName, other: PersonName): boolean =>
    other.middle.length === 0 &&
    other.given.length > 1 &&
    one.middle.some((word) => word === other.given || areFormsOfOneName(word, other.given));
  return goesByMiddle(a, b) || goesByMiddle(b, a) ? 'middle' : match;
}

/** Müller is also typed Mueller. */
export const withoutUmlautE = (word: string): string => word.replace(/([aou])e/g, '$1');

function compareFamily(a: PersonName, b: PersonName, census: Census): FamilyMatch {
  if (a.family === '' || b.family === '') return 'unknown';
  if (a.family === b.family || withoutUmlautE(a.family) === withoutUmlautE(b.family)) return 'same';
  if (isInitialOf(a.family, b.family) || isInitialOf(b.family, a.family)) return 'initial';
  const hasPartOf = (one: PersonName, other: PersonName): boolean =>
    other.familyWords.some(
      (word) => word.length > 1 && (one.familyWords.includes(word) || one.middle.includes(word)),
    );
  if (hasPartOf(a, b) || hasPartOf(b, a)) return 'part';
  if (isSlip(a.family, b.family) && !census.areBothCommon('family', a.family, b.family))
    return 'typo';
  return scriptOf(a.family) === scriptOf(b.family) ? 'different' : 'unknown';
}

const swapped = (name: PersonName): PersonName => ({
  ...name,
  given: name.family,
  family: name.given,
  familyWords: [name.given],
});

export const agrees = (match: GivenMatch | FamilyMatch): boolean =>
  match !== 'different' && match !== 'unknown' && match !== 'similar';

export function compareNames(a: PersonName, b: PersonName, census: Census): NameMatch {
  if (a.kind === 'other' || b.kind === 'other') {
    const family = compareFamily(a, b, census);
    const isOneKind = a.kind === b.kind || !(a.given + a.family) || !(b.given + b.family);
    const isSameText =
      a.given + a.middle.join('') + a.family === b.given + b.middle.join('') + b.family;
    if (isSameText && a.family + b.family)
      return { given: 'same', family: 'same', isSwapped: false };
    const given =
      !isOneKind || family === 'different' ? 'different' : agrees(family) ? 'same' : 'unknown';
    return { given, family, isSwapped: false };
  }
  const given = compareGiven(a, b, census);
  const family = compareFamily(a, b, census);
  if (agrees(given) || agrees(family) || (given === 'unknown' && family === 'unknown')) {
    return { given, family, isSwapped: false };
  }
  // Chinese, Japanese and Korean names are written without a space, the family name first.
  if (a.family + a.given === b.family + b.given)
    return { given: 'same', family: 'same', isSwapped: false };
  // Of a name of one word, it is not known which part it is.
  const turnsSecond = b.family === '' || (a.family !== '' && a.given === b.family);
  const [one, other] = turnsSecond ? [a, swapped(b)] : [swapped(a), b];
  const crossed = {
    given: compareGiven(one, other, census),
    family: compareFamily(one, other, census),
    isSwapped: true,
  };
  const isWhole =
    agrees(crossed.given) &&
    agrees(crossed.family) &&
    (crossed.given === 'same' || crossed.family === 'same');
  const isOneWord = crossed.given === 'unknown' && crossed.family === 'same';
  const hasChanged = crossed.given === 'same' && crossed.family === 'different';
  return isWhole || isOneWord || hasChanged ? crossed : { given, family, isSwapped: false };
}

/** Whether both have a middle name, and they are not the same one. */
export function middleNamesDiffer({ middle: a }: PersonName, { middle: b }: PersonName): boolean {
  const fit = (x: string, y: string): boolean =>
    x === y ||
    isInitialOf(x, y) ||
    isInitialOf(y, x) ||
    areFormsOfOneName(x, y) ||
    (x.length > 4 && isSlip(x, y));
  return a.length > 0 && b.length > 0 && !a.some((x) => b.some((y) => fit(x, y)));
}
