/** A value that the form works out. Its paths share their indexes with the field that it is for. */
export type FormFormula =
  | {
      /** The path of the values to add up, exactly. */
      readonly sum: string;
    }
  | {
      /** The path of the items to count. */
      readonly count: string;
    }
  | {
      /** The path of the value to copy. */
      readonly copy: string;
    }
  | {
      /** A random ID of 32 characters, the local time with its offset, or the local date. */
      readonly make: 'id' | 'now' | 'today';
    }
  | ((valuesAt: (path: string) => string[]) => string | number | boolean | undefined);

/** A control of your own. It has a `value`, and sends `input` or `change` when the user changes that. */
export type FormControl = HTMLElement & { value: string };

/** How one field or section is tailored. */
export interface FieldTailoring {
  /** It is not drawn. What it holds stays in the document. */
  readonly hidden?: boolean;
  /** Its label. One in `translations` wins. */
  readonly label?: string;
  /** The text below it, in place of the schema's documentation. */
  readonly help?: string;
  /** For a section, the names of the children that are drawn first. The XML keeps the schema's order. */
  readonly order?: readonly string[];
  /** It is shown, with all that it holds, but cannot be changed. */
  readonly readOnly?: boolean;
  /** It must be filled in, although the schema lets it be absent. */
  readonly required?: boolean;
  /** Its value in a new document, and in each item that is added. */
  readonly preset?: string | number | boolean | FormFormula;
  /** Its value after every change. It is read-only. */
  readonly compute?: FormFormula;
  /** The values to choose from. */
  readonly options?: readonly string[];
  /** `text`, `multiline` or `checkbox`; the tag name of a custom element; or a function that makes a control. */
  readonly control?: string | ((path: string) => FormControl);
}

/** Fields under a heading, from anywhere in the document. */
export interface FormGroup {
  /** The heading, or the name of one item. */
  readonly title: string;
  /** The path of a repeat, for each of whose items the group is drawn. */
  readonly repeat?: string;
  /** Paths, and further groups. */
  readonly fields: readonly (string | FormGroup)[];
}

/** Fits a form to a task. A path is as in the API but has no indexes, and so means every item. */
export interface FormTailoring {
  /** `needed` shows only what is required or filled, with a search to add the rest. @defaultValue 'all' */
  readonly view?: 'all' | 'needed';
  /** By path. A key that starts with two stars and a slash is the end of any path. */
  readonly fields?: Readonly<Record<string, FieldTailoring>>;
  /** Paths and groups, which are drawn in place of the schema's sections. */
  readonly layout?: readonly (string | FormGroup)[];
}
