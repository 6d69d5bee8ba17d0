import { getOwn } from '../../../core/values/record.js';
import { foldLatin } from '../../../text/cluster/fold.js';
import { ADDRESS_PARTS, joinName } from '../../vcard/text.js';
import type { VCard, VCardAddress, VCardEntry, VCardProperty } from '../../vcard/types.js';
import { wordsOf } from '../clues/person-name.js';
import { keyOf, type Column } from './columns.js';
import { NO_DATE } from './dates.js';

/** What Google puts between the values of one cell. */
const SEVERAL = ':::';

const valuesOf = (text: string, separator = SEVERAL): string[] =>
  text.split(separator).map((value) => value.trim());

const TYPES: Readonly<Record<string, string>> = {
  home: 'home',
  privat: 'home',
  work: 'work',
  business: 'work',
  geschaftlich: 'work',
  mobile: 'cell',
  mobil: 'cell',
  cell: 'cell',
  fax: 'fax',
  pager: 'pager',
  car: 'car',
  isdn: 'isdn',
  primary: 'pref',
  other: 'other',
};

/** What Outlook writes in every row, for fields that nobody has filled. */
const UNFILLED =
  /^(?:(?:gender|geschlecht)=(?:unspecified|keineangabe)|(?:priority|sensitivity|prioritat|vertraulichkeit)=normal|private?=(?:false|aus|falsch)|email.*type?=smtp)$/;

/** The cells of one phone, address or the like, by part. */
type Slot = Record<string, string> & { target: string };

/** Types, if a label has only words for them, and otherwise the label. Google's star marks the first choice. */
function labelled(written: string): VCardEntry {
  const label = written.replace(/^\*\s*/, '');
  const words = wordsOf(label).map((word) => getOwn(TYPES, word));
  const areTypes = words.every((word) => word !== undefined);
  const types = [...(areTypes ? (words as string[]) : []), ...(label === written ? [] : ['pref'])];
  return { ...(types.length > 0 && { types }), ...(!areTypes && { label }) };
}

/** Makes a card from the cells of a row. No cell is dropped, but for those that say nothing. */
export class RowCard {
  private readonly card: VCard = { version: '3.0', formattedName: '', name: {} };
  private readonly slots = new Map<string, Slot>();
  private readonly others: VCardProperty[] = [];
  private readonly filled = new Set<string>();
  private readonly displayNames: [name: string, text: string][] = [];
  private groupCount = 0;

  constructor(private readonly dateOf: (text: string) => string) {}

  add(name: string, column: Column | undefined, text: string): void {
    if (
      text === '' ||
      (text.length < 20 && (NO_DATE.test(text) || UNFILLED.test(`${keyOf(name)}=${keyOf(text)}`)))
    )
      return;
    if (column?.slot) {
      const { target, slot: key, part = '', label = '' } = column;
      const slot = this.slots.get(key) ?? { target, label };
      slot[part] = part !== 'label' && slot[part] ? `${slot[part]}\n${text}` : text;
      this.slots.set(key, slot);
    } else if (column && !this.filled.has(column.target)) {
      this.filled.add(column.target);
      this.addField(column.target, text);
    } else if (/^email\d?(?:display|angezeigter)name$/.test(keyOf(name))) {
      this.displayNames.push([name, text]);
    } else {
      this.addUnknown(name, text);
    }
  }

  finish(): VCard {
    const { card, others } = this;
    for (const slot of this.slots.values()) {
      const lists = Object.entries(slot).map(([part, text]) => [part, valuesOf(text)] as const);
      for (let i = 0; i < Math.max(...lists.map(([, values]) => values.length)); i++) {
        const cellOf = (part: string, values: string[]): string =>
          values[i] ?? (part === 'label' ? values[0].replace('* ', '') : '');
        this.addSlot({
          ...Object.fromEntries(lists.map(([part, values]) => [part, cellOf(part, values)])),
          target: slot.target,
        });
      }
    }
    card.formattedName ||= joinName(card.name) || (card.organization?.name ?? '');
    // Outlook makes these of the name and the address.
    const known = new Set(
      wordsOf([card.formattedName, ...(card.emails ?? []).map(({ value }) => value)].join(' ')),
    );
    for (const [name, text] of this.displayNames) {
      if (!wordsOf(text).every((word) => known.has(word))) this.addUnknown(name, text);
    }
    if (others.length > 0) card.customProperties = others;
    return card;
  }

