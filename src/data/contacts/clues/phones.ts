import {
  isSupportedCountry,
  parsePhoneNumberFromString,
  type CountryCode,
} from 'libphonenumber-js/min';
import { invalidArgument } from '../../../core/checks/check.js';
import { append } from '../../../core/values/lists.js';

/** However a number is dialled, it ends in the same digits. */
const TAIL = 7;
const FEWEST_DIGITS = 5;
const EXTENSION = /(?:;ext=|ext(?:ension)?\.?|x|#|,+|;|durchwahl|poste)\s*(\d{1,6})#?\s*$/i;

/** The option that says how to read phone numbers. */
export interface RegionOptions {
  /**
   * The country of numbers that are written without their country's code, such as `US` or `DE`.
   * Without it, such a number is the same as one that has a code and the same national digits.
   */
  readonly region?: string;
}

export function regionOf(action: string, { region }: RegionOptions): CountryCode | undefined {
  if (region === undefined) return undefined;
  const code = `${region}`.toUpperCase().replace(/^UK$/, 'GB');
  if (isSupportedCountry(code)) return code;
  throw invalidArgument(action, "region must be a country's code, such as US or DE", region);
}

/** A number as it is written, without its layout. */
export interface Dialled {
  /** The digits, after a plus sign if there is one. */
  readonly digits: string;
  readonly extension: string;
}

/** Arabic and Persian digits stand at the start of a row of 16 code points, as ASCII's do. */
const inAsciiDigits = (text: string): string =>
  text.normalize('NFKC').replace(/[٠-٩۰-۹]/g, (digit) => `${digit.charCodeAt(0) % 16}`);

/** Undefined for what is too short to tell anyone apart, or is a stand-in such as 000 0000. */
export function dialledOf(written: string): Dialled | undefined {
  let text = written.slice(0, 100);
  let extension = '';
  if (/[^\d ()+.-]/.test(text)) {
    if (/^(?:sips?|skype):|@/i.test(text)) return undefined;
    text = inAsciiDigits(text).replace(/;(?!ext=)[a-z-]+=.*/i, '');
    const match = EXTENSION.exec(text);
    if (match) [text, extension] = [text.slice(0, match.index), match[1]];
  }
  const hasPlus = /^\D*\+/.test(text);
  const digits = (hasPlus ? text.replace('(0)', '') : text).replace(/\D/g, '');
  if (digits.length < FEWEST_DIGITS || /^(\d)\1*$/.test(digits)) return undefined;
  return { digits: hasPlus ? `+${digits}` : digits, extension };
}

export const tailOf = ({ digits }: Dialled): number => Number(digits.slice(-TAIL));

interface Parsed {
  readonly code: string;
  readonly national: string;
}

function parse(digits: string, region: CountryCode | undefined): Parsed | undefined {
  const international = region ? digits : digits.replace(/^(?:00|011)(?=\d{9})/, '+');
  const number = parsePhoneNumberFromString(international, region);
  if (!number || (!number.isPossible() && international[0] !== '+')) return undefined;
  return { code: number.countryCallingCode, national: number.nationalNumber };
}

/** Whether digits without a known country are a number as someone in its country would dial it. */
function isDialledAs(digits: string, { code, national }: Parsed): boolean {
  const prefix = digits.slice(0, -national.length);
  return (
    digits.endsWith(national) &&
    (/^(?:0|06|8|)$/.test(prefix) || prefix.replace(/^00/, '') === code)
  );
}

/** For each of some spellings, a key that is the same for those of one number. */
export function phoneKeys(spellings: readonly string[], region: CountryCode | undefined): string[] {
  const parsed = spellings.map((digits) => parse(digits, region));
  const keyOf = ({ code, national }: Parsed): string => `+${code}${national}`;
  const known = new Map<string, Parsed[]>();
  for (const number of parsed)
    if (number) append(known, number.national.replace(/^0+/, ''), number);
  return spellings.map((digits, i) => {
    const number = parsed[i];
    if (number) return keyOf(number);
    const ends = [0, 1, 2, 3, 4, 5].map((start) => digits.slice(start));
    const matches = ends
      .flatMap((end) => known.get(end) ?? [])
      .filter((each) => isDialledAs(digits, each));
    const keys = new Set(matches.map(keyOf));
    return keys.size === 1 ? [...keys][0] : digits.replace(/^1(?=\d{10}$)/, '');
  });
}
