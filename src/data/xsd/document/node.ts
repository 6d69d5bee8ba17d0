// A form's document is the XML tree itself, so that what is unknown or misplaced keeps its place.
import { append } from '../../../core/values/lists.js';
import { XML_NAMESPACE, XSI_NAMESPACE, isSameName, type QualifiedName } from '../../xml/names.js';
import { Scope } from '../../xml/scope.js';
import type { XmlAttribute, XmlElement } from '../../xml/tree.js';
import { fieldOf, type Attribute, type Type } from '../model/model.js';
import { arrange } from './arrange.js';

export const TEXT = '#text';

export interface Node extends XmlElement {
  children: Node[];
  /**
   * What an empty node counts for. `kept` is written, as one that was read from XML is by default.
   * `wanted` is written if its parent requires it. `draft` is as if it were absent.
   */
  whenEmpty?: 'kept' | 'wanted' | 'draft';
  /** Children were added by name, so their order is ours to choose. */
  hasAdditions?: boolean;
}

export const createDraft = ({ name, namespace }: QualifiedName): Node => ({
  name,
  namespace,
  attributes: [],
  children: [],
  text: '',
  whenEmpty: 'draft',
});

/** A new child, in whose values its parent's prefixes can be used. */
export function createChild({ scope }: Node, name: QualifiedName): Node {
  const draft = createDraft(name);
  if (!scope) return draft;
  const isReachable = scope.prefixes().some((prefix) => scope.get(prefix) === name.namespace);
  return { ...draft, scope: isReachable ? scope : new Scope({ '': name.namespace }, scope) };
}

/** Whether a node is a branch that was left empty. */
export function isBlank(node: Node): boolean {
  if ((node.whenEmpty ?? 'kept') === 'kept') return false;
  return node.text === '' && node.attributes.length === 0 && node.children.every(isBlank);
}

/** Whether a child counts, and is written. */
export const isLive = (child: Node, type: Type | undefined): boolean =>
  !isBlank(child) || (child.whenEmpty === 'wanted' && Boolean(fieldOf(type, child)?.min));

/** The children that count, in the order in which they are written. */
export function liveChildren(node: Node, type: Type | undefined): Node[] {
  const counts = (child: Node) => isLive(child, type);
  const live = node.children.every(counts) ? node.children : node.children.filter(counts);
  return (node.hasAdditions && type?.content.isIrregular && arrange(live, type)) || live;
}

/** A child's key in JSON, and its name in a path. */
export const keyOf = (child: Node, type: Type | undefined): string =>
  fieldOf(type, child)?.key ?? child.name;

export function childrenByKey(children: Node[], type: Type | undefined): Map<string, Node[]> {
  const groups = new Map<string, Node[]>();
  for (const child of children) append(groups, keyOf(child, type), child);
  return groups;
}

const PREFIXES = [
  ['xml', XML_NAMESPACE],
  ['xsi', XSI_NAMESPACE],
];

/** `@Ccy`, `@xml:lang`, or `@{namespace}name` where the name alone would not tell which. */
export function attributeKey(attribute: XmlAttribute | Attribute, type: Type | undefined): string {
  const { name, namespace } = attribute;
  const prefix = PREFIXES.find(([, uri]) => uri === namespace)?.[0];
  if (prefix) return `@${prefix}:${name}`;
  const first = type?.attributes.find((declared) => declared.name === name);
  return (first ? isSameName(first, attribute) : !namespace)
    ? `@${name}`
    : `@{${namespace}}${name}`;
}

/** The attribute that a key stands for, without a value. */
export function attributeOfKey(key: string, type: Type | undefined): XmlAttribute {
  const [, written, prefix, name] = /^@(?:\{(.*)\}|(xml|xsi):)?(.*)$/s.exec(key)!;
  const namespace =
    written ??
    PREFIXES.find(([known]) => known === prefix)?.[1] ??
    type?.attributes.find((declared) => declared.name === name)?.namespace ??
    '';
  return { name, namespace, prefix, value: '' };
}

/** Whether an attribute only says where a schema may be found. */
export const isSchemaHint = ({ name, namespace }: XmlAttribute): boolean =>
  namespace === XSI_NAMESPACE &&
  (name === 'schemaLocation' || name === 'noNamespaceSchemaLocation');
