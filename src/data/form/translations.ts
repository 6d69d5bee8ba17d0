import { getOwn } from '../../core/values/record.js';
import type { FormError } from '../xsd/fault.js';
import type { Named } from './parts.js';

/** The element's own words. `{label}`, `{count}` and `{number}` are filled in. */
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
}

/** Other words for a form. Whatever is left out stays as it is. */
export interface TranslationConfig {
  /** Labels, by name or by the end of a path without indexes, as in `Nm` or `Dbtr/Nm`. The longest wins. */
  readonly labels?: Readonly<Record<string, string>>;
  /** Names for the values of enumerations and booleans. */
  readonly values?: Readonly<Record<string, string>>;
  /** Messages by rule: text with `{label}` and `{expected}`, or a function. */
  readonly messages?: Readonly<
    Record<string, string | ((error: FormError, label: string) => string)>
  >;
  /** The element's own words. */
  readonly text?: Partial<FormText>;
}

const TEXT: FormText = {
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
};

type Blanks = Readonly<Record<string, string | number | undefined>>;

const fill = (template: string, blanks: Blanks): string =>
  template.replace(/\{(\w+)\}/g, (whole, name: string) => String(getOwn(blanks, name) ?? whole));

export class Translator {
  constructor(private readonly config: TranslationConfig = {}) {}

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
      ? fill(own, { label, expected: error.expected })
      : `${label} ${error.message}`.trim();
  }
}
