import { showValue } from '../../core/checks/check.js';
import { getOwn, isRecord } from '../../core/values/record.js';
import { errorAt, type Place } from '../path.js';
import type { Entity, Row, Shape } from './graph.js';
import type { DenormalizeOptions } from './schema.js';

const DROPPED = /* @__PURE__ */ Symbol();

/** Rebuilds each row once, so repeats share an object and cycles close. */
export function denormalize(
  root: Shape,
  result: unknown,
  tables: Readonly<Record<string, Record<string, Row> | undefined>>,
  onMissing: NonNullable<DenormalizeOptions['onMissing']>,
): unknown {
  const built = new Map<Entity, Map<string, Row>>();
  const pending: [Entity, Row, Place][] = [];

  function lookUp(entity: Entity, id: string | number, place: Place): unknown {
    const { name } = entity;
    const rows = built.get(entity) ?? built.set(entity, new Map()).get(entity)!;
    let copy = rows.get(`${id}`);
    if (copy) return copy;
    const row = getOwn(getOwn(tables, name) ?? {}, `${id}`);
    if (row) {
      rows.set(`${id}`, (copy = { ...row }));
      pending.push([entity, copy, place]);
      return copy;
    }
    if (typeof onMissing === 'function') return onMissing(id, name);
    if (onMissing !== 'throw') return onMissing === 'keep' ? id : DROPPED;
    const problem = `refers to ${showValue(id)}, which is not in ${name} (see the onMissing option)`;
    throw errorAt('ERR_MISSING_ENTITY', 'denormalize', place, problem);
  }

  function replace(holder: Row, key: string, shape: Shape, up: Place): void {
    if (!Object.hasOwn(holder, key)) return;
    holder[key] = resolve(shape, holder[key], { up, key });
    if (holder[key] === DROPPED) delete holder[key];
  }

  function resolve(shape: Shape, value: unknown, up: Place): unknown {
    if (value == null) return value;
    if (shape.kind === 'entity' && typeof value !== 'object') {
      return lookUp(shape, value as string, up);
    }
    if (shape.kind === 'array' && Array.isArray(value)) {
      const items = value.map((item, key) => resolve(shape.item, item, { up, key }));
      return items.filter((item) => item !== DROPPED);
    }
    if (shape.kind === 'object' && isRecord(value)) {
      const copy = { ...value };
      for (const key of Object.keys(copy)) replace(copy, key, shape.item, up);
      return copy;
    }
    if (shape.kind === 'nested' && isRecord(value)) {
      const copy = { ...value };
      for (const prop of shape.props) replace(copy, prop.key, prop.shape, up);
      return copy;
    }
    const member = shape.kind === 'union' && shape.members.get((value as Row).schema as string);
    if (member) {
      const found = resolve(member, (value as Row).id, up);
      return found === (value as Row).id ? value : found;
    }
    const problem = `is not the ${shape.kind} reference that normalize gives, got ${showValue(value)}`;
    throw errorAt('ERR_INVALID_ENTITY', 'denormalize', up, problem);
  }

  const value = resolve(root, result, undefined);
  for (const [entity, copy, place] of pending) {
    for (const { key, shape } of entity.props) replace(copy, key, shape, place);
  }
  return value === DROPPED ? undefined : value;
}
