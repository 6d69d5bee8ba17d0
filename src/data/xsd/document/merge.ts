import { isSameName } from '../../xml/names.js';
import { typeOf, xsiValue } from '../model/instance-type.js';
import { fieldOf, type Field } from '../model/model.js';
import { withChildren, withoutRivals } from './edit.js';
import { childrenByKey, isBlank, type Node } from './node.js';

/** Applies XML to a node. The new children keep their order, and the others go between them. */
export function merge(old: Node, incoming: Node, field: Field | undefined): Node {
  const type = typeOf(old, field);
  const isRetyped = xsiValue(incoming, 'type') !== undefined && typeOf(incoming, field) !== type;
  if (!type || type.value || type.isMixed || isRetyped || isBlank(old)) return incoming;
  const earlier = childrenByKey(old.children, type);
  const children = incoming.children.map((child) => {
    const childField = fieldOf(type, child);
    const counterpart = childField?.max === 1 && earlier.get(childField.key)?.[0];
    return counterpart ? merge(counterpart, child, childField) : child;
  });
  const untouched = old.attributes.filter(
    (a) => !incoming.attributes.some((b) => isSameName(a, b)),
  );
  // The old tag stays, with its place in the file and the prefixes that its values have.
  const { prefix, declarations, span, notesBefore, notesAfter } = old;
  let node: Node = {
    ...incoming,
    ...(span && { prefix, declarations, span, notesBefore, notesAfter }),
    scope:
      incoming.attributes.length > 0 && untouched.length === 0
        ? incoming.scope
        : (old.scope ?? incoming.scope),
    children,
    attributes: [...untouched, ...incoming.attributes],
  };
  const named = childrenByKey(children, type);
  for (const [key, group] of earlier)
    if (!named.has(key)) node = withChildren(node, type, key, group);
  return withoutRivals(node, type, [...named.keys()]);
}
