import { showValue } from '../../core/checks/check.js';
import { getOwn, isRecord, setOwn } from '../../core/values/record.js';
import { errorAt, type Place } from '../path.js';
import type { Entity, Graph, Prop, Row, Shape } from './graph.js';
import { mergeInto } from './merge.js';

type Id = string | number;

/** An object or array that holds entities. It is also its own place. */
interface Holder extends NonNullable<Place> {
  readonly up: Holder | undefined;
  readonly value: Row | unknown[];
}

/** An entity that has been met and is not stored yet. */
interface Visit extends Holder {
  readonly entity: Entity;
  readonly id: Id;
  readonly value: Row;
  /** Set once the entities inside it are on the stack. */
  row: Row | undefined;
}

type Up = Holder | undefined;
type Key = Id | undefined;

const isId = (id: unknown): id is Id =>
  typeof id === 'string' || Number.isFinite(id) || typeof id === 'bigint';

function refuse(up: Place, key: Key, rule: string, value: unknown): never {
  throw errorAt('ERR_INVALID_ENTITY', 'normalize', { up, key }, `${rule}, got ${showValue(value)}`);
}

/** Tells a callback the nearest object around a value, past any arrays, and the key in it. */
function callAt(callback: Required<Entity>['preprocess'], value: unknown, up: Up, key: Key) {
  while (up && Array.isArray(up.value)) ({ up, key } = up);
  return callback(value, up?.value, up && (key as string));
}

/** A dot in a key leads nowhere, which must not pass unnoticed where it was meant as a path. */
function checkNotPath(holder: Holder, key: string): void {
  const [first, second] = key.split('.');
  const inner = getOwn(holder.value as Row, first);
  if (!isRecord(inner) || !Object.hasOwn(inner, second) || Object.hasOwn(holder.value, key)) return;
  const problem = `is not reached by the key ${showValue(key)}; give it a relation of nested({ ${second}: … })`;
  throw errorAt('ERR_INVALID_ENTITY', 'normalize', { up: holder, key: first }, problem);
}

export class Normalizer {
  private readonly tables: Record<string, Record<Id, Row>> = {};
  private readonly tableOf: Record<Id, Row>[] = [];
  private readonly seen: (Map<unknown, Id> | undefined)[] = [];
  /** Only a recursive schema has one, since only its values can be deeper than the call stack. */
  private stack: Visit[] | undefined;

  constructor({ entities }: Graph) {
    // While a table has no prototype, no id is special.
    for (const { name } of entities) setOwn(this.tables, name, Object.create(null));
    for (const { name, isRecursive } of entities) {
      this.tableOf.push(this.tables[name]);
      this.seen.push(isRecursive ? new Map() : undefined);
      if (isRecursive) this.stack = [];
    }
  }

  /** Stores an entity with all inside it, and gives its id. */
  add(entity: Entity, input: unknown, key?: Id, parent?: Row): Id {
    const id = this.meet(
      entity,
      input,
      parent && { up: undefined, key: undefined, value: parent },
      key,
    );
    if (this.stack) this.drain(this.stack);
    return id;
  }

  /** Stores the entities in a value of any shape, and gives the value with their ids. */
  addAll(shape: Shape, input: unknown): unknown {
    const result = this.refer(shape, input, undefined, undefined);
    if (this.stack) this.drain(this.stack.reverse());
    return result;
  }

  /** The result, whose tables are now ordinary objects. */
  finish(result: unknown): object {
    for (const table of this.tableOf) Object.setPrototypeOf(table, Object.prototype);
    return { result, entities: this.tables };
  }

  private drain(stack: Visit[]): void {
    while (stack.length > 0) {
      const visit = stack[stack.length - 1];
      if (visit.row) {
        stack.pop();
        this.store(visit.entity, visit.id, visit.value, visit.row);
        continue;
      }
      let first = stack.length;
      visit.row = this.withIds(visit, visit.entity.props);
      // The first entity must come off the stack first, for later ones to win.
      for (let last = stack.length - 1; first < last; first++, last--) {
        const swapped = stack[first];
        stack[first] = stack[last];
        stack[last] = swapped;
      }
    }
  }

