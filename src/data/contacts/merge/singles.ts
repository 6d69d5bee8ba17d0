// The fields that hold one value: which of several stays there, and how the others are kept.
import type { Field } from '../../vcard/fields.js';
import { escapeText, unescapeText } from '../../vcard/text.js';
import type { VCard, VCardExtras, VCardMedia, VCardProperty } from '../../vcard/types.js';
import { dateKey } from '../clues/keys.js';
import { isFormalName } from '../clues/nicknames.js';
import { personNameOf } from '../clues/person-name.js';

/** A card may have only one of these, or programs take the last for the only one. */
const NOT_REPEATABLE = /^(?:FN|N|BDAY|ANNIVERSARY|KIND|UID|REV|PRODID|CLASS|SORT-STRING|GENDER)$/;

export const otherName = (name: string): string =>
  NOT_REPEATABLE.test(name) ? `X-OTHER-${name}` : name;

/** How much a card's name tells. The fullest is the merged card's. */
export function fullnessOf(card: VCard): number {
  const { given, family, middle, generation, isStructured } = personNameOf(card);
  const shown = card.formattedName;
  const marks = [
    [shown !== '', 1],
    [given.length > 0, 16],
    [family.length > 0, 16],
    [given.length > 1 && family.length > 1, 16],
    [isStructured, 8],
    [isFormalName(given), 4],
    [shown !== shown.toLowerCase() && shown !== shown.toUpperCase(), 2],
    [middle.length > 0, 1],
    [generation > 0, 1],
    [/[^ -~]/.test(shown), 1],
  ] as const;
  return marks.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}

const isBlank = (value: unknown): boolean =>
  value == null || value === '' || (Array.isArray(value) && value.length === 0);

/** Whether a value says all that another says. */
export function covers(name: string, full: unknown, part: unknown): boolean {
  if (name === 'BDAY' || name === 'ANNIVERSARY') {
    const [a, b] = [full, part].map((date) =>
      typeof date === 'string' && date.length > 10 ? date : dateKey(date as string),
    );
    return a === b || (b.startsWith('--') && /^\d{4}-/.test(a) && a.slice(4) === b.slice(1));
  }
  if (name === 'N' || name === 'ORG') {
    const own = full as Record<string, unknown>;
    return Object.entries(part as object).every(
      ([key, value]) => isBlank(value) || JSON.stringify(value) === JSON.stringify(own[key]),
    );
  }
  if (typeof full === 'string') return full === part;
  const [a, b] = [full as VCardMedia, part as VCardMedia];
  if (/^(?:PHOTO|LOGO|SOUND|KEY)$/.test(name)) {
    return a.value === b.value && a.uri === b.uri && (!b.mediaType || a.mediaType === b.mediaType);
  }
  return JSON.stringify(full) === JSON.stringify(part);
}

/** A value that did not get the field, as a line of its own. */
export function asProperty(
  { name, field, version }: { name: string; field: Field; version: VCard['version'] },
  value: unknown,
  extras: VCardExtras,
): VCardProperty | undefined {
  const written = field.write(value as never, version, name);
  if (!written) return undefined;
  const escape = (item: unknown): string =>
    escapeText(`${item ?? ''}`, written.isBare ? /\\/g : undefined);
  const raw = written.parts.map((part) => [part].flat().map(escape).join(',')).join(';');
  const text = unescapeText(raw);
  const given = Object.entries({ ...written.params, ...extras.params }).filter(([, each]) => each);
  return {
    name: otherName(name),
    value: text,
    ...(raw !== escapeText(text) && { raw }),
    ...(extras.group && { group: extras.group }),
    ...(given.length > 0 && { params: Object.fromEntries(given) as VCardExtras['params'] }),
  };
}
