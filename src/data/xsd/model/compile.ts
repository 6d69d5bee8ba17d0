import { invalidArgument } from '../../../core/checks/check.js';
import { getOwn, isRecord } from '../../../core/values/record.js';
import {
  LOCAL_NAME,
  XSD_NAMESPACE,
  expandedName,
  interned,
  isSameName,
  type QualifiedName,
} from '../../xml/names.js';
import { ANY_TYPE_ID, BUILT_IN_TYPES } from '../derivation.js';
import { invalidSchema, unsupported } from '../errors.js';
import type {
  SchemaAttribute,
  SchemaConstraint,
  SchemaElement,
  SchemaType,
  XsdFormSchema,
} from '../schema.js';
import { isSet, toCount } from '../values/facets.js';
import { SimpleType, type PatternCache } from '../values/simple-type.js';
import { allowsNamespace } from '../wildcard.js';
import { parseXPath } from '../xpath.js';
import { compileContent } from './content.js';
import {
  ANY,
  Field,
  type Attribute,
  type Constraint,
  type Content,
  type Model,
  type Particle,
  type Type,
} from './model.js';

const ISO_MESSAGE = /^urn:iso:std:iso:20022:tech:xsd:(?!head)/;
const MAX_NESTING = 500;

function occursOf(
  { minOccurs, maxOccurs }: SchemaElement,
  place: string,
): { min: number; max: number } {
  const min = isSet(minOccurs) ? toCount(minOccurs, 'minOccurs', place) : 1;
  if (maxOccurs === 'unbounded' || maxOccurs === Infinity) return { min, max: Infinity };
  return { min, max: isSet(maxOccurs) ? toCount(maxOccurs, 'maxOccurs', place) : Math.max(min, 1) };
}

function compositorOf({ dataType }: SchemaType): 'sequence' | 'choice' | 'all' | undefined {
  return (['sequence', 'choice', 'all'] as const).find((name) => name === dataType?.toLowerCase());
}

function checkName(source: unknown, place: string): void {
  if (isRecord(source) && typeof source.name === 'string' && LOCAL_NAME.test(source.name)) return;
  const name = JSON.stringify(isRecord(source) ? source.name : source);
  throw invalidSchema(`${place}/: an element or attribute needs an XML name, got ${name}`);
}

function compileConstraint(source: SchemaConstraint, place: string): Constraint {
  const parse = (text: string) => {
    const paths = parseXPath(text, (prefix) => getOwn(source.prefixes ?? {}, prefix));
    if (paths) return paths;
    throw invalidSchema(`${place}: "${text}" is not an XPath that a key may have`);
  };
  return { source, selector: parse(source.selector), fields: source.fields.map(parse) };
}

/** Its content is compiled when a document first needs it. */
class CompiledType implements Type {
  readonly isMixed: boolean;
  readonly anyAttribute;
  private compiled: Content | undefined = undefined;

  constructor(
    readonly model: Model,
    readonly source: SchemaType,
    readonly value: SimpleType | undefined,
    readonly attributes: readonly Attribute[],
    private readonly particle: Particle,
  ) {
    this.isMixed = source.mixed ?? false;
    this.anyAttribute = source.anyAttribute;
  }

  get content(): Content {
    return (this.compiled ??= compileContent(this.particle));
  }
}

/** A type that stands in its element is checked at once. One in `types` waits until it is used. */
class Compiler implements Model {
  readonly namespace: string;
  readonly roots: Field[];
  readonly hasEnvelope: boolean;
  readonly knowsTypes: boolean;
  private readonly patterns: PatternCache = new Map();
  private readonly named = new Map<string, Type>();
  private readonly sources = new Map<string, SchemaElement>();
  private readonly elements = new Map<string, Field>();
  private readonly namespaces = new Map<string, string>();
  private readonly attributes: Attribute[];
  private ids?: Map<string, string>;
  private depth = 0;

