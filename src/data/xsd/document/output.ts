import { badInput } from '../../../core/errors/common.js';
import { setOwn } from '../../../core/values/record.js';
import { XSI_NAMESPACE, expandedName, isSameName } from '../../xml/names.js';
import { isWhiteSpace, type XmlAttribute } from '../../xml/tree.js';
import { writeElement } from '../../xml/write-tree.js';
import { scopeOf, typeOf } from '../model/instance-type.js';
import { ANY, fieldNamed, fieldOf, type Field, type Type } from '../model/model.js';
import { characterFault } from '../values/simple-type.js';
import {
  TEXT,
  attributeKey,
  createDraft,
  isSchemaHint,
  childrenByKey,
  liveChildren,
  type Node,
} from './node.js';
import { ORDER, orderOf } from './order.js';
import { withoutPrefixes } from './qnames.js';

/** A value in a form's JSON. Every leaf is a string, so `08` and `19.990` stay as they are. */
export type XsdValue = string | XsdValue[] | XsdObject;

/** An element's children by name, its attributes as `@name`, and its text as `#text`. */
export interface XsdObject {
  /** A child, an attribute or the text. */
  [key: string]: XsdValue;
}

/** A node's text, without the white space that only lays its children out. */
function textOf({ text, children }: Node, type: Type | undefined): string {
  const hasLayout = type
    ? !type.value && !type.isMixed && type.content.fields.length > 0
    : children.length > 0;
  return hasLayout && isWhiteSpace(text) ? '' : text;
}

function attributeValue(node: Node, attribute: XmlAttribute, type: Type | undefined): XsdValue {
  const { name, namespace, value } = attribute;
  const typeName =
    name === 'type' && namespace === XSI_NAMESPACE && scopeOf(node).resolve(value.trim());
  if (typeName) return expandedName(typeName);
  const hasQNames = type?.attributes.find((each) => isSameName(each, attribute))?.type.hasQNames;
  return (hasQNames ? withoutPrefixes(node, value) : value) || { [TEXT]: '' };
}

/** Gives each field that a node lacks an empty value. Only required sections are spelt out. */
function addEmptyFields(json: XsdObject, type: Type, open: Type[]): void {
  for (const attribute of type.attributes) setOwn(json, attributeKey(attribute, type), '');
  for (const field of type.content.fields) {
    let value: XsdValue = field.type.value ? '' : {};
    if (field.max > 1) value = [];
    else if (field.type.value || (field.min > 0 && !open.includes(field.type))) {
      value = toJson(createDraft(field), field, false, [...open, type]);
    }
    setOwn(json, field.key, value);
  }
}

export function toJson(
  node: Node,
  field: Field | undefined,
  omitEmpty: boolean,
  open: Type[] = [],
): XsdValue {
  if (node.name === ANY) return node.text && { [TEXT]: node.text };
  if (field?.wildcard) return writeElement(node);
  const type = typeOf(node, field);
  const text = type?.value?.hasQNames ? withoutPrefixes(node, node.text) : textOf(node, type);
  const attributes = node.attributes.filter((attribute) => !isSchemaHint(attribute));
  const children = omitEmpty ? liveChildren(node, type) : node.children;
  const hasParts = attributes.length > 0 || children.length > 0;
  const isKeptEmpty = !text && !hasParts && (node.whenEmpty ?? 'kept') === 'kept';
  const isLeaf = !type || (type.value && type.attributes.length === 0);
  if (isLeaf && !hasParts && !isKeptEmpty) return text;

  const json: XsdObject = {};
  if (type && !omitEmpty && !isKeptEmpty) addEmptyFields(json, type, open);
  if (text || isKeptEmpty || (type?.value && !omitEmpty)) json[TEXT] = text;
  for (const attribute of attributes) {
    setOwn(json, attributeKey(attribute, type), attributeValue(node, attribute, type));
  }
  for (const [key, group] of childrenByKey(children, type)) {
    const values = group.map((child) => toJson(child, fieldOf(type, child), omitEmpty));
    const isList = values.length > 1 || (fieldNamed(type, key)?.max ?? 1) > 1;
    setOwn(json, key, isList ? values : values[0]);
  }
  const order = orderOf(node, type, text);
  if (order) json[ORDER] = order;
  return json;
}

/** A copy for the writer, without what was left empty. `keepsLayout` leaves what was read as it is. */
export function toWritable(node: Node, field: Field | undefined, keepsLayout = false): Node {
  if (keepsLayout && node.span?.element === node) return node;
  if (node.name === ANY)
    throw badInput('ERR_INVALID_VALUE', `toXml: ${ANY} must be well-formed XML`);
  if (field?.wildcard) return { ...node, isVerbatim: true };
  const type = typeOf(node, field);
  const text = textOf(node, type);
  const found = node.attributes.reduce(
    (first, { value }) => first ?? characterFault(value),
    characterFault(text),
  );
  if (found) throw badInput('ERR_INVALID_VALUE', `toXml: ${node.name} ${found.message}`);
  if (node.children.length === 0 && text === node.text) return node;
  const children = liveChildren(node, type).map((child) =>
    toWritable(child, fieldOf(type, child), keepsLayout),
  );
  const isVerbatim = type && (type.isMixed || type.content.fields.length === 0);
  // Spreading is several times slower, because nodes have many shapes.
  const { name, namespace, prefix, declarations, scope, attributes, offset, span } = node;
  const { notesBefore, notesInside, notesAfter } = node;
  return {
    name,
    namespace,
    prefix,
    declarations,
    scope,
    span,
    attributes,
    children,
    text,
    offset,
    notesBefore,
    notesInside,
    notesAfter,
    isVerbatim,
  };
}
