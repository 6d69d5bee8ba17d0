import { append } from '../../../core/values/lists.js';
import type { FormError } from '../../xsd/fault.js';
import type { Source } from '../parts.js';
import type { Translator } from '../translations.js';
import { button, h, lineage } from './dom.js';

/** What the text of a field could be changed to. */
export interface Offer {
  /** The text has several meanings, and is wrong only in that. */
  readonly isQuestion: boolean;
  readonly answers: readonly { readonly value: string; apply(): void }[];
}

/** A drawn part, as a place for errors. */
export interface Slot {
  readonly label: string;
  readonly messages: HTMLElement;
  readonly control?: HTMLElement;
  offer?(): Offer;
  readonly section?: {
    readonly details: HTMLDetailsElement;
    readonly badge: HTMLElement;
    isFilled(): boolean;
  };
}

const MOST_MESSAGES = 20;
const isAbsence = ({ rule }: FormError): boolean => /^(required|minOccurs|choice)$/.test(rule);

/** Puts each error beside its field, or else at the nearest part that is drawn. */
export class ErrorDisplay {
  /** Shows what is missing even where nobody has been yet. */
  showsAll = false;
  /** The field that is being typed in. It gets no new error until it is left. */
  typingIn?: string;
  readonly visited = new Set<string>();
  private readonly slots = new Map<string, Slot[]>();
  private readonly shown = new WeakMap<Slot, string>();

  constructor(
    private readonly source: Source,
    private readonly words: () => Translator,
    private readonly repair: (apply: () => void, near: string) => void,
  ) {}

  reset(): void {
    this.showsAll = false;
    this.visited.clear();
  }

  register(path: string, slot: Slot): void {
    append(this.slots, path, slot);
  }

  pathOf(error: FormError): string {
    return this.source.locate?.(error) ?? error.path;
  }

  /** The innermost slot at a path or above it, with its own path. */
  nearest(path: string): [string, Slot] | undefined {
    for (const each of lineage(path)) {
      const slot = this.slots.get(each)?.findLast(({ messages }) => messages.isConnected);
      if (slot) return [each, slot];
    }
    return undefined;
  }

  describe(error: FormError): string {
    const [path = '', slot] = this.nearest(this.pathOf(error)) ?? [];
    const rest = error.path.slice(path.length).replace(/^\[\d+\]|^\//g, '');
    if (!rest && slot?.offer?.().isQuestion)
      return this.words().text('question', { label: slot.label });
    return this.words().message(error, rest || slot?.label || error.path);
  }

  show(errors: FormError[]): void {
    const placed = new Map<Slot, FormError[]>();
    const counts = new Map<string, number>();
    const visible = errors.filter((error) => this.isVisible(error));
    const holders = new Set(visible.flatMap((error) => lineage(this.pathOf(error)).slice(1)));
    for (const error of visible) {
      const path = this.pathOf(error);
      // That a section is missing says nothing more than that its fields are.
      if (error.rule === 'minOccurs' && holders.has(path)) continue;
      for (const each of lineage(path)) counts.set(each, (counts.get(each) ?? 0) + 1);
      const [at, slot] = this.nearest(path) ?? [];
      if (!slot || (at !== path && slot.section?.details.open === false)) continue;
      placed.set(slot, [...(placed.get(slot) ?? []), error].slice(0, MOST_MESSAGES));
    }
    for (const [path, all] of this.slots) {
      const slots = all.filter(({ messages }) => messages.isConnected);
      if (slots.length > 0) this.slots.set(path, slots);
      else this.slots.delete(path);
      for (const slot of slots)
        this.fill(slot, placed.get(slot) ?? [], counts.get(path) ?? 0, path);
    }
  }

  private isVisible(error: FormError): boolean {
    const path = this.pathOf(error);
    if (path === this.typingIn) return Boolean(this.nearest(path)?.[1].messages.firstChild);
    return this.showsAll || !isAbsence(error) || error.line !== undefined || this.visited.has(path);
  }

  private fill(slot: Slot, errors: FormError[], count: number, path: string): void {
    const words = this.words();
    if (slot.section) {
      const { badge, isFilled } = slot.section;
      const text =
        count > 0 ? words.text('errorCount', { count }) : isFilled() ? words.text('filled') : '';
      if (badge.textContent !== text) badge.textContent = text;
      badge.classList.toggle('bad', count > 0);
    }
    const texts = errors.map((error) => this.describe(error));
    const answers = (errors.length > 0 && slot.offer?.().answers) || [];
    // Writing the same message again would have a screen reader repeat it.
    const content = [...texts, ...answers.map(({ value }) => value)].join('\n');
    if ((this.shown.get(slot) ?? '') === content) return;
    this.shown.set(slot, content);
    slot.control?.setAttribute('aria-invalid', String(errors.length > 0));
    const lines = errors.map((error, i) => {
      const remedy = this.source.remedy?.(error);
      const action =
        remedy && button(words.text(remedy.text), {}, () => this.repair(remedy.apply, path));
      return h('p', { class: 'error', part: 'error' }, texts[i], action);
    });
    for (const { value, apply } of answers)
      lines[0].append(button(words.text('use', { value }), {}, () => this.repair(apply, path)));
    slot.messages.replaceChildren(...lines);
  }
}
