// What the declarations of elements and of attributes have in common.
import { Scope } from '../../xml/scope.js';
import type { SchemaAttribute, SchemaWildcard } from '../schema.js';
import type { SimpleType } from '../values/simple-type.js';
import type { XsdNode } from './source.js';

export type ValueConstraint = Pick<SchemaAttribute, 'default' | 'fixed' | 'prefixes'>;

/** The namespace of an element or attribute that a node declares. */
export function declaredNamespace({ tag, isGlobal, attributes, file }: XsdNode): string {
  const form = attributes.form ?? file.defaults[`${tag}FormDefault`];
  return isGlobal || form === 'qualified' ? file.namespace : '';
}

export function readWildcard(node: XsdNode): SchemaWildcard {
  const { attributes, file } = node;
  const { namespace = '##any' } = attributes;
  const processContents = (attributes.processContents ??
    'strict') as SchemaWildcard['processContents'];
  if (namespace === '##any') return { processContents };
  if (namespace === '##other') return { notNamespaces: [file.namespace, ''], processContents };
  const namespaces = namespace
    .split(' ')
    .filter(Boolean)
    .map((word) => {
      if (word === '##local') return '';
      if (word === '##targetNamespace') return file.namespace;
      if (word.includes('##')) node.forbid(`${word} cannot stand in a list of namespaces`);
      return word;
    });
  return { namespaces, processContents };
}

/** A node's `default` or `fixed`, which must be a value of its type where that is simple. */
export function readValueConstraint(
  node: XsdNode,
  typeOf: () => SimpleType | undefined,
): ValueConstraint | undefined {
  const { default: fallback, fixed } = node.attributes;
  const value = fixed ?? fallback;
  if (value === undefined) return undefined;
  if (fixed !== undefined && fallback !== undefined)
    node.forbid('default cannot stand beside fixed');
  const type = typeOf();
  const found = type?.check(value, node.scope);
  if (found)
    node.forbid(
      `the ${fixed === undefined ? 'default' : 'fixed value'} "${value}" ${found.message}`,
    );
  if (type?.base === 'ID') node.forbid('an ID cannot have a default or a fixed value');
  const prefixes = type?.hasQNames
    ? { ...type.source.prefixes, ...node.prefixesIn([value]) }
    : undefined;
  return { default: fallback, fixed, prefixes };
}

/** Whether two declarations are fixed at one value. */
export function isSameValue(
  type: SimpleType | undefined,
  a: ValueConstraint,
  b: ValueConstraint,
): boolean {
  if (!type || a.fixed === undefined || b.fixed === undefined) return a.fixed === b.fixed;
  return type.key(a.fixed, new Scope(a.prefixes)) === type.key(b.fixed, new Scope(b.prefixes));
}