  constructor(
    private readonly action: string,
    private readonly schema: XsdFormSchema,
    sources: SchemaElement[],
  ) {
    this.namespace = schema.namespace ?? '';
    this.knowsTypes = schema.version === 2;
    // JSON for xsd-ui may start at the message, which its XML has inside a Document.
    this.hasEnvelope =
      !this.knowsTypes &&
      ISO_MESSAGE.test(this.namespace) &&
      sources.every((root) => root?.name !== 'Document' && root?.namespace === undefined);
    const roots = this.hasEnvelope ? [{ name: 'Document', elements: sources }] : sources;
    for (const source of [...(schema.globalElements ?? []), ...roots]) {
      checkName(source, `${action}: `);
      this.sources.set(
        expandedName({ name: source.name, namespace: source.namespace ?? this.namespace }),
        source,
      );
    }
    this.attributes = (schema.globalAttributes ?? []).map((each) =>
      this.compileAttribute(each, `${action}: `),
    );
    this.roots = roots.map((source) =>
      this.element({ name: source.name, namespace: source.namespace ?? this.namespace })!,
    );
    if (this.knowsTypes) return;
    for (const key of Object.keys(schema.types ?? {})) this.type(key);
  }

  readonly lookUp = (typeId: string): SchemaType | undefined =>
    getOwn(this.schema.types ?? {}, typeId) ?? BUILT_IN_TYPES.get(typeId);

  get typeIds(): Map<string, string> {
    if (this.ids) return this.ids;
    this.ids = new Map();
    for (const id of BUILT_IN_TYPES.keys())
      this.ids.set(expandedName({ namespace: XSD_NAMESPACE, name: id.slice(3) }), id);
    for (const [
      id,
      { typeName: name, typeNamespace: namespace = this.namespace },
    ] of Object.entries(this.schema.types ?? {})) {
      if (name && this.knowsTypes) this.ids.set(expandedName({ namespace, name }), id);
    }
    return this.ids;
  }

  root(name: QualifiedName): Field | undefined {
    return this.knowsTypes ? this.element(name) : this.roots.find((root) => isSameName(root, name));
  }

  rootNamed(name: string): Field | undefined {
    const other = this.schema.globalElements?.find((each) => each.name === name);
    const own = this.roots.find((root) => root.name === name);
    return own ?? (other && this.root({ name, namespace: other.namespace ?? this.namespace }));
  }

  element(name: QualifiedName): Field | undefined {
    const key = expandedName(name);
    const source = this.sources.get(key);
    if (source && !this.elements.has(key))
      this.elements.set(key, this.field(source, `${this.action}: `));
    return this.elements.get(key);
  }

  attribute(name: QualifiedName): Attribute | undefined {
    return this.attributes.find((each) => isSameName(each, name));
  }

  type(typeId: string): Type {
    let type = this.named.get(typeId);
    if (!type)
      this.named.set(
        typeId,
        (type = this.compileType(this.withInherited(typeId), `${this.action}: ${typeId}`)),
      );
    return type;
  }

  private nested<T>(compile: () => T): T {
    try {
      if (++this.depth <= MAX_NESTING) return compile();
      throw invalidSchema(
        `${this.action}: the schema is nested too deeply, or holds itself without a typeRef`,
      );
    } finally {
      this.depth--;
    }
  }

  private checkTypeRef(typeId: string | undefined, place: string): void {
    if (!typeId || !this.lookUp(typeId)) throw invalidSchema(`${place}: types has no ${typeId}`);
  }

  private withInherited(typeId: string): SchemaType {
    const type = this.lookUp(typeId)!;
    if (!type.inherits) return type;
    this.checkTypeRef(type.base, `${this.action}: ${typeId}`);
    const base = this.nested(() => this.withInherited(type.base!));
    const lists = type.inherits.map(
      (list) => [list, [...(base[list] ?? []), ...(type[list] ?? [])]] as const,
    );
    return { ...type, ...Object.fromEntries(lists) };
  }

  private field(source: SchemaElement, outer: string): Field {
    if (source.kind === 'any') return new Field(ANY, '', source, [], () => this.type('xs:string'));
    const { name, typeRef, namespace = this.namespace, constraints = [] } = source;
    const place = `${outer}/${name}`;
    if (typeRef) this.checkTypeRef(typeRef, place);
    const inline = typeRef ? undefined : this.compileType(source, place);
    const compiled = constraints.map((constraint) => compileConstraint(constraint, place));
    return new Field(
      name,
      this.intern(namespace),
      source,
      compiled,
      () => inline ?? this.type(typeRef!),
    );
  }

