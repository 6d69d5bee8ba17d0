import { showValue } from '../../core/checks/check.js';
import { getOwn, isRecord, setOwn } from '../../core/values/record.js';
import { errorAt, type Place } from '../path.js';
import type { Entity, Graph, Row, Shape } from './graph.js';
import { mergeInto } from './merge.js';

type Id = string | number;

/** An entity that has been met and is not stored yet. It is also its own place. */
interface Visit extends NonNullable<Place> {
  readonly entity: Entity;
  readonly id: Id;
  readonly value: Row;
  /** Set once the entities inside it are on the stack. */
  row: Row | undefined;
}

const isId = (id: unknown): id is Id =>
  typeof id === 'string' || Number.isFinite(id) || typeof id === 'bigint';

function refuse(up: Place, key: Id | undefined, rule: string, value: unknown): never {
  throw errorAt('ERR_INVALID_ENTITY', 'normalize', { up, key }, `${rule}, got ${showValue(value)}`);
}

/** Walks with a stack of its own, since a chain can be deeper than the call stack. */
export class Normalizer {
  private readonly tables: Record<string, Record<Id, Row>> = {};
  private readonly tableOf: Record<Id, Row>[];
  private readonly seen: (Map<unknown, Id> | undefined)[];
  private readonly stack: Visit[] = [];
  /** What the callbacks are told of where an entity is. */
  private parent: unknown;
  private parentKey: string | undefined;

  constructor(graph: Graph) {
    // While a table has no prototype, no id is special.
    for (const { name } of graph) setOwn(this.tables, name, Object.create(null));
    this.tableOf = graph.map(({ name }) => this.tables[name]);
    this.seen = graph.map(({ isRecursive }) => (isRecursive ? new Map() : undefined));
  }

  /** Stores an entity with all inside it, and gives its id. */
  add(entity: Entity, input: unknown, key?: Id, parent?: unknown): Id {
    const { stack } = this;
    this.parent = parent;
    this.parentKey = parent ? (key as string) : undefined;
    const id = this.meet(entity, input, undefined, key);
    while (stack.length > 0) {
      const visit = stack[stack.length - 1];
      if (visit.row || visit.entity.props.length === 0) this.store(stack.pop()!);
      else this.expand(visit);
    }
    return id;
  }

  /** The result, whose tables are now ordinary objects. */
  finish(result: unknown): object {
    for (const table of this.tableOf) Object.setPrototypeOf(table, Object.prototype);
    return { result, entities: this.tables };
  }

  /** `reference` is the result where `preprocess` makes no entity with an id of the input. */
  private meet(entity: Entity, input: unknown, up: Place, key: Id | undefined, reference?: Id): Id {
    const { preprocess, id: source, name } = entity;
    const seen = this.seen[entity.index];
    let id: unknown = seen?.get(input);
    if (id !== undefined) return id as Id;
    const value = preprocess ? preprocess(input, this.parent, this.parentKey) : input;
    if (reference !== undefined && !hasIdFields(value, source)) return reference;
    if (!isRecord(value)) refuse(up, key, `must be an object for ${name}`, value);
    if (typeof source === 'function') {
      id = source(value, this.parent, this.parentKey);
      if (!isId(id)) return reference ?? refuse(up, key, `must have an id for ${name}`, id);
    } else if (typeof source === 'string') {
      id = idIn(value, source, up, key);
    } else {
      id = JSON.stringify(source!.map((field) => idIn(value, field, up, key)));
    }
    seen?.set(input, id as Id);
    this.stack.push({ up, key, entity, id: id as Id, value, row: undefined });
    return id as Id;
  }

  private expand(visit: Visit): void {
    const { stack } = this;
    const { value } = visit;
    const row = (visit.row = { ...value });
    let first = stack.length;
    for (const { key, shape } of visit.entity.props) {
      const inner = getOwn(value, key);
      if (inner == null) continue;
      this.parent = value;
      this.parentKey = key;
      // The key is the row's own already, so even __proto__ is only data.
      row[key] = this.refer(shape, inner, visit, key);
    }
    // The first entity must come off the stack first, for later ones to win.
    for (let last = stack.length - 1; first < last; first++, last--) {
      const swapped = stack[first];
      stack[first] = stack[last];
      stack[last] = swapped;
    }
  }

  /** Gives what takes a value's place in its row. */
  private refer(shape: Shape, value: unknown, up: Place, key: Id): unknown {
    if (value == null) return value;
    if (shape.kind !== 'entity') return this.referWithin(shape, value, up, key);
    if (!isId(value)) return this.meet(shape, value, up, key);
    const reference = typeof shape.id === 'function' ? value : `${value}`;
    return shape.preprocess ? this.meet(shape, value, up, key, reference) : reference;
  }

  private referWithin(shape: Exclude<Shape, Entity>, value: unknown, up: Place, key: Id): unknown {
    const place = { up, key };
    if (shape.kind === 'array') {
      if (!Array.isArray(value)) refuse(up, key, 'must be an array', value);
      return value.map((item, index) => this.refer(shape.item, item, place, index));
    }
    if (!isRecord(value)) refuse(up, key, 'must be an object', value);
    if (shape.kind === 'union') {
      const { tag, members } = shape;
      const found = typeof tag === 'string' ? value[tag] : tag(value as never);
      const schema = String(found);
      const member = members.get(schema);
      if (member) return { id: this.refer(member, value, up, key), schema };
      refuse(up, key, `must be tagged as one of ${[...members.keys()].join(', ')}`, found);
    }
    const ids = { ...value };
    for (const name of Object.keys(ids)) {
      this.parent = value;
      this.parentKey = name;
      ids[name] = this.refer(shape.item, value[name], place, name);
    }
    return ids;
  }

  private store({ entity, id, value, row }: Visit): void {
    const table = this.tableOf[entity.index];
    const earlier = table[id];
    if (earlier === undefined) {
      table[id] = row ?? { ...value };
    } else if (entity.merge) {
      table[id] = entity.merge(earlier, row ?? { ...value });
    } else {
      mergeInto(earlier, row ?? value);
    }
  }
}

function hasIdFields(value: unknown, source: Entity['id']): boolean {
  if (!isRecord(value)) return false;
  return typeof source === 'function' || [source!].flat().every((field) => isId(value[field]));
}

function idIn(value: Row, field: string, up: Place, key: Id | undefined): string {
  const id = value[field];
  if (isId(id)) return `${id}`;
  refuse(up, key, `must have a string or number as its ${field}`, id);
}
