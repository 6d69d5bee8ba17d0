// Changes to a tree. None writes to a node that it was given: each gives a new one, so that a
// change that is refused half-way leaves the form as it was.
import { invalidArgument } from '../../../core/checks/check.js';
import { limitExceeded } from '../../../core/checks/limit.js';
import { isDate } from '../../../core/values/kind.js';
import { isPlainObject } from '../../../core/values/record.js';
import { LOCAL_NAME, XSI_NAMESPACE, isSameName } from '../../xml/names.js';
import { readTree } from '../../xml/read-tree.js';
import { isWhiteSpace } from '../../xml/tree.js';
import { typeOf } from '../model/instance-type.js';
import { ANY, areRivals, fieldNamed, fieldOf, type Field, type Type } from '../model/model.js';
import {
  TEXT,
  attributeOfKey,
  childrenByKey,
  createChild,
  createDraft,
  isBlank,
  keyOf,
  type Node,
} from './node.js';
import { ORDER, withOrder } from './order.js';
import { typeNameOf, withPrefixes } from './qnames.js';

export const TYPE_KEY = '@xsi:type';

/** Where a change is made, for messages and the limit on nesting. */
export interface Site {
  readonly action: string;
  readonly path: string;
  readonly depth: number;
  readonly maxDepth: number;
}

export function below(site: Site, key: string): Site {
  const { action, path, depth, maxDepth } = site;
  if (depth > maxDepth)
    throw limitExceeded(action, { what: 'the nesting', option: 'maxDepth', limit: maxDepth });
  return { action, path: `${path}/${key}`, depth: depth + 1, maxDepth };
}

export const isEmptyValue = (value: unknown): boolean => value == null || value === '';

const refuse = ({ action, path }: Site, rule: string, value: unknown) =>
  invalidArgument(action, `${path} ${rule}`, value);

function toText(value: unknown, base: string | undefined, site: Site): string {
  if (isDate(value) && !Number.isNaN(+value)) {
    const [day, time] = value.toISOString().split('T');
    if (base === 'date') return day;
    return base === 'time' ? time : `${day}T${time}`;
  }
  if (
    typeof value === 'number' &&
    Math.abs(value) > Number.MAX_SAFE_INTEGER &&
    !/float|double/.test(base ?? '')
  ) {
    throw refuse(site, 'must be a string, since a number of this size has lost digits', value);
  }
  if (Object(value) === value || typeof value === 'symbol')
    throw refuse(site, 'must be text', value);
  return String(value ?? '');
}

export const childrenAt = (node: Node, type: Type | undefined, key: string): Node[] =>
  node.children.filter((child) => keyOf(child, type) === key);

/** Lets a node that a change has emptied count as absent. */
function settled(node: Node, type: Type | undefined): Node {
  const isLayout = type && !type.value && !type.isMixed && isWhiteSpace(node.text);
  return { ...node, text: isLayout ? '' : node.text, whenEmpty: 'draft' };
}

/** Puts `group` in the place of the children with a key. What is new goes where the schema has it. */
export function withChildren(node: Node, type: Type | undefined, key: string, group: Node[]): Node {
  let used = 0;
  let after = -1;
  let children: Node[] = [];
  for (const child of node.children) {
    if (keyOf(child, type) !== key) children.push(child);
    else if (used < group.length) {
      const next = group[used++];
      // In text, what takes a child's place stands where that stood.
      after = children.push(
        type?.isMixed && next.offset === undefined ? { ...next, offset: child.offset } : next,
      );
    }
  }
  if (used === group.length) return { ...settled(node, type), children };
  const slot = fieldNamed(type, key)?.slot ?? Infinity;
  const isEarlier = (child: Node) => (fieldOf(type, child)?.slot ?? Infinity) <= slot;
  const at = Math.max(after, children.findLastIndex(isEarlier) + 1);
  children = children.slice(0, at).concat(group.slice(used), children.slice(at));
  return { ...settled(node, type), children, hasAdditions: true };
}

/** Drops the branches of a choice that filling in `keys` has decided against. */
export function withoutRivals(node: Node, type: Type | undefined, keys: string[]): Node {
  const chosen = keys.filter(
    (key) => fieldNamed(type, key)?.branches && !childrenAt(node, type, key).every(isBlank),
  );
  if (chosen.length === 0) return node;
  const isBeaten = (child: Node) =>
    !chosen.includes(keyOf(child, type)) &&
    chosen.some((key) => areRivals(fieldNamed(type, key)!, fieldOf(type, child)));
  return { ...node, children: node.children.filter((child) => !isBeaten(child)) };
}

