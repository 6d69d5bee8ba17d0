import { checkCount, checkLimit, checkOneOf, invalidArgument } from '../../core/checks/check.js';
import type { Bytes } from '../../core/values/bytes.js';
import { getOwn, isPlainObject } from '../../core/values/record.js';
import { DEFAULT_MAX_DEPTH, readTree } from '../xml/read-tree.js';
import { writeTree } from '../xml/write-tree.js';
import type { XsdForm, XsdFormOptions } from './api.js';
import { compileSchema } from './compile.js';
import { XsdDocument } from './document/document.js';
import { inOrder, merge } from './document/edit.js';
import { createDraft, type Node } from './document/node.js';
import { toJson, toWritable, type XsdObject, type XsdValue } from './document/output.js';
import { validate, type ValidateOptions } from './document/validate.js';
import type { XsdError } from './fault.js';
import { FormState } from './form-state.js';
import { fieldOf, isSameName } from './model.js';
import type { XsdFormSchema } from './schema.js';
import { currencyDigits } from './values/currency.js';

export class XsdFormModel extends FormState implements XsdForm {
  readonly document: XsdDocument;
  private readonly checks: ValidateOptions;
  private checked?: { root: Node; errors: XsdError[] };

  constructor(
    schema: XsdFormSchema,
    private readonly options: XsdFormOptions = {},
  ) {
    super();
    const { maxErrors = 1000, maxDepth = DEFAULT_MAX_DEPTH, currencyDigits: digits } = options;
    checkLimit('createXsdForm', { maxErrors, maxDepth });
    const model = compileSchema(schema);
    const names = model.roots.map(({ name }) => name);
    const { root = names[0] } = options;
    checkOneOf('createXsdForm', { root }, names);
    this.document = new XsdDocument(model, model.roots[names.indexOf(root)], maxDepth);
    const own = typeof digits === 'object' ? digits : {};
    const digitsOf = (code: string) => getOwn(own, code) ?? currencyDigits(code);
    this.checks = { maxErrors, digitsOf: digits ? digitsOf : undefined };
  }

  errors(): XsdError[] {
    const { root, model } = this.document;
    if (this.checked?.root !== root)
      this.checked = { root, errors: validate(root, model, this.checks) };
    return [...this.checked.errors];
  }

  getNamespace(): string {
    return this.document.model.namespace;
  }

  getForm(omitEmpty = false): XsdObject {
    const { root, field, model } = this.document;
    const json = toJson(root, field, omitEmpty);
    return model.hasEnvelope && field ? (json as XsdObject) : { [root.name]: json };
  }

  setJsonForm(json: unknown): void {
    if (!isPlainObject(json)) throw invalidArgument('setJsonForm', 'json must be an object', json);
    this.document.patch(json);
    this.changed();
  }

  setXmlForm(xml: string | Bytes): void {
    const { root, field } = this.document;
    const incoming = this.read('setXmlForm', xml);
    this.replace(isSameName(root, incoming) ? merge(root, incoming, field) : incoming);
  }

  loadXml(xml: string | Bytes): void {
    this.replace(this.read('loadXml', xml));
  }

  toXml({ indent = 2 } = {}): string {
    checkCount('toXml', { indent });
    return writeTree(toWritable(this.document.root, this.document.field), ' '.repeat(indent));
  }

  get(path: string): XsdValue | undefined {
    return this.document.get(path);
  }

  set(path: string, value: unknown): void {
    this.document.set(path, value);
    this.changed();
  }

  add(path: string, value?: unknown): string {
    const index = this.document.add(path, value);
    this.changed();
    return `${path.replace(/\[\d+\]$/, '')}[${index}]`;
  }

  remove(path: string): void {
    this.document.remove(path);
    this.changed();
  }

  reorder(): void {
    this.replace(inOrder(this.document.root, this.document.field));
  }

  clearForm(): void {
    this.document.clear();
    this.changed({ isCleared: true });
  }

  private replace(root: Node): void {
    this.document.root = root;
    this.changed();
  }

  private read(action: string, xml: string | Bytes): Node {
    const root = readTree(action, xml, this.options);
    const { hasEnvelope, roots } = this.document.model;
    const isBare = hasEnvelope && fieldOf(roots[0].type, root);
    return isBare ? { ...createDraft(roots[0]), children: [root] } : root;
  }
}

/**
 * Makes an empty document for a schema, to be filled from XML, JSON or paths, checked and written.
 *
 * @example
 * ```ts
 * const form = createXsdForm(parseXsd(xsd));
 * form.loadXml(xml);
 * form.set('GrpHdr/MsgId', 'MSG-002');
 * if (form.isValid()) send(form.toXml());
 * ```
 */
export function createXsdForm(schema: XsdFormSchema, options: XsdFormOptions = {}): XsdForm {
  return new XsdFormModel(schema, options);
}