  private intern(namespace: string): string {
    if (!this.namespaces.has(namespace)) this.namespaces.set(namespace, interned(namespace));
    return this.namespaces.get(namespace)!;
  }

  private compileAttribute(source: SchemaAttribute, outer: string): Attribute {
    checkName(source, outer);
    const { name, namespace = '', typeRef } = source;
    const place = `${outer}/@${name}`;
    if (typeRef) this.checkTypeRef(typeRef, place);
    return {
      source,
      name,
      namespace,
      type: new SimpleType(typeRef ? this.lookUp(typeRef)! : source, place, this.patterns),
    };
  }

  private compileType(source: SchemaType, place: string): Type {
    const hasElements = Boolean(source.elements?.length || compositorOf(source));
    const attributes = (source.attributes ?? []).map((attribute) =>
      this.compileAttribute(attribute, place),
    );
    const { anyAttribute } = source;
    // The global attributes that a wildcard accepts are edited like the type's own.
    if (anyAttribute && anyAttribute.processContents !== 'skip' && source.typeId !== ANY_TYPE_ID) {
      const isNew = (global: Attribute) => !attributes.some((each) => isSameName(each, global));
      attributes.push(
        ...this.attributes.filter(
          (each) => allowsNamespace(anyAttribute, each.namespace) && isNew(each),
        ),
      );
    }
    const value = hasElements ? undefined : new SimpleType(source, place, this.patterns);
    const particle = { min: 1, max: 1, ...this.group(source, place, new Map()) };
    return new CompiledType(this, source, value, attributes, particle);
  }

  private group(source: SchemaType, place: string, fields: Map<string, Field>) {
    const parts = this.nested(() =>
      (source.elements ?? []).flatMap((child) => this.particles(child, place, fields)),
    );
    return { kind: compositorOf(source) ?? 'sequence', parts };
  }

  private particles(source: SchemaElement, place: string, fields: Map<string, Field>): Particle[] {
    if (!source?.kind) checkName(source, place);
    const occurs = occursOf(source, `${place}/${source.name}`);
    if (occurs.max === 0) return [];
    if (source.kind === 'group') return [{ ...occurs, ...this.group(source, place, fields) }];
    const members = this.membersOf(source).map((member): Particle => {
      const declaration = this.field(member, place);
      const key = declaration.wildcard
        ? JSON.stringify(declaration.wildcard)
        : expandedName(declaration);
      if (!fields.has(key)) fields.set(key, declaration);
      return { min: 1, max: 1, kind: 'field', field: fields.get(key)!, declaration };
    });
    return [
      members.length > 1
        ? { ...occurs, kind: 'choice', parts: members }
        : { ...members[0], ...occurs },
    ];
  }

  /** The head of a substitution group stands for a choice of its members. */
  private membersOf(source: SchemaElement): SchemaElement[] {
    if (!source.hasSubstitutes) return [source];
    const head = expandedName({ name: source.name, namespace: source.namespace ?? this.namespace });
    const members = (getOwn(this.schema.substitutes ?? {}, head) ?? []).flatMap(
      (name) => this.sources.get(name) ?? [],
    );
    return source.abstract && members.length > 0 ? members : [source, ...members];
  }
}

/** Checks a schema, from `parseXsd` or written by hand, and prepares it for use. */
export function compileSchema(action: string, schema: XsdFormSchema): Model {
  const sources = isRecord(schema) && schema.schemaElement ? [schema.schemaElement].flat() : [];
  if (typeof schema?.version === 'number' && schema.version > 2)
    throw unsupported(`version ${schema.version} of the schema's JSON`, action);
  if (sources.length === 0 && schema?.version !== 2)
    throw invalidArgument(action, 'schema must have a schemaElement, as from parseXsd', schema);
  return new Compiler(action, schema, sources);
}
