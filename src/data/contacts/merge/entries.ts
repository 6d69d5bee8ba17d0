// Tells whether two entries of a card say the same, and makes one of them.
import type { CountryCode } from 'libphonenumber-js/min';
import { foldText } from '../../../text/cluster/fold.js';
import { ADDRESS_PARTS } from '../../vcard/text.js';
import type { VCardAddress, VCardEntry, VCardParams, VCardValue } from '../../vcard/types.js';
import { dialledOf, phoneKeys, tailOf } from '../clues/phones.js';

export type Entry = VCardAddress & Partial<VCardValue> & { type?: string };

/** Both sets of parameters, or undefined if they give one of them different values. */
export function joinParams(a: VCardParams = {}, b: VCardParams = {}): VCardParams | undefined {
  const clashes = Object.keys(b).some(
    (name) => Object.hasOwn(a, name) && `${a[name]}` !== `${b[name]}`,
  );
  return clashes ? undefined : { ...a, ...b };
}

/** The spelling to keep, if two are one number. Letters may be a remark, so they are never dropped. */
function samePhone(a: string, b: string, region: CountryCode | undefined): string | undefined {
  const [x, y] = [dialledOf(a), dialledOf(b)];
  if (!x || !y || tailOf(x) !== tailOf(y) || x.extension !== y.extension) return undefined;
  if (/\p{L}/u.test(`${a} ${b}`.replace(/(?:ext[.=]?|x)(?= ?\d)/gi, ''))) return undefined;
  const [first, second] = phoneKeys([x.digits, y.digits], region);
  if (first !== second) return undefined;
  return y.digits[0] === '+' && x.digits[0] !== '+' ? b : a;
}

const plain = (text = ''): string =>
  text
    .toLowerCase()
    .replace(/[\s,.]+/g, ' ')
    .trim();

/** Outlook spells out the country that Google gives as a code. */
function countryKey(written = ''): string {
  const name =
    /^[A-Z]{2}$/.test(written) && new Intl.DisplayNames('en', { type: 'region' }).of(written);
  return foldText(plain(name || written)).replace(
    /^(?:u ?s ?a|united states of america)$/,
    'united states',
  );
}

/** The fuller address, if the other says nothing more. */
function sameAddress(a: Entry, b: Entry): Entry | undefined {
  const covers = (full: Entry, part: Entry): boolean =>
    ADDRESS_PARTS.every((key) => {
      const keyOf = key === 'country' ? countryKey : plain;
      return (
        !part[key] ||
        part[key] === full[key] ||
        (!!full[key] && keyOf(part[key]) === keyOf(full[key]))
      );
    });
  const extraParts = a.extraParts ?? b.extraParts;
  if (b.extraParts && JSON.stringify(extraParts) !== JSON.stringify(b.extraParts)) return undefined;
  const fuller = covers(a, b) ? a : covers(b, a) ? b : undefined;
  // Without a street in common, one may be a home and the other an office in the same town.
  if (!fuller || plain(a.street) !== plain(b.street)) return undefined;
  const parts = ADDRESS_PARTS.filter((key) => fuller[key]).map((key) => [key, fuller[key]]);
  return { ...(Object.fromEntries(parts) as Entry), ...(extraParts && { extraParts }) };
}

function sameValue(
  property: string,
  a: Entry,
  b: Entry,
  region: CountryCode | undefined,
): Entry | undefined {
  if (property === 'ADR') return sameAddress(a, b);
  const [x, y] = [`${a.value}`, `${b.value}`];
  if (x === y || (property === 'EMAIL' && x.toLowerCase() === y.toLowerCase())) return {};
  const value = property === 'TEL' && samePhone(x, y, region);
  return value ? { value } : undefined;
}

/** What two entries that can be joined have in common, so that not all need be compared with all. */
export function roughKey(property: string, { value, street }: Entry): string {
  const dialled = property === 'TEL' && dialledOf(`${value}`);
  return `${property} ${dialled ? tailOf(dialled) : plain(`${value ?? street ?? ''}`)}`;
}

/** One entry that says all that two say, or undefined if that would lose something. */
export function joinEntries(
  [a, b]: readonly [Entry, Entry],
  { property, region }: { property: string; region: CountryCode | undefined },
): Entry | undefined {
  const [labelOfA, labelOfB] = [a.label ?? a.type, b.label ?? b.type];
  if (labelOfA && labelOfB && labelOfA !== labelOfB) return undefined;
  const value = sameValue(property, a, b, region);
  const params = value && joinParams(a.params, b.params);
  if (!params) return undefined;
  const joined: Entry & VCardEntry = { ...b, ...a, ...value };
  if (a.types && b.types) joined.types = [...new Set([...a.types, ...b.types])];
  if (a.params && b.params) joined.params = params;
  return joined;
}
