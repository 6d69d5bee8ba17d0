import { checkOneOf } from '../../core/checks/check.js';
import { isRecord } from '../../core/values/record.js';
import { fieldsByName } from './fields.js';
import { splitUnescaped, unescapeText } from './text.js';
import type { VCard, VCardEntry, VCardExtras, VCardProperty, VCardUrl } from './types.js';
import { refuse, writeLine, type Style, type Value } from './write-line.js';

/** Options for {@link formatVCard}. */
export interface FormatVCardOptions {
  /** The version to write. By default it is the card's own. */
  readonly version?: VCard['version'];
  /** `false` keeps each property on one line, for importers that misread folds. @defaultValue true */
  readonly foldLines?: boolean;
  /** In version 3.0, a CHARSET to declare on text for old readers. It does not change the text. */
  readonly charset?: 'UTF-8' | 'ISO-8859-1' | 'US-ASCII';
}

function listOf<Item>(key: string, list: Item[] | undefined): Item[] {
  if (list == null || (Array.isArray(list) && list.every(isRecord))) return list ?? [];
  refuse(`${key} must be a list of objects`, list);
}

/** Gives `item1`, `item2` and so on, leaving out the groups that the card has. */
function groupMaker(card: VCard): () => string {
  const lines = [...Object.values(card), ...Object.values(card.extras ?? {})].flat();
  const taken = new Set(
    lines.map((line: Partial<VCardProperty> | null) => {
      return `${line?.group ?? line?.name}`.toLowerCase().split('.')[0];
    }),
  );
  let count = 0;
  return () => {
    while (taken.has(`item${++count}`));
    return `item${count}`;
  };
}

function customValue({ value, raw }: VCardProperty): Value {
  if (typeof raw !== 'string' || unescapeText(raw) !== value) return { parts: [value] };
  const parts = splitUnescaped(raw, ';').map((part) => splitUnescaped(part, ','));
  return { parts: parts.map((items) => items.map(unescapeText)) };
}

function formatCard(card: VCard, options: FormatVCardOptions): string {
  if (!isRecord(card)) refuse('a card must be an object', card);
  const { version = card.version, charset, foldLines = true } = options;
  checkOneOf('formatVCard', { version }, ['2.1', '3.0', '4.0']);
  if (typeof card.formattedName !== 'string')
    refuse('formattedName must be text', card.formattedName);
  const style: Style = { version, charset, foldLines };
  const newGroup = groupMaker(card);
  let text = `BEGIN:VCARD\r\nVERSION:${version}\r\n`;

  function add(name: string, value: Value | undefined, extras: VCardExtras = {}): void {
    if (value) text += writeLine(name, value, extras, style);
  }

  function addEntry(name: string, value: Value, entry: VCardEntry & Partial<VCardUrl>): void {
    const label = `${entry.label ?? entry.type ?? ''}`;
    const hasLabel = label.trim() !== '';
    const isNumbered = hasLabel || (name === 'URL' && version === '3.0');
    const group = entry.group || (isNumbered ? newGroup() : undefined);
    const types = [entry.types ?? []].flat();
    const TYPE = types.filter((type) => version !== '4.0' || !/^pref$/i.test(type));
    const PREF = TYPE.length < types.length ? '1' : undefined;
    add(name, { ...value, params: { TYPE, PREF } }, { group, params: entry.params });
    const parts = [entry.builtInLabel ? `_$!<${label}>!$_` : label];
    if (hasLabel) add('X-ABLabel', { parts, hasNoCharset: true }, { group });
  }

  for (const [name, [key, , write, isRepeated]] of fieldsByName()) {
    const field = (card[key] ?? (name === 'N' ? {} : undefined)) as never;
    if (isRepeated) {
      for (const entry of listOf<never>(key, field))
        addEntry(name, write(entry, version, name)!, entry);
    } else if (field !== undefined) {
      const needsObject = /^(N|PHOTO|GEO|LOGO|AGENT|ORG|SOUND|KEY)$/.test(name);
      if (needsObject && !isRecord(field)) refuse(`${key} must be an object`, field);
      add(name, write(field, version, name), card.extras?.[name]);
    }
    if (name === 'URL' && card.url != null && !card.urls?.some(({ value }) => value === card.url)) {
      add(name, { parts: [card.url], isBare: true });
    }
  }
  for (const custom of listOf('customProperties', card.customProperties)) {
    const name = `${custom.name ?? ''}`.toUpperCase().replace('X-ABLABEL', 'X-ABLabel');
    add(name, customValue(custom), custom);
  }
  return `${text}END:VCARD\r\n`;
}

/**
 * Writes a card, or a whole book, with CRLF line ends. No value can add a line of its own.
 *
 * @example
 * ```ts
 * formatVCard({ version: '3.0', formattedName: 'Ada Lovelace', name: { givenName: 'Ada' } });
 * ```
 */
export function formatVCard(
  card: VCard | readonly VCard[],
  options: FormatVCardOptions = {},
): string {
  const { charset = 'UTF-8' } = options;
  checkOneOf('formatVCard', { charset }, ['UTF-8', 'ISO-8859-1', 'US-ASCII']);
  return [card]
    .flat()
    .map((each) => formatCard(each, options))
    .join('');
}
