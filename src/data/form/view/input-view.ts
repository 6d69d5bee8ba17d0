import { isFilled, type InputPart, type RowPart } from '../parts.js';
import { readNumber } from '../read-number.js';
import { drawField, type Canvas } from './canvas.js';
import { UNSETTLED, createWidget } from './controls.js';
import { button, focusIn, h } from './dom.js';
import type { Offer } from './error-display.js';

const MOST_EMPTY_DETAILS = 2;

/** Turns what is typed into what is stored, and back. */
class Typing {
  private readonly isNumber: boolean;

  constructor(
    private readonly part: InputPart,
    private readonly decimalMark: string,
  ) {
    this.isNumber =
      part.control !== 'select' &&
      !part.createControl &&
      (part.isNumber ?? /^(decimal|integer)$/.test(part.control));
  }

  readings(typed: string): string[] {
    const { part, decimalMark } = this;
    if (!typed || part.control === 'select' || part.control === 'checkbox') return [typed];
    // A control of the caller's own gives numbers as a program writes them.
    const mark = part.createControl ? '.' : decimalMark;
    return part.clean?.(typed, mark) ?? (this.isNumber ? readNumber(typed, mark) : [typed]);
  }

  /** Text without one meaning is stored so that no type accepts it, and so it cannot be sent. */
  stored(typed: string): string {
    const readings = this.readings(typed);
    return readings.length === 1 ? readings[0] : typed + UNSETTLED;
  }

  shown(stored: string): string {
    const typed = stored.slice(0, -UNSETTLED.length);
    if (stored.endsWith(UNSETTLED) && this.readings(typed).length !== 1) return typed;
    return this.isNumber && /^[+-]?\d*\.\d*(e[+-]?\d+)?$/i.test(stored)
      ? stored.replace('.', this.decimalMark)
      : stored;
  }
}

function drawReadout(canvas: Canvas, part: InputPart, label: string): HTMLElement {
  const typing = new Typing(part, canvas.words.decimalMark);
  const control = h(
    part.control === 'multiline' || part.control === 'code' ? 'textarea' : 'input',
    { readonly: true, tabindex: -1 },
  );
  const update = () => {
    const value = part.read();
    control.value =
      part.control === 'select' || part.control === 'checkbox'
        ? canvas.words.value(value)
        : typing.shown(value);
  };
  update();
  canvas.addReadout(control, update);
  return drawField(canvas, part, { label, control });
}

export function drawInput(canvas: Canvas, part: InputPart, label: string): HTMLElement {
  if (part.isReadOnly) return drawReadout(canvas, part, label);
  const { words, errors, host, layout } = canvas;
  const typing = new Typing(part, words.decimalMark);
  const widget = createWidget(part, typing.shown(part.read()), label, words);
  let last = widget.read();
  let unshown: string | undefined;
  const write = () => {
    if (widget.read() === last) return;
    last = widget.read();
    const stored = (unshown = typing.stored(last));
    layout.want(part.path);
    errors.typingIn = /select|checkbox/.test(part.control) ? undefined : part.path;
    host.edit(() => part.write(stored));
  };
  // The text is left alone while it is typed, and then shows what was made of it.
  const settle = () => {
    write();
    if (unshown !== undefined) widget.show?.(typing.shown(unshown));
    last = widget.read();
    unshown = undefined;
  };
  widget.element.addEventListener('input', write);
  widget.element.addEventListener('change', write);
  // A picker that is half filled in sends no input event.
  widget.element.addEventListener('focusout', settle);
  widget.element.addEventListener(
    'keydown',
    ({ key, target }) => key === 'Enter' && target instanceof HTMLInputElement && settle(),
  );

  const offer = (): Offer => {
    const stored = part.read();
    const readings = typing
      .readings(typing.shown(stored))
      .filter((reading) => reading && reading !== stored);
    const answers = readings.map((reading) => ({
      value: typing.shown(reading),
      apply: () => part.write(reading),
    }));
    return { isQuestion: readings.length > 1, answers };
  };
  return drawField(canvas, part, {
    label,
    control: widget.control,
    element: widget.element,
    offer,
  });
}

/** A value with its attributes. Empty optional ones wait behind a button where there are many. */
export function drawRow(canvas: Canvas, part: RowPart, label: string): HTMLElement {
  const { words, layout } = canvas;
  const draw = (input: InputPart) =>
    canvas.part(input, input === part.inputs[0] ? label : undefined);
  const spare = part.inputs.filter(
    (input) =>
      input.isDetail && !input.isRequired && !isFilled(input) && !layout.isWanted(input.path),
  );
  const folded = layout.showsNeeded || spare.length > MOST_EMPTY_DETAILS ? spare : [];
  const shown = part.inputs.filter((input) => !folded.includes(input));
  const row = h('div', { class: 'row', role: 'group', 'aria-label': label }, ...shown.map(draw));
  row.classList.toggle('short', shown.length === 1);
  if (folded.length === 0 || layout.showsNeeded) return row;
  const text = words.text('details');
  const unfold = button(text, { class: 'details', 'aria-label': `${label}: ${text}` }, () => {
    for (const { path } of folded) layout.want(path);
    const fields = folded.map(draw);
    unfold.replaceWith(...fields);
    row.classList.remove('short');
    focusIn(fields[0]);
  });
  row.append(unfold);
  return row;
}
