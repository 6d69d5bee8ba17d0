import type { FormError } from '../../xsd/fault.js';
import {
  isFilled,
  subjectOf,
  type Part,
  type SectionPart,
  type Source,
  type ViewHost,
} from '../parts.js';
import type { Translator } from '../translations.js';
import type { Canvas } from './canvas.js';
import { drawChoice, drawMenu } from './choice-view.js';
import { breakable, firstControl, h, lineage } from './dom.js';
import { ErrorDisplay } from './error-display.js';
import { FieldIndex, type Entry } from './field-index.js';
import { drawInput, drawRow } from './input-view.js';
import { Layout } from './layout.js';
import { RepeatView } from './repeat-view.js';
import { SearchView } from './search-view.js';

// Where only what is needed is drawn, sections start open, but for late items and endless types.
const LATE_ITEM = /\[([4-9]|\d\d+)\]$/;
const DEEPEST_OPEN = 16;

/** Draws the parts of a form. A section's content is made when it is first opened. */
export class FormView implements Canvas {
  readonly errors: ErrorDisplay;
  readonly layout = new Layout();
  private readonly readouts = new Map<HTMLElement, () => void>();
  private showsAll = false;
  private lastId = 0;

  constructor(
    private readonly container: HTMLElement,
    private readonly source: Source,
    public words: Translator,
    readonly host: ViewHost,
  ) {
    const repair = (apply: () => void, near: string) => {
      host.edit(apply);
      this.redraw(near);
    };
    this.errors = new ErrorDisplay(source, () => this.words, repair);
  }

  /** Draws all afresh, keeping what is open and where the focus is. */
  draw(): void {
    const active = (this.container.getRootNode() as ShadowRoot)
      .activeElement as HTMLInputElement | null;
    const [path, start, end] = [active?.dataset.path, active?.selectionStart, active?.selectionEnd];
    const { typingIn } = this.errors;
    if (path) this.layout.want(path);
    const root = this.source.root();
    const messages = this.messages();
    this.errors.register(root.path, { label: '', messages });
    const firstRequired = root.parts.find((part) => part.isRequired && part.kind === 'section');
    if (firstRequired) this.layout.openAtFirst(firstRequired.path);
    const hasTools = this.source.showsNeeded?.() ?? false;
    this.layout.showsNeeded = hasTools && !this.showsAll;
    this.container.replaceChildren(
      ...(hasTools ? [this.tools()] : []),
      messages,
      this.list(root.parts),
    );
    if (path === undefined) return;
    this.errors.typingIn = typingIn;
    const control = this.focus(path) as HTMLInputElement | undefined;
    if (start != null && control?.selectionStart != null)
      control.setSelectionRange(start, end ?? start);
  }

  /** Draws the way to an error's field. */
  reveal(error: FormError): void {
    this.layout.reveal(this.errors.pathOf(error));
    this.draw();
  }

  /** The control that stands for a path, or for the nearest part above it. */
  controlAt(path: string): HTMLElement | undefined {
    const slot = this.errors.nearest(path)?.[1];
    return slot?.control ?? firstControl(slot?.messages.parentElement);
  }

  updateReadouts(): void {
    for (const [control, update] of this.readouts) {
      if (control.isConnected) update();
      else this.readouts.delete(control);
    }
  }

  addReadout(control: HTMLElement, update: () => void): void {
    this.readouts.set(control, update);
  }

  messages(): HTMLElement {
    return h('div', { id: `m${++this.lastId}`, class: 'messages', 'aria-live': 'polite' });
  }

  list(parts: readonly Part[]): HTMLElement {
    return h('div', { class: 'parts' }, ...this.visible(parts).map((part) => this.part(part)));
  }

  part(part: Part, label = this.labelOf(part)): HTMLElement {
    switch (part.kind) {
      case 'input':
        return drawInput(this, part, label);
      case 'row':
        return drawRow(this, part, label);
      case 'section':
        return part.isFlat ? this.group(part, label) : this.section(part, label);
      case 'repeat':
        return new RepeatView(this, part, { label }).element;
      case 'choice':
        return drawChoice(this, part, label);
      case 'menu':
        return drawMenu(this, part);
    }
  }

