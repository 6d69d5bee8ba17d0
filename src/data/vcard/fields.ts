import type { Property } from './property.js';
import * as read from './read-values.js';
import { trimEnd } from './text.js';
import type { VCard } from './types.js';
import * as write from './write-values.js';

/** A property that has a field in {@link VCard}, and how it is read and written. */
export interface Field {
  readonly key: keyof VCard;
  readonly read: (property: Property) => unknown;
  readonly write: write.ValueWriter<never>;
  readonly isRepeated: boolean;
  /** Whether the reader fills it only with `allFields`, since programs look for it in `customProperties`. */
  readonly isOptIn: boolean;
}

const single = (key: Field['key'], read: Field['read'], write: Field['write']): Field => ({
  key,
  read,
  write,
  isRepeated: false,
  isOptIn: false,
});
const repeated: typeof single = (...parts) => ({ ...single(...parts), isRepeated: true });
const optIn = (field: Field): Field => ({ ...field, isOptIn: true });
const text = (key: keyof VCard): Field => single(key, read.readText, write.writeText);
const media = (key: keyof VCard): Field => single(key, read.readMedia, write.writeMedia);

let fields: Map<string, Field> | undefined;

/** The fields by property name, in the order in which they are written. */
export const fieldsByName = (): Map<string, Field> =>
  (fields ??= new Map(
    Object.entries<Field>({
      KIND: optIn(single('kind', (p) => p.text().toLowerCase(), write.writeText)),
      FN: text('formattedName'),
      N: single('name', read.readName, write.writeName),
      NICKNAME: single('nickname', (p) => p.list(p.items()), write.writeList),
      PHOTO: media('photo'),
      BDAY: single('birthday', read.readDate, write.writeDate),
      ANNIVERSARY: optIn(single('anniversary', read.readDate, write.writeDate)),
      ADR: repeated('addresses', read.readAddress, write.writeAddress),
      LABEL: repeated('labels', read.readValue, write.writeTextEntry),
      TEL: repeated('phones', read.readPhone, write.writePhone),
      EMAIL: repeated('emails', read.readValue, write.writeTextEntry),
      IMPP: optIn(repeated('messengers', read.readValue, write.writeBareEntry)),
      MAILER: text('mailer'),
      TZ: single('timezone', read.readTimezone, write.writeTimezone),
      GEO: single('geo', read.readGeo, write.writeGeo),
      TITLE: text('title'),
      ROLE: text('role'),
      LOGO: media('logo'),
      AGENT: single('agent', read.readAgent, write.writeAgent),
      ORG: single('organization', read.readOrganization, write.writeOrganization),
      MEMBER: optIn(repeated('members', read.readValue, write.writeBareEntry)),
      CATEGORIES: single('categories', (p) => p.list(p.split(',')), write.writeList),
      NOTE: single('note', (p) => trimEnd(p.exact()), write.writeText),
      PRODID: text('productId'),
      REV: single('revision', read.readDate, write.writeDate),
      'SORT-STRING': text('sortString'),
      SOUND: media('sound'),
      UID: single('uid', read.readText, write.writeUid),
      URL: repeated('urls', read.readValue, write.writeBareEntry),
      CLASS: single('class', read.readClass, write.writeBare),
      KEY: media('key'),
    }),
  ));
