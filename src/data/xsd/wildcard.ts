import type { SchemaWildcard } from './schema.js';

/** Whether a wildcard accepts every namespace that another does. */
export function includesWildcard(wide: SchemaWildcard, narrow: SchemaWildcard): boolean {
  if (narrow.namespaces) return narrow.namespaces.every((each) => allowsNamespace(wide, each));
  return !wide.namespaces && !wide.notNamespaces?.some((each) => allowsNamespace(narrow, each));
}

/** The wildcard that accepts what `both` or `either` of two accept. */
export function combineWildcards(
  mode: 'both' | 'either',
  a: SchemaWildcard | undefined,
  b: SchemaWildcard | undefined,
): SchemaWildcard | undefined {
  if (!a || !b) return a ?? b;
  const join = (x: boolean, y: boolean) => (mode === 'both' ? x && y : x || y);
  const allows = (name: string) => join(allowsNamespace(a, name), allowsNamespace(b, name));
  const named = [...new Set([a, b].flatMap((each) => each.namespaces ?? each.notNamespaces ?? []))];
  const { processContents } = a;
  return join(!a.namespaces, !b.namespaces)
    ? { notNamespaces: named.filter((name) => !allows(name)), processContents }
    : { namespaces: named.filter(allows), processContents };
}

export function allowsNamespace(wildcard: SchemaWildcard, namespace: string): boolean {
  return wildcard.namespaces?.includes(namespace) ?? !wildcard.notNamespaces?.includes(namespace);
}
