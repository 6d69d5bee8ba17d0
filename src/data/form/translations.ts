import { getOwn } from '../../core/values/record.js';
import type { FormError } from '../xsd/fault.js';
import type { Named } from './parts.js';
import { decimalMarkOf } from './read-number.js';

/** The element's own words. `{label}`, `{count}`, `{number}` and `{value}` are filled in. */
export interface FormText {
  /** The button that adds an item. @defaultValue `'Add {label}'` */
  readonly add: string;
  /** The button that removes something. @defaultValue `'Remove'` */
  readonly remove: string;
  /** The accessible name of a remove button. @defaultValue `'Remove {label}'` */
  readonly removeItem: string;
  /** The name of an item of a repeat. @defaultValue `'{label} {number}'` */
  readonly item: string;
  /** The button that draws more items. @defaultValue `'Show more ({count} left)'` */
  readonly showMore: string;
  /** The label of a choice's selector. @defaultValue `'Choose one'` */
  readonly choose: string;
  /** What the error of a choice is said of. @defaultValue `'This section'` */
  readonly thisSection: string;
  /** The field for a time's offset. @defaultValue `'UTC offset'` */
  readonly zone: string;
  /** Marks a section that holds errors. @defaultValue `'{count} to fix'` */
  readonly errorCount: string;
  /** Marks a section that holds values. @defaultValue `'Has values'` */
  readonly filled: string;
  /** Marks a required section for screen readers. @defaultValue `'required'` */
  readonly required: string;
  /** The button that mends the order. @defaultValue `'Put in order'` */
  readonly reorder: string;
  /** The button that lets a required element be empty. @defaultValue `'Leave empty'` */
  readonly keepEmpty: string;
  /** The button that mends a count or a sum. @defaultValue `'Recalculate'` */
  readonly recalculate?: string;
  /** The selector of a derived type. @defaultValue `'Kind of {label}'` */
  readonly type?: string;
  /** The checkbox that sets `xsi:nil`. @defaultValue `'{label} has no value'` */
  readonly nil?: string;
  /** The list of what can be added. @defaultValue `'Add an item'` */
  readonly addItem?: string;
  /** The button beside that list. @defaultValue `'Add'` */
  readonly addChosen?: string;
  /** The button that shows a value's optional attributes. @defaultValue `'Details'` */
  readonly details?: string;
  /** Said of text with two meanings. @defaultValue `'{label} can be read in two ways. Which is meant?'` */
  readonly question?: string;
  /** The button that takes one meaning, or a cleaned value. @defaultValue `'Use {value}'` */
  readonly use?: string;
  /** The search for fields. @defaultValue `'Find or add a field'` */
  readonly search?: string;
  /** The accessible name of its list. @defaultValue `'Results'` */
  readonly found?: string;
  /** Said when it finds none. @defaultValue `'No field has that name'` */
  readonly notFound?: string;
  /** The checkbox beside it. @defaultValue `'Show all fields'` */
  readonly showAll?: string;
}

/** Other words for a form. Whatever is left out stays as it is. */
export interface TranslationConfig {
  /** Labels, by name or by the end of a path without indexes, as in `Nm` or `Dbtr/Nm`. The longest wins. */
  readonly labels?: Readonly<Record<string, string>>;
  /** Names for the values of enumerations and booleans. */
  readonly values?: Readonly<Record<string, string>>;
  /** Messages by rule: text with `{label}`, `{expected}` and `{example}`, or a function. */
  readonly messages?: Readonly<
    Record<string, string | ((error: FormError, label: string) => string)>
  >;
  /** The element's own words. */
  readonly text?: Partial<FormText>;
  /** The locale whose decimal mark is typed and shown. By default it is the browser's. */
  readonly locale?: string;
}

const TEXT: Required<FormText> = {
  add: 'Add {label}',
  remove: 'Remove',
  removeItem: 'Remove {label}',
  item: '{label} {number}',
  showMore: 'Show more ({count} left)',
  choose: 'Choose one',
  thisSection: 'This section',
  zone: 'UTC offset',
  errorCount: '{count} to fix',
  filled: 'Has values',
  required: 'required',
  reorder: 'Put in order',
  keepEmpty: 'Leave empty',
  recalculate: 'Recalculate',
  type: 'Kind of {label}',
  nil: '{label} has no value',
  addItem: 'Add an item',
  addChosen: 'Add',
  details: 'Details',
  question: '{label} can be read in two ways. Which is meant?',
  use: 'Use {value}',
  search: 'Find or add a field',
  found: 'Results',
  notFound: 'No field has that name',
  showAll: 'Show all fields',
};

type Blanks = Readonly<Record<string, string | number | undefined>>;

const fill = (template: string, blanks: Blanks): string =>
  template.replace(/\{(\w+)\}/g, (whole, name: string) => String(getOwn(blanks, name) ?? whole));

export class Translator {
  readonly decimalMark: string;

  constructor(private readonly config: TranslationConfig = {}) {
    // Chromium on Linux may call its language `en-US@posix`, which Intl refuses.
    this.decimalMark = decimalMarkOf(
      config.locale ?? /^[a-z]{2,3}(-[A-Z]{2})?/.exec(navigator.language)?.[0],
    );
  }

  text(key: keyof FormText, blanks: Blanks = {}): string {
    return fill(this.config.text?.[key] ?? TEXT[key], blanks);
  }

  label({ path, name, label }: Named): string {
    const { labels = {} } = this.config;
    const steps = path.replace(/\[\d+\]/g, '').split('/');
    const keys = [...steps.map((_, start) => steps.slice(start).join('/')), name];
    return keys.map((key) => getOwn(labels, key)).find(Boolean) ?? label ?? name;
  }

  value(value: string): string {
    return getOwn(this.config.values ?? {}, value) ?? value;
  }

  message(error: FormError, label: string): string {
    const { messages = {} } = this.config;
    // To someone who fills a form in, a missing element and a missing value are the same.
    const own =
      getOwn(messages, error.rule) ?? (error.rule === 'minOccurs' ? messages.required : undefined);
    if (typeof own === 'function') return own(error, label);
    return own
      ? fill(own, { label, expected: error.expected, example: error.example ?? '' })
      : withLabel(label, error.message);
  }
}

/** Our messages go on from the label. One of the user's that starts with a capital stands by itself. */
function withLabel(label: string, message: string): string {
  return label && /^\p{Lu}/u.test(message) ? `${label}: ${message}` : `${label} ${message}`.trim();
}
