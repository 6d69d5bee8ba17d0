import { SundryError } from '../../../core/errors/sundry-error.js';
import { fieldsIn } from '../../xsd/model/content.js';
import { TEXT, attributeKey, isBlank } from '../../xsd/document/node.js';
import type { XsdValue } from '../../xsd/document/output.js';
import { parsePath } from '../../xsd/document/path.js';
import type { FormError } from '../../xsd/fault.js';
import { fieldNamed, type Field, type Particle, type Type } from '../../xsd/model/model.js';
import type { SimpleType } from '../../xsd/values/simple-type.js';
import type { XsdFormModel } from '../../xsd/xsd-form.js';
import type {
  ChoicePart,
  Control,
  InputPart,
  InputStyle,
  Named,
  Part,
  Remedy,
  Source,
} from '../parts.js';
import { isoLabel } from './iso-labels.js';

const CONTROLS: readonly [RegExp, Control][] = [
  [/^date$/, 'date'],
  [/^time$/, 'time'],
  [/^dateTime$/, 'dateTime'],
  [/^anyURI$/, 'url'],
  [/^(base64|hex)Binary$/, 'code'],
  [/^(unsigned|positive|nonNegative)/, 'integer'],
];
const PLACEHOLDERS: Readonly<Record<string, string>> = {
  gYear: 'YYYY',
  gYearMonth: 'YYYY-MM',
  gMonthDay: '--MM-DD',
  gMonth: '--MM',
  gDay: '---DD',
  duration: 'P1DT12H',
};
const LONGEST_LINE = 140;

function styleOf(
  { base, source }: SimpleType,
  declared: { fixed?: string; default?: string },
): InputStyle {
  const values = declared.fixed != null ? [declared.fixed] : source.values?.map(String);
  if (values?.length) return { control: 'select', options: values };
  if (base === 'boolean') return { control: 'select', options: ['true', 'false'] };
  let control = CONTROLS.find(([names]) => names.test(base))?.[1] ?? 'text';
  // A phone's number pad has no minus sign, so it is only for what cannot be negative.
  const isNumeric = /^(decimal|float|double|integer|long|int|short|byte)$/.test(base);
  if (isNumeric && Number(source.minInclusive ?? source.minExclusive) >= 0) control = 'decimal';
  if (base === 'string' && Number(source.maxLength) > LONGEST_LINE) control = 'multiline';
  return { control, placeholder: declared.default ?? PLACEHOLDERS[base] };
}

/** Draws an XSD document. It holds no values of its own, and drawing changes nothing. */
export class XsdSource implements Source {
  constructor(readonly api: XsdFormModel) {}

  root(): { path: string; parts: Part[] } {
    const { root, field } = this.api.document;
    const path = `/${root.name}`;
    if (!field) return { path, parts: [] };
    if (field.type.value) return { path: '', parts: [this.element(field, path, true)] };
    const parts = this.contentOf(field.type, path);
    // ISO 20022's Document holds nothing but the message.
    const [only] = parts;
    return {
      path,
      parts:
        parts.length === 1 && only.kind === 'section' && only.isRequired ? only.parts() : parts,
    };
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
    return rule === 'choice' ? `${path}/(${expected.split(', ')[0]})` : path;
  }

