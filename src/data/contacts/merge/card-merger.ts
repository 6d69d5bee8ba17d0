import type { CountryCode } from 'libphonenumber-js/min';
import { append } from '../../../core/values/lists.js';
import { setOwn } from '../../../core/values/record.js';
import { fieldsByName, type Field } from '../../vcard/fields.js';
import type { VCard, VCardExtras, VCardProperty } from '../../vcard/types.js';
import { joinEntries, joinParams, roughKey, type Entry } from './entries.js';
import { GroupNames, lineKey } from './groups.js';
import { asProperty, covers, otherName } from './singles.js';

/** A value of a field that holds one, with its line's group and parameters. */
interface Single {
  value: unknown;
  extras: VCardExtras;
}

const NOT_FIELDS = /^(?:version|url|customProperties|extras|oddLines)$/;

/** Both notes, or both lists. Undefined for a field whose values cannot be joined. */
function joinValues(name: string, kept: unknown, added: unknown): unknown {
  if (name === 'NICKNAME' || name === 'CATEGORIES') return [...new Set([kept, added].flat())];
  if (name !== 'NOTE') return undefined;
  const [a, b] = [`${kept}`, `${added}`];
  const has = (whole: string, part: string): boolean => `\n${whole}\n`.includes(`\n${part}\n`);
  return has(a, b) ? a : has(b, a) ? b : `${a}\n\n${b}`;
}

/** Gathers the values of cards. Where a field holds one value, that of the earliest card stays. */
export class CardMerger {
  private readonly groups = new GroupNames();
  private readonly entries = new Map<string, Entry[]>();
  /** Where in their lists the entries with each rough key are. */
  private readonly places = new Map<string, number[]>();
  private readonly singles = new Map<string, Single[]>();
  private readonly others = new Map<string, VCardProperty>();
  private readonly oddLines = new Set<string>();
  /** What a program has put on its cards besides their fields. */
  private readonly strangers: Record<string, unknown> = {};

  constructor(private readonly region: CountryCode | undefined) {}

  add(card: VCard): void {
    this.groups.startCard(card);
    const keys = new Set<string>();
    for (const [name, { key, isRepeated }] of fieldsByName()) {
      keys.add(key);
      const value = card[key];
      if (isRepeated) for (const entry of (value ?? []) as Entry[]) this.addEntry(name, entry);
      else if (value != null && value !== '')
        this.addSingle(name, { value, extras: card.extras?.[name] ?? {} });
    }
    if (card.url) this.addEntry('URL', { value: card.url });
    for (const line of card.customProperties ?? []) this.addOther(this.groups.place(line));
    for (const line of card.oddLines ?? []) this.oddLines.add(line);
    for (const [key, value] of Object.entries(card)) {
      if (!keys.has(key) && !NOT_FIELDS.test(key) && !Object.hasOwn(this.strangers, key))
        setOwn(this.strangers, key, value);
    }
  }

  result(version: VCard['version']): VCard {
    const fields: Record<string, unknown> = { version, formattedName: '', name: {} };
    const extras: Record<string, VCardExtras> = {};
    for (const [name, field] of fieldsByName()) {
      if (this.entries.has(name)) fields[field.key] = this.entries.get(name);
      const [kept, ...rest] = this.singles.get(name) ?? [];
      if (!kept) continue;
      fields[field.key] = kept.value;
      if (kept.extras.group ?? kept.extras.params) extras[name] = kept.extras;
      for (const single of rest) this.addDisplaced({ name, field, version }, single);
    }
    const card = structuredClone(fields) as unknown as VCard;
    if (this.others.size > 0) card.customProperties = structuredClone([...this.others.values()]);
    if (Object.keys(extras).length > 0) card.extras = structuredClone(extras);
    if (this.oddLines.size > 0) card.oddLines = [...this.oddLines];
    return { ...card, ...this.strangers };
  }

  private addEntry(property: string, entry: Entry): void {
    const list = this.entries.get(property) ?? [];
    this.entries.set(property, list);
    const key = roughKey(property, entry);
    for (const i of this.places.get(key) ?? []) {
      const kept = list[i];
      const joined = joinEntries([kept, entry], { property, region: this.region });
      if (!joined || !this.groups.tryJoin(entry.group, kept.group)) continue;
      list[i] = kept.group ? joined : this.groups.place(joined);
      return;
    }
    append(this.places, key, list.push(this.groups.place(entry)) - 1);
  }

  private addSingle(name: string, { value, extras }: Single): void {
    const list = this.singles.get(name) ?? [];
    this.singles.set(name, list);
    for (const kept of list) {
      const fuller = covers(name, kept.value, value)
        ? kept.value
        : covers(name, value, kept.value)
          ? value
          : undefined;
      const joined = fuller ?? joinValues(name, kept.value, value);
      const params = joinParams(kept.extras.params, extras.params);
      if (joined === undefined || !params || !this.groups.tryJoin(extras.group, kept.extras.group))
        continue;
      kept.value = joined;
      kept.extras = {
        ...this.groups.place(extras),
        ...kept.extras,
        ...(extras.params && { params }),
      };
      return;
    }
    list.push({ value, extras: this.groups.place(extras) });
  }

  private addDisplaced(
    place: { name: string; field: Field; version: VCard['version'] },
    { value, extras }: Single,
  ): void {
    const property = asProperty(place, value, extras);
    if (property) this.addOther(property);
  }

  private addOther(line: VCardProperty): void {
    const keyOf = (each: VCardProperty): string =>
      `${each.group?.toLowerCase() ?? ''}.${lineKey(each)}`;
    if (this.others.has(keyOf(line))) return;
    const name = otherName(line.name);
    const isSecond =
      name !== line.name && [...this.others.values()].some((each) => each.name === line.name);
    const kept = isSecond ? { ...line, name } : line;
    this.others.set(keyOf(kept), kept);
  }
}
