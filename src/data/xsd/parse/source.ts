// The files of a schema, as trees whose nodes know their file and their prefixes.
import type { SundryError } from '../../../core/errors/sundry-error.js';
import { setOwn } from '../../../core/values/record.js';
import { XSD_NAMESPACE, type QualifiedName } from '../../xml/names.js';
import { XmlScanner, type XmlHandler } from '../../xml/scanner.js';
import type { Scope } from '../../xml/scope.js';
import { isWhiteSpace, type XmlTag } from '../../xml/tree.js';
import { invalidSchema, unsupported } from '../errors.js';
import { collapse } from '../values/white-space.js';
import type { ParseXsdOptions } from './options.js';
import { Vocabulary } from './vocabulary.js';

export interface SchemaFile {
  readonly location: string;
  readonly namespace: string;
  /** It has no target namespace of its own, and takes that of the file that includes it. */
  readonly isChameleon: boolean;
  readonly isLenient: boolean;
  readonly defaults: Readonly<Record<string, string | undefined>>;
  /** The other namespaces that its references may name. */
  readonly imported: Set<string>;
}

function attributesOf({ attributes }: XmlTag): Record<string, string> {
  const own: Record<string, string> = {};
  for (let i = 0; i < attributes.length; i++) {
    const { name, namespace, value } = attributes[i];
    const isLiteral = name === 'value' || name === 'default' || name === 'fixed';
    if (!namespace) setOwn(own, name, isLiteral ? value : collapse(value));
  }
  return own;
}

/** An element of an XSD file, such as `xs:sequence`. Annotations are not among its children. */
export class XsdNode {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XsdNode[] = [];
  readonly scope: Scope;
  description: string | undefined = undefined;
  /** In an `xs:redefine`, the definition whose place it takes. */
  original: XsdNode | undefined = undefined;
  private readonly line: number;

  constructor(
    tag: XmlTag,
    readonly file: SchemaFile,
    readonly parent?: XsdNode,
  ) {
    this.tag = tag.name;
    this.attributes = attributesOf(tag);
    this.scope = tag.scope!;
    this.line = tag.line!;
  }

  get place(): string {
    return `parseXsd: ${this.file.location && `${this.file.location}, `}line ${this.line}`;
  }

  get isGlobal(): boolean {
    return this.parent?.tag === 'schema' || this.parent?.tag === 'redefine';
  }

  invalid(reason: string): SundryError {
    return invalidSchema(`${this.place}: ${reason}`);
  }

  /** Refuses a fault that leaves the schema's meaning clear, unless the caller is lenient. */
  forbid(reason: string): void {
    if (!this.file.isLenient) throw this.invalid(reason);
  }

  unsupported(feature: string): SundryError {
    return unsupported(feature, this.place);
  }

  child(...tags: string[]): XsdNode | undefined {
    let first: XsdNode | undefined;
    for (const child of this.children) {
      if (!tags.includes(child.tag)) continue;
      if (first) throw child.invalid(`xs:${child.tag} cannot follow xs:${first.tag}`);
      first = child;
    }
    return first;
  }

  descendants(): XsdNode[] {
    return this.children.flatMap((child) => [child, ...child.descendants()]);
  }

  required(name: string): string {
    const value = this.attributes[name];
    if (value === undefined) throw this.invalid(`xs:${this.tag} needs the attribute ${name}`);
    return value;
  }

  flag(name: string): boolean {
    const value = this.attributes[name]?.trim();
    return value === 'true' || value === '1';
  }

  /** Its `block` or `final`, or else its file's default. */
  methods(name: 'block' | 'final'): string {
    return (
      this.attributes[name] ??
      this.file.defaults[name === 'block' ? 'blockDefault' : 'finalDefault'] ??
      ''
    );
  }

  lists(name: 'block' | 'final', method: string): boolean {
    const methods = this.methods(name);
    return methods === '#all' || methods.includes(method);
  }

  /** Text that is equal for two copies of one declaration. */
  outline(): string {
    return `${this.tag}${JSON.stringify(this.attributes)}(${this.children.map((child) => child.outline())})`;
  }