  remedy({ path, rule }: FormError): Remedy | undefined {
    const { api } = this;
    if (rule === 'order') return { text: 'reorder', apply: () => api.reorder() };
    if (rule === 'text') return { text: 'remove', apply: () => api.remove(`${path}/${TEXT}`) };
    if (
      /^(unknown|namespace|maxOccurs|conflict|unsupported)$/.test(rule) ||
      path.endsWith('@xsi:nil')
    ) {
      // Without its index, a path means every element of that name.
      return { text: 'remove', apply: () => api.remove(/\]$|@/.test(path) ? path : `${path}[1]`) };
    }
    const type = rule === 'minOccurs' ? this.typeAt(path) : undefined;
    if (!type || type.value?.check('') || !type.content.start.isFinal) return undefined;
    if (type.attributes.some(({ source }) => source.required)) return undefined;
    return { text: 'keepEmpty', apply: () => api.set(path, { [TEXT]: '' }) };
  }

  private typeAt(path: string): Type | undefined {
    let field = this.api.document.field;
    for (const { key } of parsePath('get', path).slice(1)) field = fieldNamed(field?.type, key);
    return field?.wildcard ? undefined : field?.type;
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

  private input(named: Named, style: InputStyle, at = named.path): InputPart {
    const read = () => (this.api.get(at) as string | undefined) ?? '';
    return { ...named, ...style, kind: 'input', read, write: (text) => this.api.set(at, text) };
  }

  private attributesOf(type: Type, path: string): InputPart[] {
    return type.attributes.map((attribute) => {
      const { source } = attribute;
      const named = this.named(source, `${path}/${attributeKey(attribute, type)}`, source.required);
      return this.input(named, styleOf(attribute.type, source));
    });
  }

  private contentOf(type: Type, path: string): Part[] {
    const text = { path: `${path}/${TEXT}`, name: TEXT, label: 'Text' };
    return [
      ...this.attributesOf(type, path),
      ...(type.isMixed ? [this.input(text, { control: 'multiline' })] : []),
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
      const { field } = particle;
      if (drawn.has(field)) return [];
      drawn.add(field);
      return [this.field(field, `${parent}/${field.name}`, isRequired || field.min > 0)];
    }
    const isChoice = particle.kind === 'choice' && particle.parts.length > 1;
    const isExclusive = (part: Particle) =>
      fieldsIn(part).length > 0 && fieldsIn(part).every(({ branches }) => branches);
    if (isChoice && particle.max === 1 && particle.parts.every(isExclusive)) {
      return [this.choice(particle.parts, parent, isRequired)];
    }
    return particle.parts.flatMap((part) =>
      this.particle(part, parent, isRequired && !isChoice, drawn),
    );
  }

  private choice(branches: readonly Particle[], parent: string, isRequired: boolean): ChoicePart {
    const { api } = this;
    const options = branches.map((branch) =>
      fieldsIn(branch).map((field) => this.named(field.source, `${parent}/${field.name}`)),
    );
    // Arrow keys pass through branches on the way to another, which must not cost their values.
    const setAside = new Map<string, XsdValue | undefined>();
    const selected = () => {
      const nodes = options.map((fields) =>
        fields.flatMap(({ path }) => api.document.nodesAt(path)),
      );
      const filled = nodes.findIndex((branch) => !branch.every(isBlank));
      return filled >= 0 ? filled : nodes.findIndex((branch) => branch.length > 0);
    };
    const select = (index: number) => {
      for (const { path } of options[selected()] ?? []) setAside.set(path, api.get(path));
      for (const { path } of options.flat()) api.remove(path);
      for (const { path } of options[index] ?? [])
        if (setAside.get(path)) api.set(path, setAside.get(path));
      if (index >= 0 && selected() < 0) api.add(options[index][0].path);
    };
    const parts = () =>
      selected() < 0 ? [] : this.particle(branches[selected()], parent, true, new Set());
    const path = `${parent}/(${fieldsIn(branches[0])[0].name})`;
    return { kind: 'choice', path, name: '', isRequired, options, selected, select, parts };
  }

  private field(field: Field, path: string, isRequired: boolean): Part {
    if (field.max === 1) return this.element(field, path, isRequired);
    const { api } = this;
    const min = Math.max(field.min, +isRequired);
    const stored = () => api.document.nodesAt(path).length;
    const count = () => Math.max(stored(), min);
    return {
      ...this.named(field.source, path, isRequired),
      kind: 'repeat',
      min,
      max: field.max,
      count,
      item: (index) => this.element(field, `${path}[${index + 1}]`, index < min),
      add() {
        for (let lacking = count() + 1 - stored(); lacking > 0; lacking--) api.add(path);
      },
      remove: (index) => api.remove(`${path}[${index + 1}]`),
    };
  }

  private element(field: Field, path: string, isRequired: boolean): Part {
    const { type, source } = field;
    const named = this.named(source, path, isRequired);
    if (field.wildcard) return this.foreign({ ...named, label: 'XML content' });
    const isFilled = () => !this.api.document.nodesAt(path).every(isBlank);
    if (type.value) {
      const value = this.input(named, styleOf(type.value, source), `${path}/${TEXT}`);
      if (type.attributes.length === 0) return value;
      // The currency of an optional amount is as optional as the amount.
      const attributes = this.attributesOf(type, path).map((input) => ({
        ...input,
        isRequired: isRequired && input.isRequired,
      }));
      return { ...named, kind: 'row', inputs: [value, ...attributes] };
    }
    if (type.content.fields.length > 0 || type.attributes.length > 0 || type.isMixed) {
      return { ...named, kind: 'section', isFilled, parts: () => this.contentOf(type, path) };
    }
    const write = (text: string) =>
      this.api.set(path, text === 'true' ? { [TEXT]: '' } : undefined);
    return { ...named, kind: 'input', control: 'checkbox', read: () => String(isFilled()), write };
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
