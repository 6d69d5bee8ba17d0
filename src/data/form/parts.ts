// What the element draws. An XSD and a Datatype are each turned into these.
import type { FormApi } from '../xsd/api.js';
import type { FormError } from '../xsd/fault.js';
import type { FormState } from '../xsd/form-state.js';

export interface Named {
  readonly path: string;
  readonly name: string;
  readonly label?: string;
  readonly description?: string;
  readonly isRequired?: boolean;
  readonly isReadOnly?: boolean;
}

export type Control =
  | 'text'
  | 'multiline'
  | 'code'
  | 'decimal'
  | 'integer'
  | 'url'
  | 'date'
  | 'time'
  | 'dateTime'
  | 'checkbox'
  | 'select';

export interface InputStyle {
  readonly control: Control;
  readonly options?: readonly string[];
  readonly placeholder?: string;
  /** It is typed and shown with the locale's decimal mark, as `decimal` and `integer` controls are. */
  readonly isNumber?: boolean;
}

export interface InputPart extends Named, InputStyle {
  readonly kind: 'input';
  read(): string;
  write(text: string): void;
  /** What typed text can mean: one value, several to ask about, or none if it must be typed again. */
  clean?(text: string, decimalMark: string): string[];
  /** An optional attribute of a value, which may stay out of sight while it is empty. */
  readonly isDetail?: boolean;
  /** Makes the caller's own control. */
  readonly createControl?: () => HTMLElement & { value: string };
}

/** A value with its attributes beside it, such as an amount and its currency. */
export interface RowPart extends Named {
  readonly kind: 'row';
  readonly inputs: readonly InputPart[];
}

export interface SectionPart extends Named {
  readonly kind: 'section';
  parts(): Part[];
  isFilled(): boolean;
  /** It is always open, and its heading is no stop for the keyboard. */
  readonly isFlat?: boolean;
}

export interface RepeatPart extends Named {
  readonly kind: 'repeat';
  readonly min: number;
  readonly max: number;
  count(): number;
  item(index: number): Part;
  add(): void;
  remove(index: number): void;
  /** The item that `add` would make. */
  preview?(): Part;
}

export interface ChoicePart extends Named {
  readonly kind: 'choice';
  /** The fields of each branch, which name it. */
  readonly options: readonly (readonly Named[])[];
  /** An index of `options`, or -1. */
  selected(): number;
  select(index: number): void;
  parts(): Part[];
  /** The parts that a branch would have. */
  preview?(index: number): Part[];
  /** What it chooses about an element, if it is not a choice of children. */
  readonly about?: 'type' | 'nil';
  /** The path of that element, where the choice is drawn around it and has it as its only part. */
  readonly subject?: string;
}

/** Repeats that may be mixed, so many that one list takes the place of their buttons. */
export interface MenuPart extends Named {
  readonly kind: 'menu';
  readonly repeats: readonly RepeatPart[];
}

export type Part = InputPart | RowPart | SectionPart | RepeatPart | ChoicePart | MenuPart;

/** The path of the value or section that a part stands for. */
export const subjectOf = (part: Part): string =>
  (part.kind === 'choice' && part.subject) || part.path;

export function isFilled(part: Part): boolean {
  switch (part.kind) {
    case 'input':
      return part.control === 'checkbox' ? part.read() === 'true' : part.read() !== '';
    case 'row':
      return part.inputs.some(isFilled);
    case 'section':
      return part.isFilled();
    case 'repeat':
      return part.count() > 0;
    case 'choice':
      return part.selected() >= 0 || part.parts().some(isFilled);
    case 'menu':
      return part.repeats.some(isFilled);
  }
}

/** A way out of an error that typing cannot mend. */
export interface Remedy {
  readonly text: 'remove' | 'reorder' | 'keepEmpty' | 'recalculate';
  apply(): void;
}

export interface Source {
  readonly api: FormApi & FormState;
  root(): { readonly path: string; readonly parts: Part[] };
  /** The API's errors, as they are told to someone who fills the form in. */
  errors?(): FormError[];
  /** Whether only what is required or filled is shown at first. */
  showsNeeded?(): boolean;
  /** What a native form submits. */
  submission(): string;
  /** Puts a submission back. */
  restore?(submission: string): void;
  /** The path of the part that an error belongs beside. */
  locate?(error: FormError): string;
  remedy?(error: FormError): Remedy | undefined;
}

/** The element, as its view needs it. */
export interface ViewHost {
  /** Runs a change that the user made. */
  edit(change: () => void): void;
  /** Draws all afresh. */
  draw(): void;
  /** Shows the errors again. */
  refresh(): void;
}
