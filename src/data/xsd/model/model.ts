// A schema in the form that checks documents.
import type { QualifiedName } from '../../xml/names.js';
import type { Automaton, State } from '../automaton.js';
import type {
  SchemaAttribute,
  SchemaConstraint,
  SchemaElement,
  SchemaType,
  SchemaWildcard,
} from '../schema.js';
import type { SimpleType } from '../values/simple-type.js';
import { allowsNamespace } from '../wildcard.js';
import type { XPath } from '../xpath.js';

/** The name of every wildcard in JSON and paths. */
export const ANY = '#any';

export interface Constraint {
  readonly source: SchemaConstraint;
  readonly selector: readonly XPath[];
  readonly fields: readonly (readonly XPath[])[];
}

/** What the schema says of an element. Its type is compiled when it is first asked for. */
export class Declaration {
  private compiled: Type | undefined = undefined;

  constructor(
    readonly name: string,
    readonly namespace: string,
    readonly source: SchemaElement,
    readonly constraints: readonly Constraint[],
    private readonly compile: () => Type,
  ) {}

  get type(): Type {
    return (this.compiled ??= this.compile());
  }
}

/** A child that a type can have. A name that its content has in two places is one field. */
export class Field extends Declaration {
  /** Its key in JSON and paths: its name, with its namespace if an earlier field has the same. */
  key = this.name;
  readonly wildcard: SchemaWildcard | undefined =
    this.source.kind === 'any' ? (this.source.wildcard ?? {}) : undefined;
  /** Its place among its siblings. */
  rank = 0;
  /** Where new ones go. It is its rank, except that the fields of a repeating group share one. */
  slot = 0;
  /** How often its parent must and may have it, all groups considered. */
  min = 1;
  max = 1;
  /** Whether the content has it in several places, whose rules may differ. */
  isRecurring = false;
  /** For each choice that is made only once, the branch that it belongs to. */
  branches: Map<Particle, Particle> | undefined = undefined;
}

/** A part of a type's content, as the schema nests it. */
export type Particle = { readonly min: number; readonly max: number } & (
  | { readonly kind: 'field'; readonly field: Field; readonly declaration: Declaration }
  | { readonly kind: 'sequence' | 'choice' | 'all'; readonly parts: readonly Particle[] }
);

export interface Attribute extends QualifiedName {
  readonly source: SchemaAttribute;
  readonly type: SimpleType;
}

export interface Type {
  readonly model: Model;
  readonly source: SchemaType;
  /** The type of its text, if it has simple content. */
  readonly value?: SimpleType;
  readonly isMixed: boolean;
  readonly attributes: readonly Attribute[];
  readonly anyAttribute?: SchemaWildcard;
  readonly content: Content;
}

/** How often each field must and may occur. */
export type Counts = Map<Field, { min: number; max: number }>;

export interface Content {
  readonly particle: Particle;
  readonly fields: readonly Field[];
  readonly byName: ReadonlyMap<string, readonly Field[]>;
  readonly automaton: Automaton<Field>;
  readonly start: State<Field>;
  /** Groups repeat or names recur, so that rank alone does not give the order. */
  readonly isIrregular: boolean;
  /** What one round of each repeating sequence holds. */
  readonly rounds: readonly Counts[];
  /** The declaration that a field has when it comes next. */
  declarationAt(state: State<Field>, field: Field): Declaration;
}

export interface Model {
  readonly namespace: string;
  readonly roots: readonly Field[];
  /** The root is a `Document` that the schema leaves out, and so does the JSON. */
  readonly hasEnvelope: boolean;
  /** Whether the schema lists its types and their bases, as those of version 1 do not. */
  readonly knowsTypes: boolean;
  root(name: QualifiedName): Field | undefined;
  /** The first possible root with a local name. */
  rootNamed(name: string): Field | undefined;
  element(name: QualifiedName): Field | undefined;
  attribute(name: QualifiedName): Attribute | undefined;
  /** A type by its `typeId`. */
  type(typeId: string): Type;
  /** The `typeId` of each named type, by its `{namespace}name`. */
  readonly typeIds: ReadonlyMap<string, string>;
  readonly lookUp: (typeId: string) => SchemaType | undefined;
}

/** The field or wildcard that a child belongs to. */
export function fieldOf(type: Type | undefined, child: QualifiedName): Field | undefined {
  const byName = type?.content.byName;
  const named = byName?.get(child.name);
  // An empty item of a wildcard has the wildcard's own name.
  if (child.name === ANY) return named?.[0];
  if (named) for (const field of named) if (field.namespace === child.namespace) return field;
  return byName?.get(ANY)?.find(({ wildcard }) => allowsNamespace(wildcard!, child.namespace));
}

/** The field that a key of JSON or a step of a path stands for. */
export const fieldNamed = (type: Type | undefined, key: string): Field | undefined =>
  type?.content.byName.get(key)?.[0];

/** Whether a choice keeps two fields from standing beside each other. */
export function areRivals(a: Field, b: Field | undefined): boolean {
  for (const [choice, branch] of a.branches ?? []) {
    if ((b?.branches?.get(choice) ?? branch) !== branch) return true;
  }
  return false;
}
