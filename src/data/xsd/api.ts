import type { Bytes } from '../../core/values/bytes.js';
import type { XmlReadOptions } from '../xml/options.js';
import type { XsdObject, XsdValue } from './document/output.js';
import type { FormError, XsdRule } from './fault.js';

/** How documents are read and checked. */
export interface XsdCheckOptions extends XmlReadOptions {
  /** The most errors that are listed. @defaultValue 1000 */
  readonly maxErrors?: number;
  /**
   * Also refuses an amount with more decimal places than its `Ccy` has in ISO 4217, which no XSD can
   * say. An object gives the places of currencies that you treat differently. @defaultValue false
   */
  readonly currencyDigits?: boolean | Readonly<Record<string, number>>;
  /** Also refuses an IBAN whose check digits are wrong. @defaultValue false */
  readonly ibanDigits?: boolean;
}

/** Options for {@link createXsdForm}. */
export interface XsdFormOptions extends XsdCheckOptions {
  /** The name of the root of an empty form, where the schema has several. By default it is the first. */
  readonly root?: string;
  /**
   * Keeps the transaction counts and control sums of an ISO 20022 payment right after each change.
   * Those that a loaded document has wrong are errors until then. @defaultValue false
   */
  readonly totals?: boolean;
  /** What `toXml` does unless it is told otherwise, and so what a page submits. @defaultValue false */
  readonly keepLayout?: boolean;
}

/** Options for writing a document. */
export interface XsdWriteOptions {
  /** The spaces for each level. With 0, no white space is added. @defaultValue 2 */
  readonly indent?: number;
  /** Writes all that has not been changed just as it was loaded, so that signatures hold. By default the form's option decides. */
  readonly keepLayout?: boolean;
}

/** What every form can do, whether it is for an XSD or a Datatype. */
export interface FormApi<Value = unknown> {
  /** Whether there are no errors. An optional branch that is left empty is valid. */
  isValid(): boolean;
  /** Every fault, in the order of the document. */
  errors(): FormError[];
  /** The content as a new value. */
  getForm(omitEmpty?: boolean): Value;
  /** Patches the content: what is not named stays, and an array replaces all its items. */
  setJsonForm(json: unknown): void;
  /** Empties the form. */
  clearForm(): void;
  /** Disables the controls that show the form. Code can still change it. */
  disableForm(): void;
  /** Enables the controls again. */
  enableForm(): void;
  /** Whether the form is disabled. */
  isDisabled(): boolean;
  /** Calls a function after each change, enabling and disabling included. It gives the way to stop. */
  subscribe(listener: () => void): () => void;
}

/** A document of an XML schema, which may be incomplete or invalid. */
export interface XsdForm extends FormApi<XsdObject> {
  /** Every fault, in the order of the document, up to `maxErrors`. */
  errors(): FormError<XsdRule>[];
  /** The content as JSON, keyed by the root. Without `omitEmpty`, empty fields are `''`, `[]` or `{}`. */
  getForm(omitEmpty?: boolean): XsdObject;
  /** Patches the form with XML: sections that it does not have stay. To open a file, use `loadXml`. */
  setXmlForm(xml: string | Bytes): void;
  /** Replaces the whole content with a document. XML that is not well formed gives `ERR_INVALID_XML`. */
  loadXml(xml: string | Bytes): void;
  /** The document, valid or not, to be saved as UTF-8. */
  toXml(options?: XsdWriteOptions): string;
  /** The schema's target namespace. */
  getNamespace(): string;
  /** The value at a path, or `undefined`. A repeat without an index gives an array. */
  get(path: string): XsdValue | undefined;
  /** Replaces the value at a path, making the sections above it. In a choice it drops the other branch. */
  set(path: string, value: unknown): void;
  /** Adds an item to a repeat, at its end or at the path's index, and gives the item's path. */
  add(path: string, value?: unknown): string;
  /** Removes what is at a path. Later items of a repeat move up. */
  remove(path: string): void;
  /** Puts all elements in the order that the schema gives. */
  reorder(): void;
}