  private addField(target: string, text: string): void {
    const { card } = this;
    switch (target) {
      case 'givenName':
      case 'familyName':
        card.name[target] = text;
        break;
      case 'additionalNames':
      case 'honorificPrefixes':
      case 'honorificSuffixes':
        card.name[target] = [text];
        break;
      case 'nickname':
        card.nickname = valuesOf(text);
        break;
      case 'firm':
      case 'unit':
        card.organization = {
          ...card.organization,
          ...(target === 'firm' ? { name: text } : { units: [text] }),
        };
        break;
      case 'birthday':
      case 'anniversary':
        card[target] = this.dateOf(text);
        break;
      case 'photo':
        card.photo = { uri: text };
        break;
      case 'categories':
        this.addCategories(text);
        break;
      case 'formattedName':
      case 'title':
      case 'role':
      case 'note':
      case 'sortString':
        card[target] = text;
        break;
      default:
        this.others.push({ name: target, value: text });
    }
  }

  private addCategories(text: string): void {
    // Google puts every contact in a group of this name.
    const names = valuesOf(text, text.includes(SEVERAL) ? SEVERAL : ';').filter(
      (name) => !/^(?:\* my ?contacts|)$/i.test(name),
    );
    if (names.length > 0) this.card.categories = names.map((name) => name.replace(/^\* /, ''));
  }

  private addUnknown(column: string, value: string): void {
    const words = foldLatin(column)
      .replaceAll("'", '')
      .match(/[a-z\d]+/g) ?? ['field'];
    const isSpelt = /^[\w' /-]+$/.test(column);
    const name = `X-${words.join('-').toUpperCase()}`;
    this.others.push({ name, value, ...(!isSpelt && { params: { 'X-COLUMN': column } }) });
  }

  private addSlot({ target, label, value, ...parts }: Slot): void {
    const { card } = this;
    if (target === 'addresses') return this.addAddress(parts, labelled(label));
    if (!value) return;
    if (target === 'phones' || target === 'emails') {
      (card[target] ??= []).push({ value, ...labelled(label) });
    } else if (target === 'urls') {
      const { label: type, ...rest } = labelled(label);
      (card.urls ??= []).push({ value, ...rest, ...(type && { type }) });
    } else if (target === 'X-ABDATE' && /^anniversary$/i.test(label) && !card.anniversary) {
      card.anniversary = this.dateOf(value);
    } else {
      const group = label ? { group: `item${++this.groupCount}` } : {};
      this.others.push({
        name: target,
        value: target === 'X-ABDATE' ? this.dateOf(value) : value,
        ...group,
      });
      if (label) this.others.push({ name: 'X-ABLABEL', value: label, ...group });
    }
  }

  private addAddress(parts: Record<string, string>, entry: VCardEntry): void {
    const { formatted = '' } = parts;
    const address: VCardAddress = {};
    for (const key of ADDRESS_PARTS) if (parts[key]) address[key] = parts[key];
    const known = new Set(wordsOf(Object.values(address).join(' ')));
    if (Object.keys(address).length === 0) {
      if (!formatted) return;
      address.street = formatted;
    } else if (!wordsOf(formatted).every((word) => known.has(word))) {
      (this.card.labels ??= []).push({ value: formatted, ...entry });
    }
    (this.card.addresses ??= []).push({ ...address, ...entry });
  }
}
