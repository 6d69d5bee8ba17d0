import { subjectOf, type ChoicePart, type MenuPart } from '../parts.js';
import { drawField, type Canvas } from './canvas.js';
import { button, h } from './dom.js';
import { RepeatView } from './repeat-view.js';

function createSelector(
  { words }: Canvas,
  part: ChoicePart,
): [HTMLInputElement | HTMLSelectElement, () => number] {
  if (part.about === 'nil') {
    const checkbox = h('input', { type: 'checkbox', checked: part.selected() === 0 });
    return [checkbox, () => (checkbox.checked ? 0 : -1)];
  }
  const names = part.options.map((fields) => fields.map((field) => words.label(field)).join(', '));
  const select = h(
    'select',
    {},
    h('option', { value: -1 }),
    ...names.map((name, value) => h('option', { value }, name)),
  );
  select.value = String(part.selected());
  return [select, () => Number(select.value)];
}

/** `given` is the label of the part, or of the element that it is about. */
export function drawChoice(canvas: Canvas, part: ChoicePart, given: string): HTMLElement {
  const { words, host, layout } = canvas;
  const { about, subject } = part;
  const own = about ? words.text(about, { label: given }) : given;
  const label = part.name ? own : words.text('choose');
  const [control, chosen] = createSelector(canvas, part);
  control.disabled = part.isReadOnly ?? false;
  // The star and the help of an element are drawn with the element.
  const named = subject ? { ...part, isRequired: false, description: undefined } : part;
  const field = drawField(canvas, named, {
    label,
    control,
    subject: part.name ? label : words.text('thisSection'),
  });

  const drawBranch = () => {
    const parts = part.parts();
    if (subject) return h('div', {}, ...parts.map((each) => canvas.part(each, given)));
    if (!about) for (const each of parts) layout.openAtFirst(subjectOf(each));
    if (!about && parts.length === 1) layout.want(parts[0].path);
    return canvas.list(parts);
  };
  let branch = drawBranch();
  control.addEventListener('change', () =>
    host.edit(() => {
      part.select(chosen());
      const old = branch;
      branch = drawBranch();
      old.replaceWith(branch);
    }),
  );
  return about === 'nil'
    ? h('div', { class: 'nillable' }, branch, field)
    : h('div', { class: 'choice' }, field, branch);
}

/** The repeats that have items, and a list from which any can be given one. */
export function drawMenu(canvas: Canvas, part: MenuPart): HTMLElement {
  const { words, host } = canvas;
  const views = part.repeats.map(
    (repeat) => new RepeatView(canvas, repeat, { label: words.label(repeat), hasAddButton: false }),
  );
  const element = h('div', { class: 'menu' }, ...views.map((view) => view.element));
  if (part.isReadOnly) return element;
  const control = h(
    'select',
    {},
    ...part.repeats.map((repeat, value) => h('option', { value }, words.label(repeat))),
  );
  const add = button(words.text('addChosen'), { class: 'add' }, () =>
    host.edit(() => views[Number(control.value)].add()),
  );
  const adder = h('div', { class: 'adder' }, control, add);
  element.append(
    drawField(canvas, part, {
      label: words.text('addItem'),
      control,
      element: adder,
      subject: words.text('thisSection'),
    }),
  );
  return element;
}
