import {
  subjectOf,
  type Control,
  type InputPart,
  type Named,
  type Part,
  type RepeatPart,
} from '../parts.js';
import type { FieldTailoring, FormControl } from './types.js';

export const BUILT_IN_CONTROLS = ['text', 'multiline', 'checkbox'];

/** The last steps of the paths that a part stands for. */
function namesOf(part: Part): string[] {
  const lastStep = (path: string) => path.slice(path.lastIndexOf('/') + 1);
  if (part.kind === 'menu') return part.repeats.flatMap(namesOf);
  if (part.kind === 'choice' && !part.about)
    return part.options.flat().map(({ path }) => lastStep(path));
  return [lastStep(subjectOf(part))];
}

/** Changes how parts are drawn. What lies below a part is changed when it is asked for. */
export class PartTailor {
  constructor(private readonly fieldAt: (path: string) => FieldTailoring) {}

  /** The children of what is at a path. */
  list<P extends Part>(parts: readonly P[], parent: string, isLocked = false): P[] {
    const { order = [] } = this.fieldAt(parent);
    const rankOf = (part: Part) => {
      const rank = order.findIndex((name) => namesOf(part).includes(name));
      return rank < 0 ? order.length : rank;
    };
    return parts
      .filter((part) => !this.isHidden(part))
      .sort((a, b) => rankOf(a) - rankOf(b))
      .map((part) => this.part(part, parent, isLocked) as P);
  }

  private isHidden(part: Part): boolean {
    const paths =
      part.kind === 'choice' && !part.about
        ? part.options.flat().map(({ path }) => path)
        : [subjectOf(part)];
    return paths.length > 0 && paths.every((path) => this.fieldAt(path).hidden);
  }

  private named<N extends Named>(named: N, path: string, isLocked: boolean): N {
    const {
      label = named.label,
      help = named.description,
      readOnly,
      compute,
      required,
    } = this.fieldAt(path);
    const isReadOnly = named.isReadOnly || (readOnly ?? isLocked) || compute !== undefined;
    return {
      ...named,
      label,
      description: help,
      isReadOnly,
      isRequired: named.isRequired || required,
    };
  }

  private part(given: Part, parent: string, isLocked: boolean): Part {
    const part = this.named(given, subjectOf(given), isLocked);
    const { path, isReadOnly = false } = part;
    switch (part.kind) {
      case 'input':
        return this.input(part);
      case 'row': {
        // A computed amount leaves its currency free.
        const [value, ...attributes] = part.inputs;
        const isRowLocked = this.fieldAt(path).readOnly ?? isLocked;
        return {
          ...part,
          inputs: [
            this.input(this.named(value, path, isLocked)),
            ...this.list(attributes, path, isRowLocked),
          ],
        };
      }
      case 'section':
        return { ...part, parts: () => this.list(part.parts(), path, isReadOnly) };
      case 'repeat':
        return this.repeat(part);
      case 'menu':
        return { ...part, repeats: this.list(part.repeats, parent, isReadOnly) };
      case 'choice':
        return this.choice(part, parent);
    }
  }

  private input(part: InputPart): InputPart {
    const { control, options } = this.fieldAt(part.path);
    if (options) return { ...part, control: 'select', options };
    if (!control) return part;
    if (typeof control === 'function') return { ...part, createControl: () => control(part.path) };
    if (BUILT_IN_CONTROLS.includes(control)) return { ...part, control: control as Control };
    return { ...part, createControl: () => document.createElement(control) as FormControl };
  }

  private repeat(part: RepeatPart): RepeatPart {
    const { preview, path, isReadOnly = false } = part;
    const item = (each: Part) => this.part(each, path, isReadOnly);
    return {
      ...part,
      item: (index) => item(part.item(index)),
      preview: preview && (() => item(preview())),
    };
  }

  /** A hidden branch is not offered, unless the document has it. */
  private choice(part: Part & { kind: 'choice' }, parent: string): Part {
    const { preview, isReadOnly } = part;
    const isOffered = (fields: readonly Named[], index: number) =>
      part.about ||
      index === part.selected() ||
      !fields.length ||
      fields.some(({ path }) => !this.fieldAt(path).hidden);
    const indexes = part.options.flatMap((fields, index) =>
      isOffered(fields, index) ? index : [],
    );
    return {
      ...part,
      options: indexes.map((index) =>
        part.options[index].map((field) => this.named(field, field.path, false)),
      ),
      selected: () => indexes.indexOf(part.selected()),
      select: (index) => part.select(indexes[index] ?? -1),
      parts: () => this.list(part.parts(), parent, isReadOnly),
      preview: preview && ((index) => this.list(preview(indexes[index]), parent, isReadOnly)),
    };
  }
}
