import type { Bytes } from '../../../core/values/bytes.js';
import { setOwn } from '../../../core/values/record.js';
import { invalidSchema, unsupported } from '../errors.js';
import type { SchemaElement, SchemaType, XsdFormSchema } from '../schema.js';
import { ComplexTypes } from './complex-types.js';
import { Components, type ParseXsdOptions } from './components.js';

// Writing each type out where it is used can grow exponentially. Past these, a `typeRef` stays.
const MOST_INLINED = 20_000;
const DEEPEST_INLINED = 40;
const MOST_PARTS = 1_000_000;

/** Writes types out where they are used, and lists those that cannot be. */
class Inliner {
  readonly referenced = new Set<string>();
  hasWildcard = false;
  private readonly open = new Set<string>();
  private count = 0;

  constructor(
    private readonly types: ComplexTypes,
    private readonly namespace: string,
  ) {}

  element(element: SchemaElement, parentPath: string): SchemaElement {
    const { name, kind, typeRef } = element;
    this.hasWildcard ||= kind === 'any';
    const xpath = kind ? parentPath : `${parentPath}/${name}`;
    const isImplied = parentPath !== '' && element.namespace === this.namespace;
    const placed = {
      ...element,
      id: `${name}-${++this.count}`,
      xpath: kind ? undefined : xpath,
      namespace: isImplied ? undefined : element.namespace,
    };
    if (!typeRef) return { ...placed, ...this.children(element, xpath) };
    if (this.open.has(typeRef) || this.count > MOST_INLINED || this.open.size > DEEPEST_INLINED) {
      this.referenced.add(typeRef);
      return placed;
    }
    return { ...placed, typeRef: undefined, ...this.type(typeRef, xpath) };
  }

  type(typeRef: string, path: string): SchemaType {
    const type = this.types.typeOf(typeRef);
    this.open.add(typeRef);
    const children = this.children(type, path);
    this.open.delete(typeRef);
    return { ...type, ...children };
  }

  private children({ elements }: SchemaType, path: string): SchemaType {
    return { elements: elements?.map((child) => this.element(child, path)) };
  }
}

/**
 * Turns an XML Schema into JSON for {@link createXsdForm}. A part of XSD that is not implemented
 * gives `ERR_UNSUPPORTED_XSD`, and a faulty schema `ERR_INVALID_XSD`, each with the line.
 *
 * @example
 * ```ts
 * const schema = parseXsd(readFileSync('pain.001.001.03.xsd'));
 * ```
 */
export function parseXsd(input: string | Bytes, options: ParseXsdOptions = {}): XsdFormSchema {
  const components = new Components(input, options);
  const { namespace } = components.main.file;
  let parts = 0;
  const types = new ComplexTypes(components, () => {
    if (++parts > MOST_PARTS) throw unsupported(`a schema of over ${MOST_PARTS} parts`, 'parseXsd');
  });
  const inliner = new Inliner(types, namespace);
  const globals = components.all().filter(({ tag }) => tag === 'element');
  if (globals.length === 0) throw invalidSchema('parseXsd: the schema declares no global element');
  const own = globals.filter(({ file }) => file.namespace === namespace);
  const rootNodes = new Set(own.length > 0 ? own : globals);
  const read = (nodes: typeof globals) =>
    nodes.map((node) => inliner.element(types.element(node), ''));

  const roots = read([...rootNodes]);
  const schema: XsdFormSchema = { namespace, schemaElement: roots.length > 1 ? roots : roots[0] };
  const listReferenced = () => {
    for (const key of inliner.referenced) {
      if (!Object.hasOwn((schema.types ??= {}), key))
        setOwn(schema.types, key, inliner.type(key, '.'));
    }
  };
  listReferenced();
  if (inliner.hasWildcard && rootNodes.size < globals.length) {
    schema.globalElements = read(globals.filter((node) => !rootNodes.has(node)));
    listReferenced();
  }
  // This drops the keys without a value, and leaves no object in two places.
  return JSON.parse(JSON.stringify(schema)) as XsdFormSchema;
}
