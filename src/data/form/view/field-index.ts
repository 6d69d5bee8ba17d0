// The fields that a search can find: those of the document, and those that could be added to it.
import { isFilled, subjectOf, type Part } from '../parts.js';
import type { Translator } from '../translations.js';
import type { Layout } from './layout.js';

export interface Entry {
  readonly part: Part;
  readonly label: string;
  /** The labels of the sections around it. */
  readonly trail: readonly string[];
  /** What must be done for it to be there: items to add, and branches to choose. */
  readonly steps: readonly (() => void)[];
  /** How many sections on the way are not in the document yet. */
  readonly distance: number;
}

// A schema may be endless. What is near the document's own content is listed first.
const MOST_ENTRIES = 6000;
const FARTHEST = 6;
const MOST_RESULTS = 12;

const folded = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

export class FieldIndex {
  private readonly entries: Entry[] = [];
  /** The sections that are still to be looked into, by their distance. */
  private readonly waiting: Entry[][] = [[]];

  constructor(
    parts: readonly Part[],
    private readonly words: Translator,
    private readonly layout: Layout,
  ) {
    for (const part of parts) this.visit(part, { trail: [], steps: [], distance: 0 });
    for (const sections of this.waiting) {
      for (const { part, label, trail, steps, distance } of sections) {
        if (this.entries.length > MOST_ENTRIES) return;
        if (part.kind === 'section')
          for (const each of part.parts())
            this.visit(each, { trail: [...trail, label], steps, distance });
      }
    }
  }

  /** The entries that have every word in their trail, and one in their own name. */
  find(query: string): Entry[] {
    const terms = folded(query).split(/\s+/).filter(Boolean);
    const scored = this.entries.flatMap((entry) => {
      const own = folded(`${entry.label} ${entry.part.name}`);
      if (!terms.some((term) => own.includes(term))) return [];
      const trail = folded(entry.trail.join(' '));
      if (!terms.every((term) => own.includes(term) || trail.includes(term))) return [];
      const unasked = folded(entry.label.replace(/(?<=[a-z])(?=[A-Z])/g, ' '))
        .split(' ')
        .filter((word) => !terms.some((term) => word.startsWith(term)));
      return { entry, cost: entry.distance * 2 + entry.trail.length / 2 + unasked.length };
    });
    return scored
      .sort((a, b) => a.cost - b.cost)
      .slice(0, MOST_RESULTS)
      .map(({ entry }) => entry);
  }

  private visit(
    part: Part,
    way: Pick<Entry, 'trail' | 'steps' | 'distance'>,
    label = this.words.label(part),
  ): void {
    const after = (step: () => void) => ({ ...way, steps: [...way.steps, step] });
    if (part.kind === 'menu') {
      for (const repeat of part.repeats) this.visit(repeat, way);
    } else if (part.kind === 'choice') {
      for (const each of part.parts()) this.visit(each, way, part.subject ? label : undefined);
      // Another branch would take the place of what has been typed.
      if (part.isReadOnly || part.about || !part.preview || part.parts().some(isFilled)) return;
      for (const index of part.options.keys()) {
        if (index !== part.selected())
          for (const each of part.preview(index))
            this.visit(
              each,
              after(() => part.select(index)),
            );
      }
    } else if (part.kind === 'repeat') {
      const count = part.count();
      const { from, to } = this.layout.pageOf(part.path, count);
      for (let index = from; index < Math.min(to, count); index++) {
        const item = part.item(index);
        const name = count > 1 ? this.words.text('item', { label, number: index + 1 }) : label;
        if (index === from || this.layout.isOpen(subjectOf(item))) this.visit(item, way, name);
      }
      if (count > 0 || part.isReadOnly) return;
      if (part.preview)
        this.visit(
          part.preview(),
          after(() => part.add()),
          label,
        );
      else this.entries.push({ ...way, part, label });
    } else this.add({ ...way, part, label });
  }

  private add(entry: Entry): void {
    const { part, label, trail } = entry;
    this.entries.push(entry);
    if (part.kind === 'row')
      for (const input of part.inputs.slice(1))
        this.visit(input, { ...entry, trail: [...trail, label], distance: entry.distance + 1 });
    if (part.kind !== 'section') return;
    const distance =
      entry.distance +
      (entry.distance === 0 &&
      entry.steps.length === 0 &&
      trail.length < 12 &&
      (part.isRequired || part.isFilled())
        ? 0
        : 1);
    if (distance <= FARTHEST) (this.waiting[distance] ??= []).push({ ...entry, distance });
  }
}
