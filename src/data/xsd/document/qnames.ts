// A value such as `xs:int` means nothing without its document's prefixes, so JSON has `{namespace}name`.
import {
  XSD_NAMESPACE,
  expandedName,
  parseExpandedName,
  type QualifiedName,
} from '../../xml/names.js';
import { Scope } from '../../xml/scope.js';
import { scopeOf } from '../model/instance-type.js';
import type { Type } from '../model/model.js';
import type { Node } from './node.js';

/** A value with each name that depends on the document's prefixes as `{namespace}name`. */
export function withoutPrefixes(node: Node, text: string): string {
  return text.replace(/\S+/g, (written) => {
    const name = scopeOf(node).resolve(written);
    return !name || (name.name === written && name.namespace === node.namespace)
      ? written
      : expandedName(name);
  });
}

function withPrefix(node: Node, { namespace }: QualifiedName): [Node, prefix: string] {
  const scope = scopeOf(node);
  const prefixes = scope.prefixes();
  // The default namespace is not relied on, since a later value may need it for a name in none.
  const known = prefixes.find(
    (each) => scope.get(each) === namespace && Boolean(each) === Boolean(namespace),
  );
  if (known !== undefined) return [{ ...node, scope }, known];
  let prefix = namespace && (namespace === XSD_NAMESPACE ? 'xs' : 'q');
  for (let n = 1; prefix && prefixes.includes(prefix); n++) prefix = `q${n}`;
  const declared = { [prefix]: namespace };
  // A name in no namespace takes the default one away from the element, which then needs a prefix.
  const own = prefix === '' && !node.prefix ? undefined : node.prefix;
  return [
    {
      ...node,
      prefix: own,
      declarations: { ...node.declarations, ...declared },
      scope: new Scope(declared, scope),
    },
    prefix,
  ];
}

/** Gives each `{namespace}name` in a value a prefix, and the node a declaration of it where needed. */
export function withPrefixes(start: Node, text: string): [Node, string] {
  let node = start;
  const value = text.replace(/\S+/g, (written) => {
    const name = parseExpandedName(written);
    if (!name) return written;
    let prefix;
    [node, prefix] = withPrefix(node, name);
    return prefix ? `${prefix}:${name.name}` : name.name;
  });
  return [node, value];
}

/** The `{namespace}name` of the type that a value for `xsi:type` means. Its name alone will do if no other has it. */
export function typeNameOf(node: Node, { model, source }: Type, written: string): string {
  const resolved = scopeOf(node).resolve(written);
  if (resolved && model.typeIds.has(expandedName(resolved))) return expandedName(resolved);
  if (written.startsWith('{') || (resolved && written.includes(':'))) return written;
  const name = written.replace(/^.*:/, '');
  const namesakes = [...model.typeIds.keys()].filter((each) => each.endsWith(`}${name}`));
  if (namesakes.length === 1) return namesakes[0];
  return name === source.typeName
    ? expandedName({ namespace: source.typeNamespace ?? model.namespace, name })
    : written;
}
