import { SundryError } from '../../../core/errors/sundry-error.js';
import { expandedName } from '../../xml/names.js';
import { TEXT, attributeKey, isBlank } from '../../xsd/document/node.js';
import { isTotal } from '../../xsd/iso20022/totals.js';
import { fieldsIn } from '../../xsd/model/content.js';
import { scopeOf, typeOf } from '../../xsd/model/instance-type.js';
import type { Attribute, Declaration, Field, Particle, Type } from '../../xsd/model/model.js';
import type { SimpleType } from '../../xsd/values/simple-type.js';
import type { XsdFormModel } from '../../xsd/xsd-form.js';
import type { ChoicePart, InputPart, Named, Part, RepeatPart } from '../parts.js';
import { isoLabel } from './iso-labels.js';
import { branchSelection, isNil, nilChoice, typeChoice } from './xsd-choices.js';
import { cleanerOf, styleOf } from './xsd-inputs.js';

const MOST_ADD_BUTTONS = 4;

/** The place of a choice among its parent's children, which the error of a missing choice leads to. */
export const choicePath = (parent: string, firstKey: string): string => `${parent}/(${firstKey})`;

/** Makes the parts of an XSD document. They hold no values of their own, and making them changes nothing. */
export class XsdParts {
  constructor(private readonly api: XsdFormModel) {}

  /** An element that may repeat. */
  field(field: Field, path: string, isRequired: boolean, declaration: Declaration = field): Part {
    if (field.max === 1) return this.element(declaration, path, isRequired);
    const { api } = this;
    const min = Math.max(field.min, +isRequired);
    const stored = () => api.document.nodesAt(path).length;
    const count = () => Math.max(stored(), min);
    const item = (index: number) => this.element(declaration, `${path}[${index + 1}]`, index < min);
    return {
      ...this.named(field.source, path, isRequired),
      kind: 'repeat',
      min,
      max: field.max,
      count,
      item,
      preview: () => item(count()),
      add() {
        for (let lacking = count() + 1 - stored(); lacking > 0; lacking--) api.add(path);
      },
      remove: (index) => api.remove(`${path}[${index + 1}]`),
    };
  }

  /** One element. */
  element(declaration: Declaration, path: string, isRequired: boolean): Part {
    const { source } = declaration;
    const named = this.named(source, path, isRequired);
    if (source.kind === 'any') return this.foreign({ ...named, label: 'XML content' });
    const part = () => this.typed(declaration, named);
    return source.nillable && source.fixed == null ? nilChoice(this.api, named, part) : part();
  }

  attribute(attribute: Attribute, owner: Type, ownerPath: string): InputPart {
    const { source } = attribute;
    const named = this.named(
      source,
      `${ownerPath}/${attributeKey(attribute, owner)}`,
      source.required,
    );
    return {
      ...this.input(named, attribute.type, source, { at: named.path, owner: ownerPath }),
      isDetail: !source.required,
    };
  }

  private named(
    source: { name: string; description?: string },
    path: string,
    isRequired?: boolean,
  ): Named {
    const { name, description } = source;
    const label = this.api.getNamespace().includes(':iso:20022:') ? isoLabel(name) : undefined;
    return { path, name, label, description, isRequired };
  }

  /** An element with the choice of its type: inside it if it is a section, and else around it. */
  private typed(declaration: Declaration, named: Named): Part {
    const { api } = this;
    const { path } = named;
    const type = typeOf(api.document.nodesAt(path)[0], declaration)!;
    if (declaration.type.value) {
      const choice = typeChoice(api, declaration, named, (each) => [
        this.value(declaration, each, named),
      ]);
      return choice
        ? { ...choice, subject: path, isRequired: named.isRequired }
        : this.value(declaration, type, named);
    }
    const isFilled = () => !api.document.nodesAt(path).every(isBlank);
    const choice = () => typeChoice(api, declaration, named, (each) => this.contentOf(each, path));
    if (type.content.fields.length > 0 || type.attributes.length > 0 || type.isMixed || choice()) {
      return {
        ...named,
        kind: 'section',
        isFilled,
        parts: () => [choice() ?? this.contentOf(type, path)].flat(),
      };
    }
    const write = (text: string) => api.set(path, text === 'true' ? { [TEXT]: '' } : undefined);
    return { ...named, kind: 'input', control: 'checkbox', read: () => String(isFilled()), write };
  }

  private value({ source }: Declaration, type: Type, named: Named): Part {
    const { api } = this;
    const { path, isRequired } = named;
    const isOff = source.nillable && isNil(api, path);
    const isReadOnly = isOff || (api.options.totals && isTotal(path, api.getNamespace()));
    const own = { ...named, isReadOnly, isRequired: isRequired && !isOff };
    const value = this.input(own, type.value!, source, { at: `${path}/${TEXT}`, owner: path });
    if (type.attributes.length === 0) return value;
    // The currency of an optional amount is as optional as the amount.
    const attributes = type.attributes
      .map((attribute) => this.attribute(attribute, type, path))
      .map((input) => ({ ...input, isRequired: isRequired && input.isRequired }));
    return { ...named, kind: 'row', inputs: [value, ...attributes] };
  }

