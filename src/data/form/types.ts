import type { Bytes } from '../../core/values/bytes.js';
import type { Descriptor, DatatypeIssue } from '../datatype/descriptor.js';
import type { FormApi, XsdForm, XsdFormOptions } from '../xsd/api.js';
import type { XsdFormSchema } from '../xsd/schema.js';
import type { FormTailoring } from './tailoring/types.js';
import type { TranslationConfig } from './translations.js';

/** What a form needs of a `Datatype`. */
export interface FormDatatype {
  /** What it was made from. */
  readonly descriptor: Descriptor;
  /** The faults of a value. */
  issues(value: unknown): DatatypeIssue[];
}

/** A schema as JSON, the text or bytes of an XSD that needs no other file, or a `Datatype`. */
export type FormSchema = XsdFormSchema | string | Bytes | FormDatatype;

/**
 * The `<sundry-form>` element. It sends `ready` when it has been drawn for a schema, and `change`
 * after each change by the user or by code. Both bubble, and have `api` as their `detail`.
 * For a `Datatype`, write `SundryFormElement<FormApi>`.
 */
export interface SundryFormElement<Api extends FormApi = XsdForm> extends HTMLElement {
  /** Setting another one starts an empty form. */
  schema: FormSchema | undefined;
  /** The options of `createXsdForm`. Setting others starts an empty form. */
  options: XsdFormOptions | undefined;
  /** Other words for labels, values, messages and buttons. */
  translations: TranslationConfig | undefined;
  /** What is hidden, preset, computed and so on, by path. Setting another keeps the content. */
  tailoring: FormTailoring | undefined;
  /** The form's content, from the moment that `schema` is set. */
  readonly api: Api | undefined;
  /** The name under which a native form submits the XML, or a Datatype's JSON. */
  name: string;
  /** The `disabled` attribute. */
  disabled: boolean;
  /** The native form that it belongs to. */
  readonly form: HTMLFormElement | null;
  /** Its validity, as a native form sees it. */
  readonly validity: ValidityState;
  /** The first error, or `''`. */
  readonly validationMessage: string;
  /** Whether it is valid. If not, it shows all errors and sends `invalid`. */
  checkValidity(): boolean;
  /** Does the same, and also opens the way to the first error and focuses its field. */
  reportValidity(): boolean;
}

declare global {
  interface HTMLElementTagNameMap {
    'sundry-form': SundryFormElement;
  }
}
