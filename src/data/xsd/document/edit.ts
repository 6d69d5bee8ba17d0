// Changes to a tree. None writes to a node that it was given: each gives a new one, so that a
// change that is refused half-way leaves the form as it was.
import { invalidArgument } from '../../../core/checks/check.js';
import { limitExceeded } from '../../../core/checks/limit.js';
import { isDate } from '../../../core/values/kind.js';
import { isPlainObject } from '../../../core/values/record.js';
import { readTree } from '../../xml/read-tree.js';
import { LOCAL_NAME, isWhiteSpace } from '../../xml/tree.js';
import { ANY, fieldNamed, fieldOf, isSameName, type Field, type Type } from '../model.js';
import { arrange } from './arrange.js';
import { TEXT, attributeOfKey, createDraft, isBlank, keyOf, type Node } from './node.js';
import { childrenByKey } from './output.js';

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
    else if (used < group.length) after = children.push(group[used++]);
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
    (key) => fieldNamed(type, key)?.rivals.size && !childrenAt(node, type, key).every(isBlank),
  );
  if (chosen.length === 0) return node;
  const isBeaten = (child: Node) =>
    !chosen.includes(keyOf(child, type)) &&
    chosen.some((key) => fieldNamed(type, key)!.rivals.has(fieldOf(type, child)!));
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
  if (key === TEXT)
    return { ...node, whenEmpty: 'draft', text: toText(value, type?.value?.base, site) };
  const attribute = attributeOfKey(key, type);
  if (!LOCAL_NAME.test(attribute.name) || attribute.name === 'xmlns')
    throw refuse(site, 'must be an XML name', key);
  const declared = type?.attributes.find((each) => isSameName(each, attribute));
  const isExplicit = isPlainObject(value) && TEXT in value;
  attribute.value = toText(isExplicit ? value[TEXT] : value, declared?.type.base, site);
  const attributes = node.attributes.filter((each) => !isSameName(each, attribute));
  return {
    ...settled(node, type),
    attributes: attribute.value || isExplicit ? [...attributes, attribute] : attributes,
  };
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
  if (!LOCAL_NAME.test(key)) throw refuse(site, 'must be an XML name', key);
  const fresh = createDraft(field ?? { name: key, namespace: parent.namespace });
  const start = old && (!field || isSameName(old, field)) ? old : fresh;
  return isEmptyValue(value) ? fresh : patch(start, field?.type, value, site);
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
export function patch(start: Node, type: Type | undefined, value: unknown, site: Site): Node {
  if (!isPlainObject(value)) return withLeaf(start, type, TEXT, value, site);
  const entries = Object.entries(value).map(
    ([key, part]) => [canonicalKey(key, type), part] as const,
  );
  if (entries.length === 0)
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
  return withoutRivals(
    node,
    type,
    entries.map(([key]) => key),
  );
}

/** Applies XML to a node. The new children keep their order, and the others go between them. */
export function merge(old: Node, incoming: Node, field: Field | undefined): Node {
  const type = field?.type;
  if (!type || type.value || type.isMixed || isBlank(old)) return incoming;
  const earlier = childrenByKey(old.children, type);
  const children = incoming.children.map((child) => {
    const childField = fieldOf(type, child);
    const counterpart = childField?.max === 1 && earlier.get(child.name)?.[0];
    return counterpart ? merge(counterpart, child, childField) : child;
  });
  const untouched = old.attributes.filter(
    (a) => !incoming.attributes.some((b) => isSameName(a, b)),
  );
  let node: Node = { ...incoming, children, attributes: [...untouched, ...incoming.attributes] };
  const named = childrenByKey(children, type);
  for (const [key, group] of earlier)
    if (!named.has(key)) node = withChildren(node, type, key, group);
  return withoutRivals(node, type, [...named.keys()]);
}

/** Puts the children of a node and of all below it in the schema's order. Unknown ones go last. */
export function inOrder(node: Node, field: Field | undefined): Node {
  if (!field || field.wildcard) return node;
  const { type } = field;
  const children = node.children.map((child) => inOrder(child, fieldOf(type, child)));
  if (type.content.isIrregular) return { ...node, children: arrange(children, type) ?? children };
  const rankOf = (child: Node) => fieldOf(type, child)?.rank ?? type.content.fields.length;
  return { ...node, children: children.sort((a, b) => rankOf(a) - rankOf(b)) };
}
