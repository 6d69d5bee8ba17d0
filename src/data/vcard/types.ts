/** Parameters by upper-case name. One with several values is a list. */
export type VCardParams = Record<string, string | string[]>;

/** What a line carries besides its value, kept so that nothing is lost. */
export interface VCardExtras {
  /** The `item1` of `item1.TEL`, which ties lines together. */
  group?: string;
  /** The parameters that have no field of their own. */
  params?: VCardParams;
}

/** A line that a card can have several of. */
export interface VCardEntry extends VCardExtras {
  /** Such as `home`, `work`, `cell` and `pref`. The reader gives them in lower case. */
  types?: string[];
  /** The name that Apple's `X-ABLabel` gives the entry. */
  label?: string;
  /** Whether the label is one that Apple's programs translate, written as `_$!<Home>!$_`. */
  builtInLabel?: boolean;
  /** Whether version 2.1 has the label as Samsung's phones write it, in `X-CUSTOM(…)`. */
  samsungLabel?: boolean;
}

/** A phone number, an email address or a postal label. */
export interface VCardValue extends VCardEntry {
  /** The number, address or text. */
  value: string;
}

/** A web address. */
export interface VCardUrl extends Omit<VCardValue, 'label'> {
  /** The name that Apple's `X-ABLabel` gives the address. */
  type?: string;
}

/** A name in parts. */
export interface VCardName {
  /** The surname. */
  familyName?: string;
  /** The first name. */
  givenName?: string;
  /** Middle names. */
  additionalNames?: string[];
  /** Such as `Dr.`. */
  honorificPrefixes?: string[];
  /** Such as `Jr.`. */
  honorificSuffixes?: string[];
  /** The parts after the fifth, such as those of RFC 9554, each as a list of its items. */
  extraParts?: string[][];
}

/** A postal address in parts. */
export interface VCardAddress extends VCardEntry {
  /** The post office box. */
  postOfficeBox?: string;
  /** The flat or suite. */
  extendedAddress?: string;
  /** The street and number. */
  street?: string;
  /** The town. */
  locality?: string;
  /** The state or province. */
  region?: string;
  /** The postal code. */
  postalCode?: string;
  /** The country's name. */
  country?: string;
  /** The parts after the seventh, such as Google's printed address, each as a list of its items. */
  extraParts?: string[][];
}

/** A picture, sound or key: a link to it, or its bytes. */
export interface VCardMedia {
  /** Where it is. */
  uri?: string;
  /** Its bytes in base64. */
  value?: string;
  /** Marks `value` as base64. */
  encoding?: 'b';
  /** Its format, such as `JPEG`. */
  mediaType?: string;
}

/** A line that has no field of its own, or a repeat of one whose field holds a single value. */
export interface VCardProperty extends VCardExtras {
  /** The property's name. The reader gives it in upper case. */
  name: string;
  /** The value as text. */
  value: string;
  /**
   * The value with its escapes, where they differ from those that `value` would get, as when bare
   * commas or semicolons separate its parts. The writer
   * uses it for as long as it spells `value`.
   */
  raw?: string;
}

/** A contact. */
export interface VCard {
  /** The version of the format. */
  version: '2.1' | '3.0' | '4.0';
  /** What the card is of: `individual`, `group`, `org` or `location`. It is read with `allFields`. */
  kind?: string;
  /** The name to show. Where a card has none, the reader joins the parts of `name`. */
  formattedName: string;
  /** The name in parts. */
  name: VCardName;
  /** Nicknames. */
  nickname?: string[];
  /** A picture of the person. */
  photo?: VCardMedia;
  /** The reader gives `1990-05-17`, or `--05-17` when the year is unknown. A Date is read in UTC. */
  birthday?: Date | string;
  /** The day of marriage, spelt as `birthday` is. It is read with `allFields`. */
  anniversary?: Date | string;
  /** Postal addresses in parts. */
  addresses?: VCardAddress[];
  /** Postal addresses as they are printed. */
  labels?: VCardValue[];
  /** Phone numbers. */
  phones?: VCardValue[];
  /** Email addresses. */
  emails?: VCardValue[];
  /** Addresses for instant messages (IMPP), such as `xmpp:ada@example.com`. They are read with `allFields`. */
  messengers?: VCardValue[];
  /** The person's mail program. */
  mailer?: string;
  /** An offset such as `-05:00`, or a zone's name. */
  timezone?: string;
  /** A position in degrees. */
  geo?: { latitude: number; longitude: number };
  /** The job title. */
  title?: string;
  /** The occupation. */
  role?: string;
  /** The organisation's logo. */
  logo?: VCardMedia;
  /** Someone who acts for the person: a link, or text that may be a whole card. */
  agent?: { uri?: string; value?: string };
  /** The organisation, and the units within it from the largest. */
  organization?: { name?: string; units?: string[] };
  /** A group's members, as URIs such as `urn:uuid:…`. They are read with `allFields`. */
  members?: VCardValue[];
  /** Tags. */
  categories?: string[];
  /** Free text. */
  note?: string;
  /** The program that made the card. */
  productId?: string;
  /** When the card was last changed. The reader gives ISO text: `2024-01-02T03:04:05Z`. */
  revision?: Date | string;
  /** The text to sort by. */
  sortString?: string;
  /** How the name is spoken. */
  sound?: VCardMedia;
  /** A unique identifier. */
  uid?: string;
  /** Web addresses. The reader puts all of them here. */
  urls?: VCardUrl[];
  /** One web address, as a short form of `urls`. */
  url?: string;
  /** Who may see the card. */
  class?: 'PUBLIC' | 'PRIVATE' | 'CONFIDENTIAL';
  /** A public key or certificate. */
  key?: VCardMedia;
  /** Every other line. */
  customProperties?: VCardProperty[];
  /** The lines that could not be read, as they came. Only a reader with `onError` gives any. */
  oddLines?: string[];
  /** The groups and parameters of the fields that hold one value, by property name (`FN`). */
  extras?: Record<string, VCardExtras>;
}