  private input(
    named: Named,
    type: SimpleType,
    declared: Parameters<typeof styleOf>[1],
    { at, owner }: { at: string; owner: string },
  ): InputPart {
    const { api } = this;
    const style = styleOf(type, declared);
    const read = () => {
      const text = (api.get(at) as string | undefined) ?? '';
      // The options of a list of QNames do not depend on the document's prefixes.
      const name =
        text &&
        type.hasQNames &&
        style.options &&
        scopeOf(api.document.nodesAt(owner)[0]).resolve(text);
      return name ? expandedName(name) : text;
    };
    return {
      ...named,
      ...style,
      kind: 'input',
      read,
      write: (text) => api.set(at, text),
      clean: cleanerOf(type, named.name),
    };
  }

  private contentOf(type: Type, path: string): Part[] {
    const attributes = type.attributes.map((attribute) => this.attribute(attribute, type, path));
    if (isNil(this.api, path)) return attributes;
    const at = `${path}/${TEXT}`;
    const textType = type.value ?? (type.isMixed ? type.model.type('xs:string').value : undefined);
    const text =
      textType &&
      this.input(
        { path: type.value ? path : at, name: TEXT, label: 'Text' },
        textType,
        {},
        { at, owner: path },
      );
    return [
      ...attributes,
      ...(text ? [type.value ? text : { ...text, control: 'multiline' as const }] : []),
      ...this.particle(type.content.particle, path, true, new Set()),
    ];
  }

  private particle(
    particle: Particle,
    parent: string,
    isInRequired: boolean,
    drawn: Set<Field>,
  ): Part[] {
    const isRequired = isInRequired && particle.min > 0;
    if (particle.kind === 'field') {
      const { field, declaration } = particle;
      if (drawn.has(field) || field.source.abstract) return [];
      drawn.add(field);
      return [
        this.field(field, `${parent}/${field.key}`, isRequired || field.min > 0, declaration),
      ];
    }
    const isChoice = particle.kind === 'choice' && particle.parts.length > 1;
    // A branch is told from the others by a field that only it has.
    const isExclusive = (part: Particle) =>
      fieldsIn(part).some(({ branches }) => branches?.has(particle));
    if (isChoice && particle.parts.every(isExclusive))
      return [this.choice(particle, parent, isRequired, drawn)];
    const parts = particle.parts.flatMap((part) =>
      this.particle(part, parent, isRequired && !isChoice, drawn),
    );
    const isMenu =
      isChoice &&
      parts.length > MOST_ADD_BUTTONS &&
      parts.every(({ kind }) => kind === 'repeat' || kind === 'menu');
    if (!isMenu) return parts;
    const repeats = parts.flatMap((part) =>
      part.kind === 'menu' ? part.repeats : (part as RepeatPart),
    );
    return [
      {
        kind: 'menu',
        path: choicePath(parent, fieldsIn(particle)[0].key),
        name: '',
        isRequired,
        repeats,
      },
    ];
  }

  private choice(
    choice: Particle & { parts: readonly Particle[] },
    parent: string,
    isRequired: boolean,
    drawn: Set<Field>,
  ): ChoicePart {
    // A choice of choices, as that of a substitution group within one is, is offered as one list.
    const isInner = (part: Particle): part is typeof choice =>
      part.kind === 'choice' &&
      part.parts.every((each) => fieldsIn(each).some(({ branches }) => branches?.has(part)));
    const branchesOf = ({ parts }: typeof choice): Particle[] =>
      parts.flatMap((part) => (isInner(part) ? branchesOf(part) : part));
    const branches = branchesOf(choice);
    const options = branches.map((branch) =>
      fieldsIn(branch)
        .filter((field) => !field.isRecurring)
        .map((field) => this.named(field.source, `${parent}/${field.key}`)),
    );
    const before = new Set(drawn);
    for (const field of fieldsIn(choice)) if (field.min > 0 || !field.isRecurring) drawn.add(field);
    const selection = branchSelection(this.api, options);
    const preview = (index: number) =>
      index < 0 ? [] : this.particle(branches[index], parent, true, new Set(before));
    const path = choicePath(parent, fieldsIn(choice)[0].key);
    return {
      kind: 'choice',
      path,
      name: '',
      isRequired,
      ...selection,
      preview,
      parts: () => preview(selection.selected()),
    };
  }

  private foreign(named: Named): InputPart {
    const { api } = this;
    const read = () => {
      const value = api.get(named.path) as string | { [TEXT]: string } | undefined;
      return typeof value === 'object' ? value[TEXT] : (value ?? '');
    };
    const write = (xml: string) => {
      try {
        api.set(named.path, xml);
      } catch (error) {
        if (!(error instanceof SundryError)) throw error;
        api.set(named.path, { [TEXT]: xml });
      }
    };
    return { ...named, kind: 'input', control: 'code', read, write };
  }
}
