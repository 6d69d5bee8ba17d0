/** A schema as JSON: what {@link parseXsd} gives and {@link createXsdForm} takes. */
export interface XsdFormSchema {
  /** The version of this format. JSON without one is of version 1, or was written by hand. */
  version?: 2;
  /** The target namespace, or `''`. */
  namespace: string;
  /** The root element, or each element that may be the root. */
  schemaElement: SchemaElement | SchemaElement[];
  /** The types that a `typeRef`, a `base` or a document's `xsi:type` names. */
  types?: Record<string, SchemaType>;
  /**
   * The global elements of other namespaces, against which the content of a wildcard is checked.
   * From version 2 on, they may be the root too.
   */
  globalElements?: SchemaElement[];
  /** The global attributes, against which those that a wildcard accepts are checked. */
  globalAttributes?: SchemaAttribute[];
  /** For the head of each substitution group, the elements that may stand for it. All are `{namespace}name`. */
  substitutes?: Record<string, string[]>;
}

/** The rules of a text value. Counts may be numbers or digits. */
export interface SchemaSimpleType {
  /**
   * A built-in XSD type, such as `decimal`, or `list` or `union`. For an element with children it is
   * `sequence`, `choice` or `all`. Any other name is read as `string`, or as `sequence`.
   */
  dataType?: string;
  /** The name that the type has in the XSD. */
  typeName?: string;
  /** The namespace of that name. By default it is the schema's. */
  typeNamespace?: string;
  /** The type's key in the schema's `types`, or a name such as `xs:int`. */
  typeId?: string;
  /** The `typeId` of the type that it is derived from. By default it is `xs:anyType`. */
  base?: string;
  /** Whether it extends its base, and does not restrict it. */
  isExtension?: boolean;
  /** The namespaces of the prefixes in its `values`, `default` and `fixed`, where those are QNames. */
  prefixes?: Record<string, string>;
  /** The exact number of characters, bytes or list items. */
  length?: number | string;
  /** The fewest characters, bytes or list items. */
  minLength?: number | string;
  /** The most characters, bytes or list items. */
  maxLength?: number | string;
  /** An XSD regular expression that the whole value must match. */
  pattern?: string;
  /** The patterns of the base types, each of which must match too. */
  inheritedPatterns?: string[];
  /** The lowest value. */
  minInclusive?: number | string;
  /** The highest value. */
  maxInclusive?: number | string;
  /** What a value must be above. */
  minExclusive?: number | string;
  /** What a value must be below. */
  maxExclusive?: number | string;
  /** The most significant digits. */
  totalDigits?: number | string;
  /** The most digits after the point. */
  fractionDigits?: number | string;
  /** The values of an enumeration. */
  values?: string[];
  /** What happens to white space before a value is checked. */
  whiteSpace?: 'preserve' | 'replace' | 'collapse';
  /** The items of a `list`. */
  itemType?: SchemaSimpleType;
  /** The members of a `union`. */
  memberTypes?: SchemaSimpleType[];
}

/** What an element holds. */
export interface SchemaType extends SchemaSimpleType {
  /** Its children, groups and wildcards, in order. */
  elements?: SchemaElement[];
  /** Its attributes. */
  attributes?: SchemaAttribute[];
  /** The further attributes that it accepts. */
  anyAttribute?: SchemaWildcard;
  /** Whether text may stand between its children. */
  mixed?: boolean;
  /** Whether an element must name a type that is derived from this one, with `xsi:type`. */
  isAbstractType?: boolean;
  /** How a type that takes the place of this one must not be derived from it. */
  typeBlock?: SchemaDerivation[];
  /** The lists that start with those of its `base`, which are left out here. */
  inherits?: ('elements' | 'attributes')[];
}

/** How a type is made from another. */
export type SchemaDerivation = 'extension' | 'restriction';

/** An `xs:unique`, `xs:key` or `xs:keyref`. */
export interface SchemaConstraint {
  /** Which of the three it is. */
  kind: 'unique' | 'key' | 'keyref';
  /** Its name, as `{namespace}name`. */
  name: string;
  /** The XPath of the elements that it is about. */
  selector: string;
  /** The XPaths of their values. */
  fields: string[];
  /** For a `keyref`, the `name` of its key. */
  refer?: string;
  /** The namespaces of the prefixes in its XPaths. */
  prefixes?: Record<string, string>;
}

/** An element, or with `kind` a nameless part of its parent's content. */
export interface SchemaElement extends SchemaType {
  /** The local name. */
  name: string;
  /** Unique in the schema. */
  id?: string;
  /** Its path without indexes, such as `/Document/CstmrCdtTrfInitn/GrpHdr`. */
  xpath?: string;
  /** `group` is a nested sequence or choice, and `any` a wildcard. */
  kind?: 'group' | 'any';
  /** Its namespace. By default it is the schema's. */
  namespace?: string;
  /** The fewest occurrences. @defaultValue 1 */
  minOccurs?: number | string;
  /** The most occurrences, or `unbounded`. @defaultValue 1 */
  maxOccurs?: number | string;
  /** A key of the schema's `types`, in place of its own content. */
  typeRef?: string;
  /** What an `any` accepts. By default it is everything. */
  wildcard?: SchemaWildcard;
  /** Whether `xsi:nil` may take the place of its content. */
  nillable?: boolean;
  /** Whether only its substitutes may appear. */
  abstract?: boolean;
  /** Whether it is the head of a group in the schema's `substitutes`. */
  hasSubstitutes?: boolean;
  /** How a type that its `xsi:type` names must not be derived. */
  block?: SchemaDerivation[];
  /** The keys that hold within it. */
  constraints?: SchemaConstraint[];
  /** What it means when it is present and empty. */
  default?: string;
  /** The only value that it may have. */
  fixed?: string;
  /** Its documentation. */
  description?: string;
}

/** An attribute. */
export interface SchemaAttribute extends SchemaSimpleType {
  /** The local name. */
  name: string;
  /** Its namespace. By default it has none. */
  namespace?: string;
  /** A key of the schema's `types`, in place of its own facets. */
  typeRef?: string;
  /** Whether it must be present. */
  required?: boolean;
  /** What its absence means. */
  default?: string;
  /** The only value that it may have. */
  fixed?: string;
  /** Its documentation. */
  description?: string;
}

/** What `xs:any` or `xs:anyAttribute` accepts. `''` stands for no namespace. */
export interface SchemaWildcard {
  /** The only namespaces that it accepts. */
  namespaces?: string[];
  /** The namespaces that it refuses. */
  notNamespaces?: string[];
  /** Whether a declaration must be found, is used if found, or is not looked for. @defaultValue 'lax' */
  processContents?: 'strict' | 'lax' | 'skip';
}
