import type { Named, Part, ViewHost } from '../parts.js';
import type { Translator } from '../translations.js';
import { breakable, h } from './dom.js';
import type { ErrorDisplay, Slot } from './error-display.js';
import type { Layout } from './layout.js';

/** What the view of one part needs of the whole. */
export interface Canvas {
  readonly words: Translator;
  readonly host: ViewHost;
  readonly layout: Layout;
  readonly errors: ErrorDisplay;
  /** A place for errors, with an ID of its own. */
  messages(): HTMLElement;
  part(part: Part, label?: string): HTMLElement;
  list(parts: readonly Part[]): HTMLElement;
  /** Has a read-only control brought up to date after each change. */
  addReadout(control: HTMLElement, update: () => void): void;
}

interface FieldContent extends Pick<Slot, 'offer'> {
  readonly label: string;
  readonly control: HTMLElement;
  /** What is put on the page, if that is more than the control. */
  readonly element?: HTMLElement;
  /** What its errors are said of, if that is not the label. */
  readonly subject?: string;
}

/** A control with its label, help and place for errors. */
export function drawField(canvas: Canvas, part: Named, content: FieldContent): HTMLElement {
  const { label, control, element = control, subject = label, offer } = content;
  const { errors, host } = canvas;
  const messages = canvas.messages();
  const help = part.description
    ? h('p', { id: `${messages.id}h`, class: 'help' }, part.description)
    : undefined;
  const isRequired = part.isRequired && !part.isReadOnly;
  control.id = `${messages.id}c`;
  control.dataset.path = part.path;
  control.setAttribute('part', 'control');
  control.setAttribute('aria-describedby', `${messages.id} ${help?.id ?? ''}`.trim());
  if (isRequired && control.role !== 'group') control.setAttribute('aria-required', 'true');
  errors.register(part.path, { label: subject, messages, control, offer });
  const star = isRequired && h('span', { class: 'star', 'aria-hidden': 'true' }, '*');
  const caption = h(
    'label',
    { for: control.id, part: 'label', title: part.name || undefined },
    ...breakable(label),
    star,
  );
  const field = h('div', { class: 'field', part: 'field' }, caption, element, help, messages);
  field.addEventListener('focusout', ({ relatedTarget }) => {
    if (field.contains(relatedTarget as Node | null)) return;
    errors.typingIn = undefined;
    errors.visited.add(part.path);
    host.refresh();
  });
  return field;
}
