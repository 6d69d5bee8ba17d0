import type { InputPart } from '../parts.js';
import type { Translator } from '../translations.js';
import { h } from './dom.js';

export interface Widget {
  /** What is put on the page. */
  readonly element: HTMLElement;
  /** What the label and the errors belong to. */
  readonly control: HTMLElement;
  read(): string;
  /** Replaces the text of a control that is typed in. */
  show?(text: string): void;
}

const TIME = '(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,3})?';
const DATE = '(?!0000)\\d{4}-\\d\\d-\\d\\d';
const ZONE = '(Z|[+-]\\d\\d:\\d\\d)?';
const PICKERS: Readonly<Record<string, readonly [type: string, shape: string]>> = {
  date: ['date', `(${DATE})`],
  time: ['time', `(${TIME})${ZONE}`],
  dateTime: ['datetime-local', `(${DATE}T${TIME})${ZONE}`],
};
const INPUT_MODES: Readonly<Record<string, string>> = {
  decimal: 'decimal',
  integer: 'numeric',
  url: 'url',
};
// Without these, a picker's year takes six digits, and so the first two of the time.
const LATEST: Readonly<Record<string, string>> = {
  date: '9999-12-31',
  'datetime-local': '9999-12-31T23:59:59.999',
};

/** Keeps a half-filled picker, or a number with two meanings, from passing as a value. */
export const UNSETTLED = '?';

const plain = (control: HTMLElement & { value: string }, value: string): Widget => {
  const read = () => String(control.value ?? '');
  const show = (text: string) => void (text === read() || (control.value = text));
  show(value);
  return { element: control, control, read, show };
};

/** A native picker, unless it would have to change or hide the value. */
function picker(
  part: InputPart,
  value: string,
  label: string,
  words: Translator,
): Widget | undefined {
  const [type, shape] = PICKERS[part.control];
  const [, local = '', offset = ''] = new RegExp(`^${shape}$`).exec(value) ?? [];
  const step = type === 'date' ? undefined : local.includes('.') ? 'any' : 1;
  const control = h('input', { type, step, max: LATEST[type] });
  control.value = local;
  if (value && !control.value) return undefined;
  const name = words.text('zone');
  const zone = h('input', {
    class: 'zone',
    part: 'control',
    value: offset,
    placeholder: name,
    title: 'Z, +01:00',
    'aria-label': `${label}: ${name}`,
    autocomplete: 'off',
  });
  const read = () => {
    if (!control.value) return control.validity.badInput ? UNSETTLED : '';
    // Pickers leave out seconds that are zero, and XSD needs them.
    return control.value.replace(/(^|T)\d\d:\d\d$/, '$&:00') + zone.value.trim().toUpperCase();
  };
  return {
    element: type === 'date' ? control : h('div', { class: 'moment' }, control, zone),
    control,
    read,
  };
}

export function createWidget(
  part: InputPart,
  value: string,
  label: string,
  words: Translator,
): Widget {
  const { control: kind, options = [], placeholder } = part;
  if (part.createControl) {
    const control = part.createControl();
    // A label names only the browser's own controls, and custom elements that are form-associated.
    if (!('labels' in control) && !control.ariaLabel) {
      control.ariaLabel = label;
      control.role ??= 'group';
    }
    return plain(control, value);
  }
  if (kind === 'checkbox') {
    const control = h('input', { type: 'checkbox', checked: value === 'true' || value === '1' });
    return { element: control, control, read: () => String(control.checked) };
  }
  if (kind === 'select') {
    // A loaded value that is not among the options must still be seen.
    const values = [...new Set(['', ...options, value])];
    return plain(
      h(
        'select',
        {},
        ...values.map((each) =>
          h('option', { value: each }, words.value(each).replace(/^\{[^}]*\}(?=.)/, '')),
        ),
      ),
      value,
    );
  }
  // An input would drop the line breaks of its value.
  if (kind === 'multiline' || kind === 'code' || /[\r\n]/.test(value)) {
    const isCode = kind === 'code';
    return plain(
      h('textarea', {
        rows: 3,
        placeholder,
        class: isCode && 'code',
        spellcheck: isCode && 'false',
      }),
      value,
    );
  }
  const picked = kind in PICKERS ? picker(part, value, label, words) : undefined;
  return (
    picked ??
    plain(
      h('input', { type: 'text', inputmode: INPUT_MODES[kind], placeholder, autocomplete: 'off' }),
      value,
    )
  );
}
