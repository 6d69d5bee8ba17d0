// The files of a schema, as trees whose nodes know their file and their prefixes.
import type { SundryError } from '../../../core/errors/sundry-error.js';
import type { Bytes } from '../../../core/values/bytes.js';
import { readTree, type XmlReadOptions } from '../../xml/read-tree.js';
import { XML_NAMESPACE, type XmlElement } from '../../xml/tree.js';
import { invalidSchema, unsupported } from '../errors.js';
import { collapse } from '../values/simple-type.js';
import { checkVocabulary } from './vocabulary.js';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

export interface SchemaFile {
  readonly location: string;
  readonly namespace: string;
  /** It has no target namespace of its own, and takes that of the file that includes it. */
  readonly isChameleon: boolean;
  readonly defaults: Readonly<Record<string, string | undefined>>;
}

export interface QualifiedName {
  readonly namespace: string;
  readonly name: string;
}

/** An element of an XSD file, such as `xs:sequence`. Annotations are not among its children. */
export class XsdNode {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XsdNode[] = [];
  readonly description?: string;

  constructor(
    private readonly element: XmlElement,
    readonly file: SchemaFile,
    readonly parent?: XsdNode,
  ) {
    this.tag = element.name;
    this.attributes = attributesOf(element);
    if (element.namespace !== XSD_NAMESPACE) throw this.invalid(`<${this.tag}> is not part of XSD`);
    checkVocabulary(this);
    for (const child of element.children) {
      if (child.name === 'annotation') this.description = documentationOf(child);
      else this.children.push(new XsdNode(child, file, this));
    }
  }

  get place(): string {
    return `parseXsd: ${this.file.location && `${this.file.location}, `}line ${this.element.line}`;
  }

  invalid(reason: string): SundryError {
    return invalidSchema(`${this.place}: ${reason}`);
  }

  unsupported(feature: string): SundryError {
    return unsupported(feature, this.place);
  }

  child(...tags: string[]): XsdNode | undefined {
    const [first, second] = this.children.filter(({ tag }) => tags.includes(tag));
    if (second) throw second.invalid(`xs:${second.tag} cannot follow xs:${first.tag}`);
    return first;
  }

  required(name: string): string {
    const value = this.attributes[name];
    if (value === undefined) throw this.invalid(`xs:${this.tag} needs the attribute ${name}`);
    return value;
  }

  flag(name: string): boolean {
    return /^(true|1)$/.test(this.attributes[name] ?? '');
  }

  /** Text that is equal for two copies of one declaration. */
  outline(): string {
    return `${this.tag}${JSON.stringify(this.attributes)}(${this.children.map((child) => child.outline())})`;
  }

  /** Reads a name such as `xs:string`. */
  resolve(written: string): QualifiedName {
    const colon = written.indexOf(':');
    const namespace = this.namespaceOf(written.slice(0, Math.max(colon, 0)));
    if (!namespace && colon >= 0) throw this.invalid(`the prefix of ${written} is not declared`);
    const fallback = this.file.isChameleon ? this.file.namespace : '';
    return { namespace: namespace || fallback, name: written.slice(colon + 1) };
  }

  private namespaceOf(prefix: string): string | undefined {
    if (prefix === 'xml') return XML_NAMESPACE;
    return this.element.declarations?.[prefix] ?? this.parent?.namespaceOf(prefix);
  }
}

function attributesOf({ attributes }: XmlElement): Record<string, string> {
  const isLiteral = (name: string) => ['value', 'default', 'fixed'].includes(name);
  const own = attributes.filter(({ namespace }) => !namespace);
  return Object.fromEntries(
    own.map(({ name, value }) => [name, isLiteral(name) ? value : collapse(value)]),
  );
}

function documentationOf({ children }: XmlElement): string | undefined {
  const texts = children
    .filter(({ name }) => name === 'documentation')
    .map(({ text }) => collapse(text));
  return texts.filter(Boolean).join('\n') || undefined;
}

/** Reads one file. `includer` is the target namespace of the file that includes it. */
export function readSchemaFile(
  input: string | Bytes,
  { location, includer }: { location: string; includer?: string },
  options: XmlReadOptions,
): XsdNode {
  const action = location ? `parseXsd: ${location}` : 'parseXsd';
  const root = readTree(action, input, options);
  if (root.name !== 'schema' || root.namespace !== XSD_NAMESPACE) {
    throw invalidSchema(
      `${action}: the root must be <schema> in ${XSD_NAMESPACE}, got <${root.name}>`,
    );
  }
  const defaults = attributesOf(root);
  const namespace = defaults.targetNamespace ?? includer ?? '';
  return new XsdNode(root, {
    location,
    namespace,
    isChameleon: !defaults.targetNamespace && !!includer,
    defaults,
  });
}
