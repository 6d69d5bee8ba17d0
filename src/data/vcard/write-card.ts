import { checkOneOf } from '../../core/checks/check.js';
import { isRecord } from '../../core/values/record.js';
import { fieldsByName } from './fields.js';
import type { FormatVCardOptions } from './format.js';
import { splitUnescaped, unescapeText } from './text.js';
import type { VCard, VCardEntry, VCardProperty, VCardUrl } from './types.js';
import { canStandAlone, checkName, quoteAll, refuse, writeLine } from './write-line.js';
import type { Style, Value } from './write-line.js';

const VERSIONS = ['2.1', '3.0', '4.0'];
const NEEDS_OBJECT = /^(N|PHOTO|GEO|LOGO|AGENT|ORG|SOUND|KEY)$/;
const NO_EXTRAS = {};

function listOf<Item>(key: string, list: Item[] | undefined): Item[] {
  if (list == null || (Array.isArray(list) && list.every(isRecord))) return list ?? [];
  refuse(`${key} must be a list of objects`, list);
}

/** Gives `item1`, `item2` and so on, leaving out the groups that the card has. */
function groupMaker(card: VCard): () => string {
  const taken = new Set<string>();
  const note = (line: Partial<VCardProperty> | null): void => {
    const written = line?.group ?? line?.name;
    if (written) taken.add(`${written}`.toLowerCase().split('.', 1)[0]);
  };
  for (const field of Object.values(card)) if (Array.isArray(field)) field.forEach(note);
  Object.values(card.extras ?? {}).forEach(note);
  let count = 0;
  return () => {
    while (taken.has(`item${++count}`));
    return `item${count}`;
  };
}

function customValue({ value, raw }: VCardProperty): Value {
  if (typeof raw !== 'string' || unescapeText(raw) !== value) return { parts: [value] };
  const parts = splitUnescaped(raw, ';').map((part) => splitUnescaped(part, ','));
  return { parts: parts.map((items) => items.map(unescapeText)), raw };
}

function writeEntry(
  name: string,
  value: Value,
  entry: VCardEntry & Partial<VCardUrl>,
  { style, newGroup }: { style: Style; newGroup: () => string },
): string {
  const { version } = style;
  const label = `${entry.label ?? entry.type ?? ''}`;
  const hasLabel = label !== '' && label.trim() !== '';
  const isInType = hasLabel && entry.samsungLabel && version === '2.1';
  const isNumbered = (hasLabel && !isInType) || (name === 'URL' && version === '3.0');
  const group = entry.group || (isNumbered ? newGroup() : undefined);
  const types = Array.isArray(entry.types) ? entry.types : entry.types == null ? [] : [entry.types];
  let TYPE = version === '4.0' ? types.filter((type) => !/^pref$/i.test(type)) : types;
  const PREF = TYPE.length < types.length ? '1' : undefined;
  if (isInType)
    TYPE = [...TYPE, `X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,${quoteAll(label)})`];
  const { parts, isBare, staleParam } = value;
  const typed = { parts, isBare, staleParam, params: { TYPE, PREF } };
  const line = writeLine(name, typed, { group, params: entry.params }, style);
  if (!hasLabel || isInType) return line;
  const labelText = entry.builtInLabel ? `_$!<${label}>!$_` : label;
  return (
    line + writeLine('X-ABLabel', { parts: [labelText], hasNoCharset: true }, { group }, style)
  );
}

function writeOddLines({ oddLines }: VCard, style: Style, isWrapped = false): string {
  if (oddLines == null) return '';
  if (!Array.isArray(oddLines)) refuse('oddLines must be a list', oddLines);
  const isKept = (line: string): boolean =>
    !isWrapped && typeof line === 'string' && canStandAlone(line);
  const wrap = (line: string): string =>
    writeLine('X-ODD-LINE', { parts: [line] }, NO_EXTRAS, style);
  return oddLines.map((line) => (isKept(line) ? `${line}\r\n` : wrap(line))).join('');
}

export function writeCard(card: VCard, options: FormatVCardOptions): string {
  if (!isRecord(card)) refuse('a card must be an object', card);
  const { version = card.version, charset, foldLines = true } = options;
  if (!VERSIONS.includes(version)) checkOneOf('formatVCard', { version }, VERSIONS);
  if (typeof card.formattedName !== 'string')
    refuse('formattedName must be text', card.formattedName);
  const style: Style = { version, charset, foldLines };
  let makeGroup: (() => string) | undefined;
  const context = { style, newGroup: () => (makeGroup ??= groupMaker(card))() };
  // Here an odd line cannot be taken for the rest of a picture.
  let text = `BEGIN:VCARD\r\nVERSION:${version}\r\n${writeOddLines(card, style, options.wrapOddLines)}`;

  fieldsByName().forEach(({ key, write, isRepeated }, name) => {
    const field = (card[key] ?? (name === 'N' ? {} : undefined)) as never;
    if (field !== undefined && isRepeated) {
      for (const entry of listOf<never>(key, field)) {
        text += writeEntry(name, write(entry, version, name)!, entry, context);
      }
    } else if (field !== undefined) {
      if (!isRecord(field) && NEEDS_OBJECT.test(name)) refuse(`${key} must be an object`, field);
      const value = write(field, version, name);
      if (value) text += writeLine(name, value, card.extras?.[name] ?? NO_EXTRAS, style);
    }
    if (name === 'URL' && card.url != null && !card.urls?.some(({ value }) => value === card.url)) {
      text += writeLine(name, { parts: [card.url], isBare: true }, NO_EXTRAS, style);
    }
  });
  for (const custom of listOf('customProperties', card.customProperties)) {
    const name = `${custom.name ?? ''}`.toUpperCase().replace('X-ABLABEL', 'X-ABLabel');
    checkName(name);
    text += writeLine(name, customValue(custom), custom, style);
  }
  return `${text}END:VCARD\r\n`;
}
