import type { FormError } from '../../xsd/fault.js';
import type {
  ChoicePart,
  InputPart,
  Named,
  Part,
  RepeatPart,
  SectionPart,
  Source,
  ViewHost,
} from '../parts.js';
import type { Translator } from '../translations.js';
import { createWidget } from './controls.js';
import { firstControl, h } from './dom.js';
import { ErrorDisplay } from './error-display.js';
import { Layout } from './layout.js';
import { RepeatView } from './repeat-view.js';

/** Draws the parts of a form. A section's content is made when it is first opened. */
export class FormView {
  readonly errors: ErrorDisplay;
  private readonly layout = new Layout();
  private lastId = 0;

  constructor(
    private readonly container: HTMLElement,
    private readonly source: Source,
    public words: Translator,
    private readonly host: ViewHost,
  ) {
    const repair = (apply: () => void, near: string) => {
      host.edit(apply);
      this.draw();
      host.refresh();
      this.focus(near);
    };
    this.errors = new ErrorDisplay(source, () => this.words, repair);
  }

  /** Draws all afresh, keeping what is open and where the focus is. */
  draw(): void {
    const active = (this.container.getRootNode() as ShadowRoot)
      .activeElement as HTMLInputElement | null;
    const [path, start, end] = [active?.dataset.path, active?.selectionStart, active?.selectionEnd];
    const { typingIn } = this.errors;
    const root = this.source.root();
    const messages = this.messages();
    this.errors.register(root.path, { label: '', messages });
    const firstRequired = root.parts.find((part) => part.isRequired && part.kind === 'section');
    if (firstRequired) this.layout.openAtFirst(firstRequired.path);
    this.container.replaceChildren(messages, this.list(root.parts));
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

  private focus(path: string): HTMLElement | undefined {
    const control = this.controlAt(path);
    control?.focus({ preventScroll: true });
    return control;
  }

  private messages(): HTMLElement {
    return h('div', { id: `m${++this.lastId}`, class: 'messages', 'aria-live': 'polite' });
  }

  private list(parts: readonly Part[]): HTMLElement {
    return h('div', { class: 'parts' }, ...parts.map((part) => this.part(part)));
  }

  private part(part: Part, label = this.words.label(part)): HTMLElement {
    switch (part.kind) {
      case 'input':
        return this.input(part, label);
      case 'row':
        return h(
          'div',
          { class: 'row', role: 'group', 'aria-label': label },
          ...part.inputs.map((input, i) =>
            this.input(input, i > 0 ? this.words.label(input) : label),
          ),
        );
      case 'section':
        return this.section(part, label);
      case 'repeat':
        return this.repeat(part, label);
      case 'choice':
        return this.choice(part, part.name ? label : this.words.text('choose'));
    }
  }

  /** A control with its label, help and place for errors. */
  private field(
    part: Named,
    label: string,
    control: HTMLElement,
    element = control,
    subject = label,
  ): HTMLElement {
    const messages = this.messages();
    const help = part.description
      ? h('p', { id: `h${this.lastId}`, class: 'help' }, part.description)
      : undefined;
    control.id = `c${this.lastId}`;
    control.dataset.path = part.path;
    control.setAttribute('part', 'control');
    control.setAttribute('aria-describedby', `${messages.id} ${help?.id ?? ''}`.trim());
    if (part.isRequired) control.setAttribute('aria-required', 'true');
    this.errors.register(part.path, { label: subject, messages, control });
    const star = part.isRequired && h('span', { class: 'star', 'aria-hidden': 'true' }, '*');
    const caption = h(
      'label',
      { for: control.id, part: 'label', title: part.name || undefined },
      label,
      star,
    );
    const field = h('div', { class: 'field', part: 'field' }, caption, element, help, messages);
    field.addEventListener('focusout', ({ relatedTarget }) => {
      if (field.contains(relatedTarget as Node | null)) return;
      this.errors.typingIn = undefined;
      this.errors.visited.add(part.path);
      this.host.refresh();
    });
    return field;
  }

  private input(part: InputPart, label: string): HTMLElement {
    const widget = createWidget(part, label, this.words);
    let last = widget.read();
    const write = () => {
      if (widget.read() === last) return;
      last = widget.read();
      this.errors.typingIn = /select|checkbox/.test(part.control) ? undefined : part.path;
      this.host.edit(() => part.write(last));
    };
    // A picker that is half filled in sends no input event.
    for (const type of ['input', 'change', 'focusout'])
      widget.element.addEventListener(type, write);
    return this.field(part, label, widget.control, widget.element);
  }

  private section(part: SectionPart, label: string): HTMLElement {
    const messages = this.messages();
    const badge = h('span', { class: 'badge' });
    const star =
      part.isRequired &&
      h('span', { class: 'star', role: 'img', 'aria-label': this.words.text('required') }, '*');
    const summary = h(
      'summary',
      { part: 'summary', 'data-path': part.path },
      h('span', { title: part.name }, label, star),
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

  private choice(part: ChoicePart, label: string): HTMLElement {
    const names = part.options.map((fields) =>
      fields.map((field) => this.words.label(field)).join(', '),
    );
    const select = h(
      'select',
      {},
      h('option', { value: -1 }),
      ...names.map((name, value) => h('option', { value }, name)),
    );
    select.value = String(part.selected());
    const field = this.field(
      part,
      label,
      select,
      select,
      part.name ? label : this.words.text('thisSection'),
    );
    const drawBranch = () => {
      const parts = part.parts();
      for (const { path } of parts) this.layout.openAtFirst(path);
      return this.list(parts);
    };
    const element = h('div', { class: 'choice' }, field, drawBranch());
    select.addEventListener('change', () => {
      this.host.edit(() => {
        part.select(Number(select.value));
        element.lastChild!.replaceWith(drawBranch());
      });
    });
    return element;
  }

  private repeat(part: RepeatPart, label: string): HTMLElement {
    const messages = this.messages();
    this.errors.register(part.path, { label, messages });
    const { words, host, layout } = this;
    const drawPart = (item: Part, name: string) => this.part(item, name);
    return new RepeatView(part, label, { words, host, layout, messages, drawPart }).element;
  }
}
