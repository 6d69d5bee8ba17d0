// A form whose fields are picked from anywhere in the document, and put under headings.
import { invalidArgument } from '../../../core/checks/check.js';
import type { XsdDocument } from '../../xsd/document/document.js';
import { isBlank } from '../../xsd/document/node.js';
import { fault, type FormError } from '../../xsd/fault.js';
import { isFilled, type Part, type SectionPart } from '../parts.js';
import type { XsdSource } from '../sources/xsd-source.js';
import { lineage } from '../view/dom.js';
import { ACTION, firstPlaceOf, isWithin, placesOf, wholePath, withoutIndexes } from './paths.js';
import type { FormGroup } from './types.js';

type Item = string | FormGroup;

export class FieldLayout {
  private readonly document: XsdDocument;
  private readonly items: Item[];
  private readonly paths: string[] = [];
  private readonly repeats = new Set<string>();

  constructor(
    private readonly source: XsdSource,
    items: readonly Item[],
  ) {
    this.document = source.api.document;
    this.items = this.resolve(items);
  }

  /** Whether the document has no second item of a repeat of which only the first is drawn. */
  showsEveryItem(): boolean {
    const { document, repeats } = this;
    const passed = new Set(
      [...this.paths, ...repeats].flatMap((path) => lineage(path).slice(0, -2)),
    );
    return [...passed].every(
      (path) =>
        repeats.has(path) ||
        placesOf(document, path).every(
          (place) => !/\[(?!1\])\d+\]$/.test(place) || document.nodesAt(place).every(isBlank),
        ),
    );
  }

  parts(items = this.items, near = ''): Part[] {
    return items.flatMap((item, index) => {
      if (typeof item === 'string')
        return this.partAt(firstPlaceOf(this.document, item, near), near) ?? [];
      if (!item.repeat) return this.group(item, `${near}/(${index} ${item.title})`, near);
      const path = firstPlaceOf(this.document, item.repeat, near).replace(/\[\d+\]$/, '');
      const repeat = this.partAt(path, near);
      if (repeat?.kind !== 'repeat') return [];
      const itemAt = (i: number) => this.group(item, `${path}[${i + 1}]`, `${path}[${i + 1}]`);
      return { ...repeat, label: item.title, item: itemAt, preview: () => itemAt(repeat.count()) };
    });
  }

  /** Errors in the order of the fields. That of a missing section, which is not drawn, goes to a field within it. */
  relocate(errors: FormError[]): FormError[] {
    const holders = new Set(errors.flatMap(({ path }) => lineage(path).slice(1)));
    const taken = new Set(errors.map(({ path }) => path));
    const moved = errors.flatMap((error) => {
      const section = withoutIndexes(error.path);
      const options =
        error.rule === 'choice'
          ? error.expected!.split(', ').map((key) => `${section}/${key}`)
          : [section];
      const isAbsence = error.rule === 'choice' || error.rule === 'minOccurs';
      const field =
        isAbsence && this.paths.find((path) => options.some((option) => isWithin(path, option)));
      if (!field || field === section) return error;
      const path = firstPlaceOf(this.document, field, error.path);
      if (taken.has(path) || (error.rule === 'minOccurs' && holders.has(error.path))) return [];
      taken.add(path);
      return { path, line: error.line, ...fault('required') };
    });
    const ranks = new Map(moved.map((error) => [error, this.rankOf(error.path, this.items)]));
    return moved.sort((a, b) => {
      const [x, y] = [ranks.get(a)!, ranks.get(b)!];
      return x.map((rank, i) => rank - (y[i] ?? 0)).find(Boolean) ?? 0;
    });
  }

  /** The numbers of the groups and items on the way to a place. */
  private rankOf(place: string, items: readonly Item[]): number[] {
    const path = withoutIndexes(place);
    const holds = (item: Item): boolean =>
      typeof item === 'string' ? isWithin(path, item) : item.fields.some(holds);
    const index = items.findIndex(holds);
    const group = items[index];
    if (index < 0 || typeof group === 'string') return [index < 0 ? items.length : index];
    const item =
      group.repeat && lineage(place).find((each) => withoutIndexes(each) === group.repeat);
    return [
      index,
      Number(/\[(\d+)\]$/.exec(item ?? '')?.[1] ?? 0),
      ...this.rankOf(place, group.fields),
    ];
  }

  private resolve(items: readonly Item[]): Item[] {
    if (!Array.isArray(items))
      throw invalidArgument(ACTION, 'a layout must be an array of paths and groups', items);
    return items.map((item: Item) => {
      if (typeof item === 'string')
        return this.paths[this.paths.push(wholePath(this.document, item)) - 1];
      const repeat = item.repeat && wholePath(this.document, item.repeat);
      if (repeat && !(this.document.declarationAt(repeat).field!.max > 1))
        throw invalidArgument(
          ACTION,
          'repeat must be the path of an element that can repeat',
          item.repeat,
        );
      if (repeat) this.repeats.add(repeat);
      return { ...item, repeat, fields: this.resolve(item.fields) };
    });
  }

  private group({ title, fields }: FormGroup, path: string, near: string): SectionPart {
    const parts = () => this.parts([...fields], near);
    return {
      kind: 'section',
      isFlat: true,
      path,
      name: title,
      label: title,
      parts,
      isFilled: () => parts().some(isFilled),
    };
  }

  /** A field is required if every step to it is, or is the branch of a choice that the layout has taken. */
  private partAt(path: string, near: string): Part | undefined {
    const steps = lineage(path).filter((each) => each.length > near.length);
    const isRequired = steps.slice(0, near ? undefined : -1).every((each) => {
      const { field, attribute } = this.source.declaredAt(each);
      if (!field) return attribute?.source.required;
      return (
        field.min > 0 ||
        [...(field.branches ?? [])].some(([choice, branch]) => choice.min > 0 && branch.min > 0)
      );
    });
    return this.source.partAt(path, isRequired);
  }
}
