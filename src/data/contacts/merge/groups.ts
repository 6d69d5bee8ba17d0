import { append } from '../../../core/values/lists.js';
import type { VCard, VCardExtras, VCardProperty } from '../../vcard/types.js';

export const lineKey = ({ name, value, raw, params = {} }: VCardProperty): string =>
  JSON.stringify([name.toUpperCase(), raw ?? value, Object.entries(params).sort()]);

/** Every card numbers its groups from `item1`, so those of one card get names that no other has. */
export class GroupNames {
  private readonly taken = new Set<string>();
  /** The groups that have only unknown properties, such as a date and its label, by their content. */
  private readonly byContent = new Map<string, string>();
  private renamed = new Map<string, string>();
  private count = 0;

  startCard(card: VCard): void {
    this.renamed = new Map();
    const lines = new Map<string, string[]>();
    for (const line of card.customProperties ?? []) {
      if (line.group) append(lines, line.group.toLowerCase(), lineKey(line));
    }
    if (lines.size === 0) return;
    const fields = Object.values({ ...card, customProperties: [] }).flat();
    for (const entry of [...fields, ...Object.values(card.extras ?? {})]) {
      lines.delete((entry as VCardExtras | undefined)?.group?.toLowerCase() ?? '');
    }
    for (const [group, keys] of lines) {
      const content = keys.sort().join();
      const same = this.byContent.get(content);
      if (same) this.renamed.set(group, same);
      else this.byContent.set(content, this.nameOf(group));
    }
  }

  /** The name in the merged card of one of the current card's groups. */
  nameOf(group: string): string {
    const key = group.toLowerCase();
    let name = this.renamed.get(key);
    if (name) return name;
    for (name = group; this.taken.has(name.toLowerCase());) name = `item${++this.count}`;
    this.taken.add(name.toLowerCase());
    this.renamed.set(key, name);
    return name;
  }

  /** Makes a group of the current card a part of one that is there, if it has no other name yet. */
  tryJoin(group: string | undefined, target: string | undefined): boolean {
    if (!group || !target) return true;
    const key = group.toLowerCase();
    if (!this.renamed.has(key)) this.renamed.set(key, target);
    return this.renamed.get(key) === target;
  }

  /** A line with its group's new name. */
  place<Line extends VCardExtras>(line: Line): Line {
    return line.group ? { ...line, group: this.nameOf(line.group) } : line;
  }
}
