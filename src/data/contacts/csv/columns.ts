// What the columns of Google's and Outlook's exports mean. A name is looked up in lower case, with
// only its letters and digits.
import { getOwn } from '../../../core/values/record.js';
import { foldLatin } from '../../../text/cluster/fold.js';

/** Where a column's value goes. */
export interface Column {
  /** A field, or the name of a property that has none. */
  readonly target: string;
  /** Which phone, address or the like it belongs to, for the columns that go together. */
  readonly slot?: string;
  /** The part of that: `label`, `value`, `street` and so on. */
  readonly part?: string;
  /** What the column's name says of the value, such as `Home Fax`. */
  readonly label?: string;
}

/** Each target, and its names in English and in German Outlook. */
const PLAIN = `
formattedName name fullname displayname,givenName firstname givenname vorname,
additionalNames middlename additionalname weiterevornamen,familyName lastname familyname surname nachname,
honorificPrefixes nameprefix prefix anrede,honorificSuffixes namesuffix suffix,nickname nickname spitzname,
firm company organization organisation organizationname firma,unit department organizationdepartment abteilung,
title jobtitle organizationtitle position,role profession occupation beruf,note notes note notizen,
birthday birthday dateofbirth geburtstag,anniversary anniversary jahrestag,photo photo,sortString fileas,
categories labels groupmembership categories kategorien,X-MAIDENNAME maidenname,X-GENDER gender geschlecht,
X-PHONETIC-FIRST-NAME phoneticfirstname givennameyomi givenyomi,
X-PHONETIC-MIDDLE-NAME phoneticmiddlename additionalnameyomi,
X-PHONETIC-LAST-NAME phoneticlastname familynameyomi surnameyomi,FBURL internetfreebusy`;

const GOOGLE_KINDS: Readonly<Record<string, string>> = {
  email: 'emails',
  phone: 'phones',
  address: 'addresses',
  website: 'urls',
  relation: 'X-ABRELATEDNAMES',
  event: 'X-ABDATE',
  customfield: 'X-CUSTOM-FIELD',
};
const GOOGLE_FIRM: Readonly<Record<string, string>> = {
  name: 'firm',
  department: 'unit',
  title: 'title',
};

const ADDRESS_PARTS: readonly (readonly [part: string, names: RegExp])[] = [
  ['street', /^(?:street[23]?|strasse[23]?)$/],
  ['locality', /^(?:city|ort)$/],
  ['region', /^(?:state|region)$/],
  ['postalCode', /^(?:postalcode|postcode|zip|zipcode|postleitzahl)$/],
  ['country', /^(?:country|countryregion|land|landregion)$/],
  ['postOfficeBox', /^(?:pobox|postfach)$/],
  ['extendedAddress', /^extendedaddress$/],
  ['formatted', /^(?:formatted|)$/],
];

const RELATIONS: Readonly<Record<string, string>> = {
  spouse: 'Spouse',
  partner: 'Spouse',
  children: 'Child',
  kinder: 'Child',
  managersname: 'Manager',
  assistantsname: 'Assistant',
};

const addressPart = (name: string): string | undefined =>
  ADDRESS_PARTS.find(([, names]) => names.test(name))?.[0];

export const keyOf = (name: string): string => foldLatin(name).replace(/[^a-z\d]/g, '');

/** Such as `Phone 2 - Value`. */
function googleColumn(key: string): Column | undefined {
  const [, kind, number, written] = /^([a-z]+)(\d+)([a-z]+)$/.exec(key) ?? [];
  if (!kind) return undefined;
  const firmPart = kind === 'organization' && number === '1' && getOwn(GOOGLE_FIRM, written);
  if (firmPart) return { target: firmPart };
  const target = getOwn(GOOGLE_KINDS, kind);
  const valuePart =
    target === 'addresses' ? addressPart(written) : written === 'value' ? 'value' : undefined;
  const part = written === 'type' || written === 'label' ? 'label' : valuePart;
  return target && part ? { target, slot: kind + number, part } : undefined;
}

function addressColumn(key: string): Column | undefined {
  const place =
    /^(?:home|business|work|other|weiteres?)|(?:privat|geschaftlich)(?=\d?$)/.exec(key)?.[0] ?? '';
  const rest = key.replace(place, '');
  const part = rest === '' ? undefined : addressPart(rest.replace(/^address/, ''));
  return part
    ? {
        target: 'addresses',
        slot: `address ${place.slice(0, 6)}`,
        part,
        label: place.replace(/^weit.*/, 'other'),
      }
    : undefined;
}

/** What the name of a column of phone numbers says besides that. */
const phoneLabel = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/(?:tele)?phone|telefon|^tel\b|number|[\d()_]/gi, ' ')
    .replace(/\s+/g, ' ')
    .trim();

/** The meaning of a column, if it is a known one. `keys` are those of all the file's columns. */
export function columnOf(name: string, keys: ReadonlySet<string>): Column | undefined {
  const key = keyOf(name);
  // In Outlook's files it is the honorific.
  if (key === 'title')
    return { target: keys.has('jobtitle') || keys.has('suffix') ? 'honorificPrefixes' : 'title' };
  const plain = PLAIN.split(',')
    .map((group) => group.trim().split(' '))
    .find((words) => words.includes(key, 1));
  if (plain) return { target: plain[0] };
  const google = googleColumn(key);
  if (google) return google;

  const single = (target: string, label = ''): Column => ({
    target,
    slot: name,
    part: 'value',
    label,
  });
  if (/^(?:primary|secondary)?email\d?(?:address|adresse)?\d?$/.test(key)) return single('emails');
  if (/^(?:personal)?(?:webpage|website|webseite|url|homepage)\d?$/.test(key))
    return single('urls');
  if (
    /(?:phone|fax)(?:number)?\d?$|^(?:mobile|cell|tel|pager|callback|isdn|telex)(?:number)?\d?$|telefon|^fax/.test(
      key,
    )
  ) {
    return single('phones', phoneLabel(name));
  }
  const relation = getOwn(RELATIONS, key);
  return relation ? single('X-ABRELATEDNAMES', relation) : addressColumn(key);
}