  /** `reference` is the result where `preprocess` makes no entity with an id of the input. */
  private meet(entity: Entity, input: unknown, up: Up, key: Key, reference?: Id): Id {
    const { preprocess, id: source, name } = entity;
    const seen = this.seen[entity.index];
    let id = seen?.get(input);
    if (id !== undefined) return id;
    const value = preprocess ? callAt(preprocess, input, up, key) : input;
    if (reference !== undefined && !hasIdFields(value, source)) return reference;
    if (!isRecord(value)) refuse(up, key, `must be an object for ${name}`, value);
    if (typeof source === 'string') {
      id = idIn(value, source, up, key);
    } else if (typeof source === 'function') {
      id = callAt(source, value, up, key) as Id;
      if (!isId(id)) return reference ?? refuse(up, key, `must have an id for ${name}`, id);
    } else {
      id = JSON.stringify(source!.map((field) => `${idIn(value, field, up, key)}`));
    }
    const result = typeof source === 'function' ? id : `${id}`;
    seen?.set(input, result);
    if (this.stack) this.stack.push({ up, key, value, entity, id, row: undefined });
    else if (entity.props.length === 0) this.store(entity, id, value, undefined);
    else this.store(entity, id, value, this.withIds({ up, key, value }, entity.props));
    return result;
  }

  /** A copy of an object, with ids in place of the entities in some of its properties. */
  private withIds(holder: Holder, props: readonly Prop[]): Row {
    const row = { ...holder.value } as Row;
    for (const { key, shape, isSpecial } of props) {
      const inner = isSpecial ? getOwn(row, key) : row[key];
      // The key is the row's own already, so even __proto__ is only data.
      if (inner != null) row[key] = this.refer(shape, inner, holder, key);
      else if (isSpecial && key.includes('.')) checkNotPath(holder, key);
    }
    return row;
  }

  /** Gives what takes a value's place in its row. */
  private refer(shape: Shape, value: unknown, up: Up, key: Key): unknown {
    if (value == null) return value;
    if (shape.kind !== 'entity') return this.referWithin(shape, value, up, key);
    if (typeof value === 'object' || !isId(value)) return this.meet(shape, value, up, key);
    const reference = typeof shape.id === 'function' ? value : `${value}`;
    return shape.preprocess ? this.meet(shape, value, up, key, reference) : reference;
  }

  private referWithin(shape: Exclude<Shape, Entity>, value: unknown, up: Up, key: Key): unknown {
    const holder = { up, key, value: value as Row };
    if (shape.kind === 'array') {
      if (!Array.isArray(value)) refuse(up, key, 'must be an array', value);
      return value.map((item, index) => this.refer(shape.item, item, holder, index));
    }
    if (!isRecord(value)) refuse(up, key, 'must be an object', value);
    if (shape.kind === 'nested') return this.withIds(holder, shape.props);
    if (shape.kind === 'union') {
      const { tag, members } = shape;
      const found = typeof tag === 'string' ? value[tag] : tag(value as never);
      const schema = String(found);
      const member = members.get(schema);
      if (member) return { id: this.refer(member, value, up, key), schema };
      refuse(up, key, `must be tagged as one of ${[...members.keys()].join(', ')}`, found);
    }
    const ids = { ...value };
    for (const name of Object.keys(ids))
      ids[name] = this.refer(shape.item, value[name], holder, name);
    return ids;
  }

  private store(entity: Entity, id: Id, value: Row, row: Row | undefined): void {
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

/** A number stays one here, since a table finds its row faster by that than by its text. */
function idIn(value: Row, field: string, up: Place, key: Key): Id {
  const id = value[field];
  if (isId(id)) return id;
  refuse(up, key, `must have a string or number as its ${field}`, id);
}
