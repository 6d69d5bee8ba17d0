import { SundryError } from '../../../core/errors/sundry-error.js';
import { TYPE_KEY } from '../../xsd/document/edit.js';
import { TEXT, attributeKey } from '../../xsd/document/node.js';
import { parsePath } from '../../xsd/document/path.js';
import type { FormError } from '../../xsd/fault.js';
import type { Attribute, Field, Type } from '../../xsd/model/model.js';
import type { XsdFormModel } from '../../xsd/xsd-form.js';
import type { Part, Remedy, Source } from '../parts.js';
import { advise } from './pattern-words.js';
import { NIL_KEY } from './xsd-choices.js';
import { XsdParts, choicePath } from './xsd-parts.js';

/** What the schema says of the element or attribute at a path. */
interface Declared {
  readonly field?: Field;
  readonly type?: Type;
  readonly attribute?: Attribute;
  readonly parentType?: Type;
}

const REMOVABLE = /^(unknown|namespace|maxOccurs|conflict|unsupported|derivation|abstract)$/;

/** The parts of a section, or else the part itself. */
const contentOf = (part: Part): Part[] => (part.kind === 'section' ? part.parts() : [part]);

/** An XSD document, as the element draws it. */
export class XsdSource implements Source {
  private readonly parts: XsdParts;

  constructor(readonly api: XsdFormModel) {
    this.parts = new XsdParts(api);
  }

  root(): { path: string; parts: Part[] } {
    const { root, field } = this.api.document;
    const path = `/${root.name}`;
    if (!field) return { path, parts: [] };
    const part = this.parts.element(field, path, true);
    if (part.kind !== 'section') return { path: '', parts: [part] };
    const parts = part.parts();
    // ISO 20022's Document holds nothing but the message.
    return { path, parts: parts.length === 1 && parts[0].isRequired ? contentOf(parts[0]) : parts };
  }

  /** The part at a whole path, wherever it stands. A repeat's path without an index gives all its items. */
  partAt(path: string, isRequired: boolean): Part | undefined {
    const { field, attribute, parentType } = this.declaredAt(path);
    const last = parsePath('get', path).at(-1)!;
    if (attribute)
      return {
        ...this.parts.attribute(attribute, parentType!, path.slice(0, -last.key.length - 1)),
        isRequired,
      };
    return (
      field &&
      (last.index === undefined
        ? this.parts.field(field, path, isRequired)
        : this.parts.element(field, path, isRequired))
    );
  }

  /** It is empty for a path that the schema does not have. */
  declaredAt(path: string): Declared {
    try {
      const found = this.api.document.declarationAt(path);
      const { key } = parsePath('get', path).at(-1)!;
      const { parentType } = found;
      return {
        ...found,
        attribute: parentType?.attributes.find((each) => attributeKey(each, parentType) === key),
      };
    } catch (error) {
      if (error instanceof SundryError) return {};
      throw error;
    }
  }

  errors(): FormError[] {
    return this.api.errors().map((error) => {
      const { rule, path, expected } = error;
      if (rule === 'abstract' && this.declaredAt(path).type?.source.isAbstractType)
        return { ...error, path: `${path}/${TYPE_KEY}`, rule: 'required', message: 'is required' };
      if (rule !== 'pattern') return error;
      const { attribute, field, type } = this.declaredAt(path);
      const value = attribute?.type ?? type?.value;
      if (!value?.patterns.length) return error;
      const text = (this.api.get(attribute ? path : `${path}/${TEXT}`) as string | undefined) ?? '';
      return {
        ...error,
        ...advise(value, { name: (attribute ?? field)!.name, text, source: expected }),
      };
    });
  }

  submission(): string {
    try {
      return this.api.toXml();
    } catch (error) {
      // What cannot be written is among the errors, which keep a form from being submitted.
      if (error instanceof SundryError) return '';
      throw error;
    }
  }

  restore(submission: string): void {
    this.api.loadXml(submission);
  }

  locate({ path, rule, expected = '' }: FormError): string {
    return rule === 'choice' ? choicePath(path, expected.split(', ')[0]) : path;
  }

  remedy({ path, rule }: FormError): Remedy | undefined {
    const { api } = this;
    if (rule === 'order') return { text: 'reorder', apply: () => api.reorder() };
    if (rule === 'total') return { text: 'recalculate', apply: () => api.edit(() => {}) };
    if (rule === 'text') return { text: 'remove', apply: () => api.remove(`${path}/${TEXT}`) };
    if (REMOVABLE.test(rule) || path.endsWith(NIL_KEY)) {
      // Without its index, a path means every element of that name.
      return { text: 'remove', apply: () => api.remove(/\]$|@/.test(path) ? path : `${path}[1]`) };
    }
    const { field, type } = rule === 'minOccurs' ? this.declaredAt(path) : ({} as Declared);
    if (!type || field?.wildcard || type.value?.check('') || !type.content.start.isFinal)
      return undefined;
    if (type.source.isAbstractType || type.attributes.some(({ source }) => source.required))
      return undefined;
    return { text: 'keepEmpty', apply: () => api.set(path, { [TEXT]: '' }) };
  }
}
