import { showValue } from '../../core/checks/check.js';
import type { SundryError } from '../../core/errors/sundry-error.js';
import type { ContentLine } from './content-line.js';
import { invalidVCard, tryLine } from './errors.js';
import { fieldsByName } from './fields.js';
import { Property, type Decoding } from './property.js';
import { readTypes, readUnknown, withoutBlanks } from './read-values.js';
import { trim } from './text.js';
import type { VCard, VCardEntry, VCardName, VCardProperty } from './types.js';

/** The latest entry of each group that has no label yet, with the key that its label would have. */
type Unlabelled = Map<string | undefined, [VCardEntry, 'type' | 'label']>;

function versionOf(lines: readonly ContentLine[]): VCard['version'] {
  const line = lines.find(({ name }) => name === 'VERSION');
  if (!line) return '3.0';
  const version = line.value.trim().replace(/^[34]$/, '$&.0');
  if (version === '2.1' || version === '3.0' || version === '4.0') return version;
  throw invalidVCard(line.line, `VERSION must be 2.1, 3.0 or 4.0, got ${showValue(version)}`);
}

function joinName(name: VCardName): string {
  const { honorificPrefixes, givenName, additionalNames, familyName, honorificSuffixes } = name;
  const parts = [honorificPrefixes, givenName, additionalNames, familyName, honorificSuffixes];
  return parts.flat().filter(Boolean).join(' ');
}

/** Moves an `X-ABLabel` onto the entry of its group, and says whether there was one. */
function attachLabel({ name, group, params, value }: VCardProperty, entries: Unlabelled): boolean {
  const found = name === 'X-ABLABEL' && !params && entries.get(group?.toLowerCase());
  const builtIn = /^_\$!<(.+)>!\$_$/.exec(trim(value));
  const label = builtIn?.[1] ?? trim(value);
  if (!found || !label.trim()) return false;
  entries.delete(group?.toLowerCase());
  Object.assign(found[0], { [found[1]]: label }, builtIn && { builtInLabel: true });
  return true;
}

/** The writer numbers every web address, so a number that ties it to no other line says nothing. */
function dropUrlGroups({ urls = [] }: VCard, lines: readonly ContentLine[]): void {
  const sizes = new Map<string | undefined, number>();
  for (const line of lines) {
    const group = line.group?.toLowerCase();
    sizes.set(group, (sizes.get(group) ?? 0) + 1);
  }
  for (const url of urls) {
    const group = url.group?.toLowerCase() ?? '';
    if (/^item\d+$/.test(group) && sizes.get(group) === (url.type ? 2 : 1)) delete url.group;
  }
}

/** Makes a card from the lines between its BEGIN and END. Odd lines go to `faults`, if given. */
export function readCard(
  lines: readonly ContentLine[],
  decoding: Decoding,
  faults?: SundryError[],
): VCard {
  const version = versionOf(lines);
  const fields: Partial<Record<keyof VCard, unknown>> = {};
  const extras: NonNullable<VCard['extras']> = {};
  const others: VCardProperty[] = [];
  const unlabelled: Unlabelled = new Map();

  function readLine(line: ContentLine): void {
    const { name, group } = line;
    if (name === 'VERSION') return;
    const property = new Property(line, version, decoding);
    const [key, read, , isRepeated] = fieldsByName().get(name) ?? [];
    const value = key && (isRepeated || !(key in fields)) ? read!(property) : undefined;
    if (isRepeated) {
      const types = withoutBlanks({ types: readTypes(property) });
      const entry = { ...(value as object), ...types, ...property.extras() };
      ((fields[key!] ??= []) as VCardEntry[]).push(entry);
      if (group) unlabelled.set(group.toLowerCase(), [entry, name === 'URL' ? 'type' : 'label']);
    } else if (value === undefined) {
      const other = { name, ...readUnknown(property), ...property.extras() };
      if (!attachLabel(other, unlabelled)) others.push(other);
    } else if (typeof value === 'string' || name === 'N' || hasContent(value as object)) {
      fields[key!] = value;
      const rest = property.extras();
      if (rest.group ?? rest.params) extras[name] = rest;
    }
  }

  for (const line of lines) tryLine(faults, () => readLine(line));

  const name = (fields.name ?? {}) as VCardName;
  const card = { version, formattedName: joinName(name), name, ...fields } as VCard;
  const customProperties = others.filter((other) => !attachLabel(other, unlabelled));
  if (customProperties.length > 0) card.customProperties = customProperties;
  if (Object.keys(extras).length > 0) card.extras = extras;
  if (card.urls) dropUrlGroups(card, lines);
  return card;
}

/** False for the `ORG:;` and `PHOTO:` that programs write for a blank field. */
const hasContent = (value: object): boolean =>
  Object.keys(value).some((key) => key !== 'mediaType');
