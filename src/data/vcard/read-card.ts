import { showValue } from '../../core/checks/check.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { decodeBytes } from '../../text/encoding/decoders.js';
import type { Head, HeadParser, LogicalLine } from './content-line.js';
import { invalidVCard } from './errors.js';
import { BASE64, Property, type CardContext } from './property.js';
import { addTypes, readMedia, readUnknown } from './read-values.js';
import { asUtf8, bytesOf } from './source.js';
import { joinName, trim } from './text.js';
import type { VCard, VCardEntry, VCardProperty } from './types.js';

/** What all the cards of a book are read with. */
export interface BookContext extends Omit<CardContext, 'version'> {
  readonly heads: HeadParser;
  readonly allFields: boolean;
}

export const textOf = ({ text, isBytes }: LogicalLine, encoding: string): string =>
  isBytes ? (asUtf8(text) ?? decodeBytes(bytesOf(text), encoding).text) : text;

/** False for the `ORG:;` and `PHOTO:` that programs write for a blank field. */
const hasContent = (value: object): boolean =>
  Object.keys(value).some((key) => key !== 'mediaType');

/** Makes one card from its lines, the first and last of which are its BEGIN and END. */
export class CardReader {
  private readonly card: VCard = { version: '3.0', formattedName: '', name: {} };
  private readonly heads: (Head | undefined)[] = [undefined];
  private readonly others: VCardProperty[] = [];
  private readonly odd: LogicalLine[] = [];
  private extras: VCard['extras'];
  /** The latest entry of each group that has no label yet, with the key that its label would have. */
  private unlabelled: Map<string | undefined, [VCardEntry, 'type' | 'label']> | undefined;
  private hasFormattedName = false;
  private hasName = false;

  constructor(
    private readonly lines: readonly LogicalLine[],
    private readonly book: BookContext,
  ) {}

  read(): VCard {
    const { card, lines, heads, book } = this;
    for (let i = 1; i < lines.length - 1; i++) {
      try {
        heads.push(book.heads.parse(lines[i]));
      } catch (error) {
        heads.push(undefined);
        this.setAside(lines[i], error);
      }
    }
    card.version = this.findVersion();
    const context = { version: card.version, encoding: book.encoding, faults: book.faults };
    for (let i = 1; i < heads.length; i++) {
      const head = heads[i];
      try {
        if (head && head.name !== 'VERSION') this.add(new Property(lines[i], head, context), head);
      } catch (error) {
        this.setAside(lines[i], error);
      }
    }
    return this.finish();
  }

  private setAside(line: LogicalLine, error: unknown): void {
    if (!this.book.faults || !(error instanceof SundryError)) throw error;
    this.book.faults.push(error);
    this.odd.push(line);
  }

  private findVersion(): VCard['version'] {
    const index = this.heads.findIndex((head) => head?.name === 'VERSION');
    if (index < 0) return '3.0';
    const { text, line } = this.lines[index];
    const version = text.slice(this.heads[index]!.length).trim();
    if (version === '3.0' || version === '3') return '3.0';
    if (version === '4.0' || version === '4') return '4.0';
    if (version === '2.1') return '2.1';
    const whole = this.lines.map((each) => textOf(each, this.book.encoding)).join('\n');
    throw invalidVCard(line, `VERSION must be 2.1, 3.0 or 4.0, got ${showValue(version)}`, whole);
  }

  private isFilled(key: keyof VCard): boolean {
    if (key === 'formattedName') return this.hasFormattedName;
    return key === 'name' ? this.hasName : this.card[key] !== undefined;
  }

  private add(property: Property, { name, group, field }: Head): void {
    if (!field || (field.isOptIn && !this.book.allFields)) return this.addOther(property);
    const { key, read, isRepeated } = field;
    if (!isRepeated && this.isFilled(key)) return this.addOther(property);
    if (read !== readMedia && property.has(BASE64)) property.decodeBase64();
    const value = read(property);
    if (value === undefined) return this.addOther(property);

    const card = this.card as Record<keyof VCard, unknown>;
    if (isRepeated) {
      const entry = value as VCardEntry;
      const labelKey = name === 'URL' ? 'type' : 'label';
      addTypes(entry, property, labelKey);
      ((card[key] ??= []) as VCardEntry[]).push(property.addExtras(entry));
      if (group && !entry.samsungLabel)
        (this.unlabelled ??= new Map()).set(group.toLowerCase(), [entry, labelKey]);
    } else if (typeof value === 'string' || name === 'N' || hasContent(value as object)) {
      card[key] = value;
      this.hasFormattedName ||= name === 'FN';
      this.hasName ||= name === 'N';
      if (group || property.params.all.size > 0)
        (this.extras ??= {})[name] = property.addExtras({});
    }
  }

  private addOther(property: Property): void {
    const other = property.addExtras(readUnknown(property));
    if (!this.attachLabel(other)) this.others.push(other);
  }

  /** Moves an `X-ABLabel` onto the entry of its group, and says whether there was one. */
  private attachLabel({ name, group, params, value }: VCardProperty): boolean {
    const found = name === 'X-ABLABEL' && !params && this.unlabelled?.get(group?.toLowerCase());
    if (!found) return false;
    const builtIn = /^_\$!<(.+)>!\$_$/.exec(trim(value));
    const label = builtIn?.[1] ?? trim(value);
    if (!label.trim()) return false;
    this.unlabelled!.delete(group?.toLowerCase());
    const [entry, key] = found;
    (entry as Record<string, unknown>)[key] = label;
    if (builtIn) entry.builtInLabel = true;
    return true;
  }

  /** The writer numbers every web address, so a number that ties it to no other line says nothing. */
  private dropUrlGroups(urls: NonNullable<VCard['urls']>): void {
    const sizes = new Map<string, number>();
    for (const head of this.heads) {
      const group = head?.group?.toLowerCase();
      if (group) sizes.set(group, (sizes.get(group) ?? 0) + 1);
    }
    for (const url of urls) {
      const group = url.group?.toLowerCase() ?? '';
      if (/^item\d+$/.test(group) && sizes.get(group) === (url.type ? 2 : 1)) delete url.group;
    }
  }

  private finish(): VCard {
    const { card, extras, odd } = this;
    if (!this.hasFormattedName) card.formattedName = joinName(card.name);
    const others = this.others.filter((other) => !this.attachLabel(other));
    if (others.length > 0) card.customProperties = others;
    if (extras) card.extras = extras;
    if (odd.length > 0) {
      card.oddLines = odd
        .sort((a, b) => a.line - b.line)
        .map((line) => textOf(line, this.book.encoding));
    }
    if (card.urls?.some(({ group }) => group)) this.dropUrlGroups(card.urls);
    return card;
  }
}
