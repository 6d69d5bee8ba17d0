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

export interface Entity extends Definition {
  readonly kind: 'entity';
  readonly name: string;
  readonly props: { key: string; shape: Shape }[];
  /** Its place in the {@link Graph}. */
  readonly index: number;
  /** Whether it closes a cycle of the schema. Every cycle has one such entity or more. */
  isRecursive: boolean;
}

export type Shape =
  | Entity
  | Collection<'array', Shape>
  | Collection<'object', Shape>
  | EntityUnion<Map<string, Entity>>;

/** The entities of a schema. The root comes first. */
export type Graph = readonly Entity[];

export function definitionOf(source: unknown): Definition {
  const definition = (source as { definition?: Definition } | undefined)?.definition;
  if (definition?.name !== undefined && definition.id !== undefined) return definition;
  const rule = 'an entity must be a schema, or a builder that has an id() and a name()';
  throw invalidArgument('buildSchema', rule, definition?.name ?? source);
}

/** Every definition that can be reached from the root. */
function collect(root: Definition): Definition[] {
  const found = new Set([root]);
  function add(relation: unknown): void {
    const { kind, item, members } = Object(relation) as Row;
    if (kind === 'union') Object.values(members as Row).forEach(add);
    else if (kind) add(item);
    else if (typeof relation === 'function') add(relation());
    else if (typeof relation !== 'string') found.add(definitionOf(relation));
  }
  for (const { links } of found) for (const [, relation] of links) add(relation);
  return [...found];
}

export function linkGraph(root: Definition): Graph {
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
      if (key !== null) entity.props.push({ key, shape });
    }
    open.delete(entity);
    return entity;
  }

  function shapeOf(relation: unknown, owner: Definition): Shape {
    if (typeof relation === 'function') return shapeOf(relation(), owner);
    if (typeof relation === 'string') {
      const named = [owner, ...definitions].find(({ name }) => name === relation);
      if (named) return entityOf(named);
      const rule = `${owner.name} must refer to a name that the schema defines`;
      throw invalidArgument('buildSchema', rule, relation);
    }
    const { kind, item, members, tag } = relation as Row;
    if (!kind) return entityOf(definitionOf(relation));
    if (kind !== 'union') return { kind, item: shapeOf(item, owner) } as Shape;
    const linked = Object.entries(members as Row).map(([key, member]) => {
      return [key, shapeOf(member, owner)] as const;
    });
    return { kind, tag, members: new Map(linked) } as Shape;
  }

  entityOf(root);
  return entities;
}
