import type { CountryCode } from 'libphonenumber-js/min';
import { append } from '../../../core/values/lists.js';
import type { Work } from '../../../text/cluster/pacer.js';
import type { VCard } from '../../vcard/types.js';
import { dateKey, emailKey, firmKey, postalKey, streetKey } from './keys.js';
import { personNameOf, wordsOf, type PersonName } from './person-name.js';
import { dialledOf, phoneKeys, tailOf, type Dialled } from './phones.js';

/** How many cards are worked on between two looks at the clock. */
export const STRIDE = 256;

/** A phone number, an email address or an identifier, with the cards that have it. */
export interface Detail {
  readonly kind: 'phone' | 'email' | 'id';
  /** As the first card that has it writes it. */
  readonly written: string;
  readonly holders: Profile[];
  /** Whether different people have it, as with a family's phone or a switchboard. */
  isShared: boolean;
}

export interface Place {
  readonly street: string;
  readonly postalCode: string;
  readonly town: string;
}

/** What a card is compared by. */
export interface Profile {
  readonly index: number;
  readonly name: PersonName;
  readonly details: Detail[];
  readonly places: readonly Place[];
  readonly firm: string;
  /** `05-17`, or empty. */
  readonly birthday: string;
  /** 0 if it is not known. */
  readonly birthYear: number;
}

interface Phone extends Dialled {
  readonly written: string;
  readonly holder: Profile;
}

/** A card has no more of a kind that count. It bounds the work of comparing two. */
const MOST_VALUES = 50;
/** Shorter identifiers are row numbers, which another export gives to someone else. */
const SHORTEST_UID = 12;

const first = <Item>(list: readonly Item[] | undefined): readonly Item[] =>
  !list || list.length > MOST_VALUES ? (list?.slice(0, MOST_VALUES) ?? []) : list;

function profileOf(card: VCard, index: number): Profile {
  const places = first(card.addresses).map((address) => ({
    street: streetKey(address),
    postalCode: postalKey(address),
    town: wordsOf(address.locality ?? '').join(''),
  }));
  const born = card.birthday ? /^(\d{4}|-)-(\d\d-\d\d)$/.exec(dateKey(card.birthday)) : null;
  return {
    index,
    name: personNameOf(card),
    details: [],
    places: places.filter(({ street }) => street),
    firm: card.organization ? firmKey(card) : '',
    birthday: born?.[2] ?? '',
    birthYear: Number(born?.[1]) || 0,
  };
}

/** Gives a card a detail, which is made if the key is new. */
function hold(
  details: Map<string, Detail>,
  key: string,
  holder: Profile,
  [kind, written]: [Detail['kind'], string],
): void {
  let detail = details.get(key);
  if (!detail) details.set(key, (detail = { kind, written, holders: [holder], isShared: false }));
  else if (holder.details.includes(detail)) return;
  else detail.holders.push(holder);
  holder.details.push(detail);
}

/** Makes the details of numbers that end alike. Only those in several spellings need to be parsed. */
function holdPhones(phones: readonly Phone[], region: CountryCode | undefined): void {
  const spellings = [...new Set(phones.map(({ digits }) => digits))];
  const keys = spellings.length > 1 ? phoneKeys(spellings, region) : spellings;
  const keyOf = new Map(spellings.map((digits, i) => [digits, keys[i]]));
  const details = new Map<string, Detail>();
  for (const { digits, extension, holder, written } of phones) {
    hold(details, `${keyOf.get(digits)}x${extension}`, holder, ['phone', written]);
  }
  // A number that has extensions is a switchboard.
  for (const { digits, extension } of phones) {
    const switchboard = extension && details.get(`${keyOf.get(digits)}x`);
    if (switchboard) switchboard.isShared = true;
  }
}

export function* profilesOf(
  cards: readonly VCard[],
  region: CountryCode | undefined,
): Work<Profile[]> {
  const profiles: Profile[] = [];
  const details = new Map<string, Detail>();
  const phonesByTail = new Map<number, Phone[]>();
  for (const card of cards) {
    const holder = profileOf(card, profiles.length);
    for (const { value: written } of first(card.phones)) {
      const dialled = dialledOf(`${written}`);
      if (dialled)
        append(phonesByTail, tailOf(dialled), {
          digits: dialled.digits,
          extension: dialled.extension,
          written,
          holder,
        });
    }
    for (const { value } of first(card.emails)) {
      const key = emailKey(`${value}`);
      if (key) hold(details, key, holder, ['email', value]);
    }
    const messengers = card.customProperties?.filter(({ name }) => name === 'IMPP') ?? [];
    for (const { value } of first<{ value: string }>(card.messengers ?? messengers)) {
      if (/:.../.test(value)) hold(details, ` ${value.toLowerCase()}`, holder, ['id', value]);
    }
    const uid = card.uid?.toLowerCase().replace('urn:uuid:', '') ?? '';
    if (uid.length >= SHORTEST_UID) hold(details, ` ${uid}`, holder, ['id', card.uid!]);
    if (profiles.push(holder) % STRIDE === 0) yield (0.7 * profiles.length) / cards.length;
  }
  let done = 0;
  for (const phones of phonesByTail.values()) {
    const [{ holder, written }] = phones;
    if (phones.length > 1) holdPhones(phones, region);
    else holder.details.push({ kind: 'phone', written, holders: [holder], isShared: false });
    if (++done % STRIDE === 0) yield 0.7 + (0.3 * done) / phonesByTail.size;
  }
  return profiles;
}