  /** Reads a name such as `xs:string`. */
  resolve(written: string): QualifiedName {
    const colon = written.indexOf(':');
    const namespace = this.scope.get(written.slice(0, Math.max(colon, 0)));
    if (namespace === undefined) throw this.invalid(`the prefix of ${written} is not declared`);
    if (colon === 0) throw this.invalid(`${written} is not a name`);
    const fallback = this.file.isChameleon ? this.file.namespace : '';
    return { namespace: namespace || fallback, name: written.slice(colon + 1) };
  }

  /** The namespaces of the prefixes that some QNames or XPaths have. */
  prefixesIn(texts: readonly string[]): Record<string, string> {
    const isUsed = (prefix: string) => !prefix || texts.some((text) => text.includes(`${prefix}:`));
    const used = this.scope.prefixes().filter(isUsed);
    return Object.fromEntries(used.map((prefix) => [prefix, this.scope.get(prefix)!]));
  }
}

export interface FileRequest {
  readonly location: string;
  /** The target namespace of the file that includes it. */
  readonly includer?: string;
}

/** Makes the nodes as the file is scanned. What annotations hold is most of a large schema, and gets none. */
class FileBuilder implements XmlHandler {
  root!: XsdNode;
  wantsSpace = false;
  private readonly vocabulary = new Vocabulary();
  private node?: XsdNode;
  /** How deep the scanner is in the content of an `xs:documentation` or `xs:appinfo`. */
  private skipped = 0;
  private isFree = false;
  private documentation = '';

  constructor(
    private readonly action: string,
    private readonly request: FileRequest,
    private readonly isLenient: boolean,
  ) {}

  open(tag: XmlTag): void {
    if (this.isFree) {
      this.skipped++;
      this.wantsSpace = false;
      return;
    }
    const parent = this.node;
    const node = new XsdNode(tag, parent?.file ?? this.fileOf(tag), parent);
    if (parent?.tag === 'annotation' && this.isLenient) this.isFree = true;
    else {
      this.vocabulary.open(node, tag);
      this.isFree = parent?.tag === 'annotation';
    }
    if (!parent) this.root = node;
    else if (node.tag !== 'annotation' && !this.isFree) parent.children.push(node);
    this.node = node;
  }

  close(): void {
    if (this.skipped > 0) {
      this.wantsSpace = --this.skipped === 0 && this.documentation !== '';
      return;
    }
    const node = this.node!;
    const text = collapse(this.documentation);
    if (text && node.tag === 'documentation') {
      const owner = node.parent!.parent!;
      owner.description = owner.description ? `${owner.description}\n${text}` : text;
    }
    if (!this.isFree || !this.isLenient) this.vocabulary.close();
    this.node = node.parent;
    this.documentation = '';
    this.isFree = this.wantsSpace = false;
  }

  text(text: string): void {
    if (this.skipped > 0) return;
    if (this.isFree) this.documentation += text;
    else if (!isWhiteSpace(text)) this.node!.forbid(`xs:${this.node!.tag} cannot hold text`);
    this.wantsSpace = this.isFree;
  }

  private fileOf(root: XmlTag): SchemaFile {
    if (root.name !== 'schema' || root.namespace !== XSD_NAMESPACE) {
      const rule = `the root must be <schema> in ${XSD_NAMESPACE}`;
      throw invalidSchema(`${this.action}: ${rule}, got <${root.name}> at line ${root.line}`);
    }
    const { location, includer } = this.request;
    const defaults = attributesOf(root);
    return {
      location,
      namespace: defaults.targetNamespace ?? includer ?? '',
      isChameleon: !defaults.targetNamespace && !!includer,
      isLenient: this.isLenient,
      defaults,
      imported: new Set(),
    };
  }
}

export const actionFor = (location: string): string =>
  location ? `parseXsd: ${location}` : 'parseXsd';

export function readSchemaFile(
  text: string,
  request: FileRequest,
  options: ParseXsdOptions,
): XsdNode {
  const action = actionFor(request.location);
  const builder = new FileBuilder(action, request, options.strictness === 'lenient');
  new XmlScanner(action, builder, options).end(text);
  return builder.root;
}
