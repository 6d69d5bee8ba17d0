// Unique Particle Attribution: each child must be told to its declaration without looking ahead.
import type { SchemaElement } from '../schema.js';
import { allowsNamespace, combineWildcards } from '../wildcard.js';
import { isEmptiable, maxOf, minOf } from './particles.js';

/** The elements that a declaration stands for: itself and its substitutes. */
export type Members = (element: SchemaElement) => readonly SchemaElement[];

function overlap(a: SchemaElement, b: SchemaElement, membersOf: Members): boolean {
  if (a.kind && b.kind)
    return combineWildcards('both', a.wildcard, b.wildcard)!.namespaces?.length !== 0;
  if (a.kind) return overlap(b, a, membersOf);
  return membersOf(a).some(({ name, namespace = '' }) =>
    b.kind
      ? allowsNamespace(b.wildcard!, namespace)
      : membersOf(b).some((other) => other.name === name && other.namespace === namespace),
  );
}

/** The elements and wildcards that a part can start with. */
function firstOf(part: SchemaElement): SchemaElement[] {
  if (part.kind !== 'group') return [part];
  const parts = part.elements!;
  const end = part.dataType === 'sequence' ? parts.findIndex((each) => !isEmptiable(each)) : -1;
  return (end < 0 ? parts : parts.slice(0, end + 1)).flatMap(firstOf);
}

/** An element or wildcard that competes with another for some child, if there is one. */
export function findAmbiguity(
  content: SchemaElement,
  membersOf: Members,
): SchemaElement | undefined {
  const rival = (some: SchemaElement[], others: SchemaElement[]) =>
    some.find((a) => others.some((b) => a !== b && overlap(a, b, membersOf)));
  /** `after` is what can come when the part has ended. */
  const visit = (part: SchemaElement, after: SchemaElement[]): SchemaElement | undefined => {
    const first = firstOf(part);
    const mayEndOrGoOn = minOf(part) < maxOf(part) || isEmptiable(part);
    let found = rival(first, first) ?? (mayEndOrGoOn ? rival(first, after) : undefined);
    let next = maxOf(part) > 1 ? [...first, ...after] : after;
    for (const each of part.kind === 'group' ? part.elements!.toReversed() : []) {
      found ??= visit(each, next);
      if (part.dataType === 'sequence')
        next = isEmptiable(each) ? [...firstOf(each), ...next] : firstOf(each);
    }
    return found;
  };
  return visit(content, []);
}
