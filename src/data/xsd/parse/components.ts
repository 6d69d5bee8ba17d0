import { checkLimit, invalidArgument } from '../../../core/checks/check.js';
import { limitExceeded } from '../../../core/checks/limit.js';
import type { Bytes } from '../../../core/values/bytes.js';
import { isPromise } from '../../../core/values/kind.js';
import type { XmlReadOptions } from '../../xml/read-tree.js';
import { XML_NAMESPACE } from '../../xml/tree.js';
import type { SchemaType } from '../schema.js';
import { XSD_NAMESPACE, readSchemaFile, type XsdNode } from './source.js';

/** What an `xs:include` or `xs:import` asks for. */
export interface XsdRequest {
  /** The `schemaLocation` as it is written. */
  readonly schemaLocation?: string;
  /** The namespace that the file must have. */
  readonly namespace: string;
  /** The location of the file that asks. It is `''` for the first file. */
  readonly base: string;
}

/** Options for {@link parseXsd}. */
export interface ParseXsdOptions extends XmlReadOptions {
  /**
   * Gives an included or imported file, or `undefined`. `location` is relative to the first file,
   * or is a URL; for an import without one it is the namespace. Nothing else is ever read.
   */
  readonly resolve?: (location: string, request: XsdRequest) => string | Bytes | undefined;
  /** The most files in one schema. @defaultValue 1000 */
  readonly maxFiles?: number;
}

const XML_ATTRIBUTES = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
</schema>`;
const MAX_CHAIN = 200;

function joinLocation(base: string, location: string): string {
  if (/^([a-z][\w+.-]*:|\/)/i.test(location)) return location;
  const steps = base.split('/').slice(0, -1);
  for (const step of location.split(/[/\\]/)) {
    if (step === '..' && (steps.at(-1) ?? '..') !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

const keyOf = (kind: string, namespace: string, name: string): string =>
  `${kind.replace(/^\w+Type$/, 'type')} {${namespace}}${name}`;

/** The global declarations of a schema and of every file that it includes or imports. */
export class Components {
  readonly main: XsdNode;
  private readonly byKey = new Map<string, XsdNode>();
  private readonly types = new Map<XsdNode, SchemaType>();
  private readonly following = new Set<XsdNode>();

  constructor(
    input: string | Bytes,
    private readonly options: ParseXsdOptions,
  ) {
    const { maxFiles = 1000 } = options;
    checkLimit('parseXsd', { maxFiles });
    this.main = readSchemaFile(input, { location: '' }, options);
    const files = [this.main];
    const requested = new Set<string>();
    for (const file of files) {
      if (files.length > maxFiles) {
        throw limitExceeded('parseXsd', {
          what: 'the number of files',
          option: 'maxFiles',
          limit: maxFiles,
        });
      }
      for (const node of file.children) {
        if (node.tag !== 'include' && node.tag !== 'import') this.declare(node);
        else files.push(...this.fetch(node, requested));
      }
    }
  }

  all(): XsdNode[] {
    return [...this.byKey.values()];
  }

  /** The declaration that a name in `from` refers to. */
  find(kind: string, from: XsdNode, written: string): XsdNode {
    const { namespace, name } = from.resolve(written);
    const found = this.byKey.get(keyOf(kind, namespace, name));
    if (found) return found;
    throw from.invalid(`the ${kind} ${written} is not declared${namespace && ` in ${namespace}`}`);
  }

  /** Reads a declaration that is copied into its user, and so must not lead back to itself. */
  follow<T>(node: XsdNode, read: () => T): T {
    if (this.following.has(node))
      throw node.invalid(`${node.attributes.name} is defined by itself`);
    if (this.following.size > MAX_CHAIN)
      throw node.unsupported(`a chain of over ${MAX_CHAIN} definitions`);
    this.following.add(node);
    const result = read();
    this.following.delete(node);
    return result;
  }

  /** Reads a type the first time that it is asked for, and gives it its name. */
  type(node: XsdNode, derive: () => SchemaType): SchemaType {
    if (!this.types.has(node)) {
      this.types.set(node, { ...this.follow(node, derive), typeName: node.attributes.name });
    }
    return this.types.get(node)!;
  }

  private declare(node: XsdNode): void {
    const key = keyOf(node.tag, node.file.namespace, node.required('name'));
    const earlier = this.byKey.get(key);
    // The first file has no location, so a circle of includes reads it a second time.
    if (!earlier) this.byKey.set(key, node);
    else if (earlier.file === node.file || earlier.outline() !== node.outline()) {
      throw node.invalid(`${node.attributes.name} is declared twice`);
    }
  }

  private fetch(node: XsdNode, requested: Set<string>): XsdNode[] {
    const isInclude = node.tag === 'include';
    const schemaLocation = isInclude
      ? node.required('schemaLocation')
      : node.attributes.schemaLocation;
    const namespace = isInclude ? node.file.namespace : (node.attributes.namespace ?? '');
    const base = node.file.location;
    const location = schemaLocation ? joinLocation(base, schemaLocation) : namespace;
    const key = namespace === XML_NAMESPACE ? namespace : `${namespace} ${location}`;
    if (requested.has(key)) return [];
    requested.add(key);

    const input =
      namespace === XML_NAMESPACE
        ? XML_ATTRIBUTES
        : this.options.resolve?.(location, { schemaLocation, namespace, base });
    if (isPromise(input)) throw invalidArgument('parseXsd', 'resolve must not be async', input);
    if (input == null) {
      // Another file may declare what an import without a location needs.
      if (!schemaLocation) return [];
      throw node.invalid(`xs:${node.tag} needs ${location}, which the resolve option did not give`);
    }
    const file = readSchemaFile(
      input,
      { location, includer: isInclude ? namespace : undefined },
      this.options,
    );
    if (file.file.namespace === namespace) return [file];
    throw node.invalid(
      `${location} must have the namespace "${namespace}", got "${file.file.namespace}"`,
    );
  }
}
