import type { PersonName } from '../clues/person-name.js';

/** A small book says little of how common a name is, so it counts as if it had so many more cards. */
const IMAGINED_CARDS = 300;
const USUAL_SHARE = { given: 0.004, family: 0.001 };

type Part = keyof typeof USUAL_SHARE;

/** How common the names of a book are. */
export class Census {
  size = 0;
  private readonly counts = { given: new Map<string, number>(), family: new Map<string, number>() };

  add(name: PersonName): void {
    this.size++;
    this.counts.given.set(name.given, this.count('given', name.given) + 1);
    this.counts.family.set(name.family, this.count('family', name.family) + 1);
  }

  count(part: Part, word: string): number {
    return this.counts[part].get(word) ?? 0;
  }

  /** The chance that a stranger has a name. The two cards that are being compared do not count. */
  share(part: Part, word: string): number {
    const others = Math.max(0, this.count(part, word) - 2);
    return (others + USUAL_SHARE[part] * IMAGINED_CARDS) / (this.size + IMAGINED_CARDS);
  }

  /** Whether two spellings are each too common for one to be a slip for the other. */
  areBothCommon(part: Part, a: string, b: string): boolean {
    const counts = [this.count(part, a), this.count(part, b)];
    return Math.min(...counts) > Math.max(3, Math.max(...counts) / 20);
  }
}