/** Sets the text or an attribute. */
export function withLeaf(
  node: Node,
  type: Type | undefined,
  key: string,
  value: unknown,
  site: Site,
): Node {
  if (key === TEXT) {
    const given = toText(value, type?.value?.base, site);
    const [holder, text] = type?.value?.hasQNames ? withPrefixes(node, given) : [node, given];
    return { ...holder, whenEmpty: 'draft', text };
  }
  const attribute = attributeOfKey(key, type);
  if (!LOCAL_NAME.test(attribute.name) || attribute.name === 'xmlns')
    throw refuse(site, 'must be an XML name', key);
  const declared = type?.attributes.find((each) => isSameName(each, attribute));
  const isExplicit = isPlainObject(value) && TEXT in value;
  const isTypeName = attribute.name === 'type' && attribute.namespace === XSI_NAMESPACE;
  let given = toText(isExplicit ? value[TEXT] : value, declared?.type.base, site);
  if (isTypeName && type && given) given = typeNameOf(node, type, given);
  const [holder, text] =
    isTypeName || declared?.type.hasQNames ? withPrefixes(node, given) : [node, given];

  const index = node.attributes.findIndex((each) => isSameName(each, attribute));
  const replacement =
    text || isExplicit ? [{ ...(node.attributes[index] ?? attribute), value: text }] : [];
  const attributes = node.attributes.toSpliced(index < 0 ? Infinity : index, 1, ...replacement);
  return { ...settled(holder, type), attributes };
}

/** The content of a wildcard. `{ '#text': … }` holds XML that is still being typed, as an error. */
function buildForeign(type: Type | undefined, value: unknown, site: Site): Node {
  const xml = toText(isPlainObject(value) && TEXT in value ? value[TEXT] : value, undefined, site);
  const draft = createDraft({ name: ANY, namespace: '' });
  if (isWhiteSpace(xml)) return draft;
  if (isPlainObject(value)) return { ...draft, text: xml };
  const node = readTree(`${site.action}: ${site.path}`, xml, { maxDepth: site.maxDepth });
  if (keyOf(node, type) === ANY) return node;
  throw refuse(site, 'must be in a namespace that the wildcard accepts', node.namespace);
}

/** A child made from a value, on top of `old` where that is given. */
export function buildChild(
  parent: Node,
  type: Type | undefined,
  key: string,
  value: unknown,
  site: Site,
  old?: Node,
): Node {
  const field = fieldNamed(type, key);
  if (field?.wildcard) return buildForeign(type, value, site);
  if (!field && !LOCAL_NAME.test(key)) throw refuse(site, 'must be an XML name', key);
  const fresh = createChild(parent, field ?? { name: key, namespace: parent.namespace });
  const start = old && (!field || isSameName(old, field)) ? old : fresh;
  return isEmptyValue(value) ? fresh : patch(start, field, value, site);
}

/** The children that a value stands for. An array replaces them all, and an object patches the one. */
export function buildGroup(
  parent: Node,
  type: Type | undefined,
  key: string,
  value: unknown,
  site: Site,
  old: Node[] = [],
): Node[] {
  if (isEmptyValue(value)) return [];
  if (Array.isArray(value))
    return Array.from(value, (item) => buildChild(parent, type, key, item, site));
  const isSingle = old.length === 1 && (fieldNamed(type, key)?.max ?? 1) === 1;
  return [buildChild(parent, type, key, value, site, isSingle ? old[0] : undefined)];
}

/** JSON from elsewhere has an amount as `{ Ccy, value }`. */
function canonicalKey(key: string, type: Type | undefined): string {
  if (!type || fieldNamed(type, key)) return key;
  if (type.attributes.some(({ name }) => name === key)) return `@${key}`;
  return key === 'value' && type.value ? TEXT : key;
}

/** Applies JSON to a node. What it does not name stays. */
export function patch(old: Node, field: Field | undefined, value: unknown, site: Site): Node {
  if (!isPlainObject(value)) return withLeaf(old, typeOf(old, field), TEXT, value, site);
  // The type comes first, since it says what the other keys are.
  const { [TYPE_KEY]: typeName, [ORDER]: order, ...rest } = value;
  const start =
    TYPE_KEY in value ? withLeaf(old, field?.type, TYPE_KEY, typeName, below(site, TYPE_KEY)) : old;
  const type = typeOf(start, field);
  const entries = Object.entries(rest).map(
    ([key, part]) => [canonicalKey(key, type), part] as const,
  );
  if (order != null && !(Array.isArray(order) && order.every((entry) => typeof entry === 'string')))
    throw refuse(below(site, ORDER), 'must be an array of keys', order);
  if (entries.length === 0 && !order)
    return isBlank(start) && !type?.value ? { ...start, whenEmpty: 'wanted' } : start;
  let node = start;
  const present = childrenByKey(start.children, type);
  // Unknown keys can be any number, so they are added in one step.
  const strangers: Node[][] = [];
  for (const [key, part] of entries) {
    const inner = below(site, key);
    if (key === TEXT || key.startsWith('@')) {
      node = withLeaf(node, type, key, part, inner);
      continue;
    }
    const group = buildGroup(node, type, key, part, inner, present.get(key));
    if (present.has(key) || fieldNamed(type, key)) node = withChildren(node, type, key, group);
    else strangers.push(group);
  }
  if (strangers.length > 0) node = { ...node, children: node.children.concat(strangers.flat()) };
  if (entries.length === 1 && value[TEXT] === '') return { ...node, whenEmpty: 'kept' };
  node = withoutRivals(
    node,
    type,
    entries.map(([key]) => key),
  );
  const place = `${site.action}: ${site.path}`;
  return type ? withOrder(node, type, { before: start, order: order ?? undefined, place }) : node;
}
