import { setOwn } from '../../../core/values/record.js';
import type { SchemaAttribute, SchemaElement, SchemaType, XsdFormSchema } from '../schema.js';
import type { Readers } from './complex-types.js';
import { nameOf } from './elements.js';
import { leavesOf } from './particles.js';

// Writing each type out where it is used can grow exponentially.
const MOST_WRITTEN_OUT = 20_000;
const DEEPEST_WRITTEN_OUT = 40;

/** A copy without the keys that have no value, in which no object stands in two places. */
const withoutGaps = (schema: XsdFormSchema) => JSON.parse(JSON.stringify(schema)) as XsdFormSchema;

const unlessEmpty = <T>(list: T[] | undefined) => (list?.length ? list : undefined);

/** How many items of a list are those of the base's list, if it starts with them all. */
function inheritedCount<T>(list: readonly T[] = [], base: readonly T[] = []): number {
  return base.every((item, i) => item === list[i]) ? base.length : 0;
}

/** Makes the JSON of a schema that has been read. */
export class JsonWriter {
  private readonly open = new Set<string>();
  private count = 0;

  constructor(
    private readonly readers: Readers,
    private readonly namespace: string,
  ) {}

  /** The schema as it was read: sound, but with shared objects and without the short forms. */
  draft(): XsdFormSchema & { schemaElement: SchemaElement[] } {
    const { components, table, elements, attributes } = this.readers;
    const nodesOf = (tag: string) => components.all.filter((node) => node.tag === tag);
    const globals = nodesOf('element').map((node) => elements.declared(node));
    const hasOwn = globals.some(({ namespace }) => namespace === this.namespace);
    const isRoot = ({ namespace }: SchemaElement) => !hasOwn || namespace === this.namespace;
    const types: Record<string, SchemaType> = {};
    table.nodes.forEach((node, id) => setOwn(types, id, table.read(node)));
    const substitutes = [...elements.substitutes].map(
      ([head, members]) => [head, members.map(nameOf)] as const,
    );
    return {
      version: 2,
      namespace: this.namespace,
      schemaElement: globals.filter(isRoot),
      types,
      globalElements: unlessEmpty(globals.filter((global) => !isRoot(global))),
      globalAttributes: unlessEmpty(nodesOf('attribute').map((node) => attributes.attribute(node))),
      substitutes: unlessEmpty(substitutes) && Object.fromEntries(substitutes),
    };
  }

  json(): XsdFormSchema {
    const draft = this.draft();
    const isWrittenOut = this.isPlain() && this.fits(draft.schemaElement);
    const roots = draft.schemaElement.map((root) => ({
      ...(isWrittenOut ? this.writtenOut(root, '') : this.element(root)),
      namespace: root.namespace,
    }));
    return withoutGaps({
      ...draft,
      schemaElement: roots.length === 1 ? roots[0] : roots,
      types: Object.fromEntries(
        Object.entries(draft.types!).map(([id, type]) => [id, this.type(type)]),
      ),
      globalElements: draft.globalElements?.map((global) => this.element(global)),
      globalAttributes: draft.globalAttributes?.map((global) => this.attribute(global)),
    });
  }

  /** Whether a tree of elements says all there is to say about the schema. */
  private isPlain(): boolean {
    const { elements, table } = this.readers;
    return ![...elements.declarations.values()].some(
      (element) =>
        element.hasSubstitutes ??
        element.constraints ??
        table.lookUp(element.typeRef!).isAbstractType,
    );
  }

  private fits(roots: SchemaElement[]): boolean {
    const { table } = this.readers;
    const sections = new Map<string, [children: number, typeRefs: string[]]>();
    const sectionsIn = (elements: SchemaElement[]): [number, string[]] => [
      elements.length,
      elements.flatMap(({ typeRef }) => (typeRef && table.lookUp(typeRef).elements ? typeRef : [])),
    ];
    const open = new Set<string>();
    let room = MOST_WRITTEN_OUT;
    const visit = (typeRef: string): boolean => {
      if (open.has(typeRef) || open.size > DEEPEST_WRITTEN_OUT) return true;
      if (!sections.has(typeRef))
        sections.set(typeRef, sectionsIn(leavesOf(table.lookUp(typeRef))));
      const [children, typeRefs] = sections.get(typeRef)!;
      room -= children;
      open.add(typeRef);
      const isFitting = room >= 0 && typeRefs.every(visit);
      open.delete(typeRef);
      return isFitting;
    };
    return sectionsIn(roots)[1].every(visit);
  }

  /** An element with its type in place, and so on downwards, as far as types do not recur. */
  private writtenOut(element: SchemaElement, parentPath: string): SchemaElement {
    const { name, kind, typeRef = '' } = element;
    const xpath = kind ? parentPath : `${parentPath}/${name}`;
    const id = `${name}-${++this.count}`;
    const own = { ...element, namespace: this.unlessImplied(element.namespace), id };
    if (kind)
      return { ...own, elements: element.elements?.map((child) => this.writtenOut(child, xpath)) };
    const type = this.readers.table.lookUp(typeRef);
    if (type.elements && (this.open.has(typeRef) || this.open.size > DEEPEST_WRITTEN_OUT))
      return { ...own, xpath };
    this.open.add(typeRef);
    const elements = type.elements?.map((child) => this.writtenOut(child, xpath));
    this.open.delete(typeRef);
    const attributes = type.attributes?.map((attribute) => {
      const written = this.withType(attribute, this.readers.table.lookUp(attribute.typeRef!));
      return written.dataType === 'anySimpleType' ? { ...written, dataType: 'string' } : written;
    });
    return { ...this.withType(own, type), xpath, elements, attributes };
  }

  private withType<T extends SchemaElement | SchemaAttribute>(declaration: T, type: SchemaType): T {
    const typeNamespace = this.unlessImplied(type.typeNamespace);
    const prefixes = declaration.prefixes ?? type.prefixes;
    return { ...declaration, ...type, typeNamespace, prefixes, typeRef: undefined };
  }

  /** A type as `types` has it, without what it takes unchanged from its base. */
  private type(type: SchemaType): SchemaType {
    const base = this.readers.table.nodes.has(type.base!)
      ? this.readers.table.lookUp(type.base!)
      : {};
    const skipped = {
      elements: inheritedCount(type.elements, base.elements),
      attributes: inheritedCount(type.attributes, base.attributes),
    };
    const inherits = (['elements', 'attributes'] as const).filter((list) => skipped[list] > 0);
    const attributes = type.attributes
      ?.slice(skipped.attributes)
      .map((each) => this.attribute(each));
    return {
      ...type,
      typeNamespace: this.unlessImplied(type.typeNamespace),
      inherits: unlessEmpty(inherits),
      elements: type.elements?.slice(skipped.elements).map((child) => this.element(child)),
      attributes: unlessEmpty(attributes),
    };
  }

  private element(element: SchemaElement): SchemaElement {
    const { minOccurs, maxOccurs, namespace, elements } = element;
    return {
      ...element,
      namespace: this.unlessImplied(namespace),
      minOccurs: minOccurs === 1 ? undefined : minOccurs,
      maxOccurs: maxOccurs === 1 ? undefined : maxOccurs,
      elements: elements?.map((child) => this.element(child)),
    };
  }

  private attribute(attribute: SchemaAttribute): SchemaAttribute {
    return attribute.required ? attribute : { ...attribute, required: undefined };
  }

  private unlessImplied(namespace: string | undefined): string | undefined {
    return namespace === this.namespace ? undefined : namespace;
  }
}