  private labelOf(part: Part): string {
    const isAbout = part.kind === 'choice' && part.about;
    return this.words.label(isAbout ? { ...part, path: lineage(part.path)[1] } : part);
  }

  private visible(parts: readonly Part[]): readonly Part[] {
    const { layout } = this;
    if (!layout.showsNeeded) return parts;
    const isWanted = (part: Part): boolean =>
      layout.isWanted(subjectOf(part)) || (part.kind === 'menu' && part.repeats.some(isWanted));
    // A choice of types holds all the content of its section.
    const holdsContent = (part: Part) =>
      part.kind === 'choice' && part.about === 'type' && !part.subject;
    const needed = parts.filter(
      (part) => part.isRequired || holdsContent(part) || isFilled(part) || isWanted(part),
    );
    if (needed.length > 0) return needed;
    // A section in which nothing is required shows its plain fields, so that there is a place to start.
    const plain = parts.filter(({ kind }) => kind === 'input' || kind === 'row');
    return plain.length > 0 ? plain : parts;
  }

  private redraw(focused: string): HTMLElement | undefined {
    this.host.draw();
    return this.focus(focused);
  }

  private focus(path: string): HTMLElement | undefined {
    const control = this.controlAt(path);
    control?.focus({ preventScroll: true });
    return control;
  }

  /** The search, and the switch that shows every field. */
  private tools(): HTMLElement {
    const { words, layout, host } = this;
    const pick = ({ part, steps }: Entry) => {
      if (steps.length > 0) host.edit(() => steps.forEach((step) => step()));
      layout.reveal(part.path);
      this.redraw(part.path)?.scrollIntoView({ block: 'center' });
    };
    const createIndex = () => new FieldIndex(this.source.root().parts, words, layout);
    const toggle = h('input', { type: 'checkbox', id: 'all', checked: this.showsAll });
    toggle.addEventListener('change', () => {
      this.showsAll = toggle.checked;
      host.draw();
      this.container.querySelector<HTMLElement>('#all')!.focus();
    });
    const search = new SearchView({ words, createIndex, pick });
    return h(
      'div',
      { class: 'tools' },
      search.element,
      h('label', { part: 'label' }, toggle, words.text('showAll')),
    );
  }

  private group(part: SectionPart, label: string): HTMLElement {
    const messages = this.messages();
    this.errors.register(part.path, { label, messages });
    const heading = h('div', { class: 'heading', part: 'summary', 'aria-hidden': 'true' }, label);
    return h(
      'div',
      { class: 'group', part: 'section', role: 'group', 'aria-label': label },
      heading,
      messages,
      this.list(part.parts()),
    );
  }

  private section(part: SectionPart, label: string): HTMLElement {
    const isNear = !LATE_ITEM.test(part.path) && lineage(part.path).length < DEEPEST_OPEN;
    if (this.layout.showsNeeded && isNear && (part.isRequired || part.isFilled()))
      this.layout.openAtFirst(part.path);
    const messages = this.messages();
    const badge = h('span', { class: 'badge' });
    const star =
      part.isRequired &&
      h('span', { class: 'star', role: 'img', 'aria-label': this.words.text('required') }, '*');
    const summary = h(
      'summary',
      { part: 'summary', 'data-path': part.path },
      h('span', { title: part.name }, ...breakable(label), star),
      badge,
    );
    const details = h(
      'details',
      { part: 'section', open: this.layout.isOpen(part.path) },
      summary,
      messages,
    );
    this.errors.register(part.path, {
      label,
      messages,
      section: { details, badge, isFilled: part.isFilled },
    });
    let isDrawn = false;
    const drawBody = () => {
      if (isDrawn) return;
      isDrawn = true;
      if (part.description) details.append(h('p', { class: 'help' }, part.description));
      details.append(this.list(part.parts()));
    };
    if (details.open) drawBody();
    // The toggle event comes a task later, by when the next key may have been pressed.
    summary.addEventListener('click', drawBody);
    details.addEventListener('toggle', () => {
      if (!details.isConnected || details.open === this.layout.isOpen(part.path)) return;
      this.layout.setOpen(part.path, details.open);
      drawBody();
      this.host.refresh();
    });
    return details;
  }
}
