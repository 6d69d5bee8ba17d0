// Turns builders, names and lazy references into entities that point at one another.
import { invalidArgument } from '../../core/checks/check.js';
import type { Collection, EntityUnion, Relation } from './relations.js';

export type Row = Record<string, unknown>;
type Callback = (value: unknown, parent: unknown, key: string | undefined) => unknown;

/** What a builder has been told. */
export interface Definition {
  readonly name?: string;
  readonly id?: string | readonly string[] | Callback;
  readonly preprocess?: Callback;
  readonly merge?: (earlier: Row, later: Row) => Row;
  readonly links: readonly (readonly [key: string | null, relation: Relation])[];
}

export interface Prop {
  readonly key: string;
  readonly shape: Shape;
  /** Whether the key needs care: every object inherits it, or it looks like a path. */
  readonly isSpecial: boolean;
}

const propOf = (key: string, shape: Shape): Prop => ({
  key,
  shape,
  isSpecial: key in {} || key.includes('.'),
});

export interface Entity extends Definition {
  readonly kind: 'entity';
  readonly name: string;
  readonly props: Prop[];
  /** Its place in the {@link Graph}. */
  readonly index: number;
  /** Whether it closes a cycle of the schema. Every cycle has one such entity or more. */
  isRecursive: boolean;
}

export type Shape =
  | Entity
  | Collection<'array', Shape>
  | Collection<'object', Shape>
  | { readonly kind: 'nested'; readonly props: readonly Prop[] }
  | EntityUnion<Map<string, Entity>>;

/** A schema: the shape of its input, and every entity that can be in it. */
export interface Graph {
  readonly root: Shape;
  readonly entities: readonly Entity[];
}

export function definitionOf(source: unknown): Definition {
  const definition = (source as { definition?: Definition } | undefined)?.definition;
  if (definition?.name !== undefined && definition.id !== undefined) return definition;
  const rule =
    'an entity must be a schema, or a builder that has an id() and a name(); an object of relations goes in nested()';
  throw invalidArgument('buildSchema', rule, definition?.name ?? source);
}

/** Every definition that can be reached from the root. */
function collect(root: unknown): Definition[] {
  const found = new Set<Definition>();
  function add(relation: unknown): void {
    const { kind, item, members, fields } = Object(relation) as Row;
    if (kind === 'union' || kind === 'nested')
      Object.values((members ?? fields) as Row).forEach(add);
    else if (kind) add(item);
    else if (typeof relation === 'function') add(relation());
    else if (typeof relation !== 'string') found.add(definitionOf(relation));
  }
  add(root);
  for (const { links } of found) for (const [, relation] of links) add(relation);
  return [...found];
}

export function linkGraph(root: unknown): Graph {
  const definitions = collect(root);
  const entities: Entity[] = [];
  const byDefinition = new Map<Definition, Entity>();
  const open = new Set<Entity>();

  function entityOf(definition: Definition): Entity {
    let entity = byDefinition.get(definition);
    if (entity) {
      entity.isRecursive ||= open.has(entity);
      return entity;
    }
    const { name = '', id, preprocess, merge, links } = definition;
    const index = entities.length;
    const told = { name, id, preprocess, merge, links };
    entity = { kind: 'entity', ...told, props: [], index, isRecursive: false };
    entities.push(entity);
    byDefinition.set(definition, entity);
    open.add(entity);
    for (const [key, relation] of links) {
      const shape = shapeOf(relation, definition);
      if (key !== null) entity.props.push(propOf(key, shape));
    }
    open.delete(entity);
    return entity;
  }

  function shapeOf(relation: unknown, owner?: Definition): Shape {
    if (typeof relation === 'function') return shapeOf(relation(), owner);
    if (typeof relation === 'string') {
      const named = [owner, ...definitions].find((each) => each?.name === relation);
      if (named) return entityOf(named);
      const rule = `${owner?.name ?? 'an envelope'} must refer to a name that the schema defines`;
      throw invalidArgument('buildSchema', rule, relation);
    }
    const { kind, item, members, tag, fields } = relation as Row;
    if (!kind) return entityOf(definitionOf(relation));
    if (kind === 'nested') {
      const entries = Object.entries(fields as Row);
      return { kind, props: entries.map(([key, each]) => propOf(key, shapeOf(each, owner))) };
    }
    if (kind !== 'union') return { kind, item: shapeOf(item, owner) } as Shape;
    const linked = Object.entries(members as Row).map(([key, member]) => {
      return [key, shapeOf(member, owner)] as const;
    });
    return { kind, tag, members: new Map(linked) } as Shape;
  }

  return { root: shapeOf(root), entities };
}
