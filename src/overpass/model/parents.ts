import { keyOf, membersOf, type Element, type OsmType } from './element.js';

/** One place of an object in a way or a relation. */
export interface OsmMembership {
  /** The parent's id, such as `r1`. */
  readonly id: string;
  /** The parent's type. */
  readonly type: OsmType;
  /** The role, which is empty in a way. */
  readonly role: string;
  /** The position among the parent's members, from 0. */
  readonly sequence: number;
}

/** Finds the places of an object, by its id. */
export type ParentIndex = (key: string) => OsmMembership[];

export function indexParents(elements: Iterable<Element>): ParentIndex {
  const parents = new Map<string, Element[]>();
  for (const element of elements) {
    for (const member of membersOf(element)) {
      const key = keyOf(member);
      const known = parents.get(key);
      if (!known) parents.set(key, [element]);
      else if (known.at(-1) !== element) known.push(element);
    }
  }
  return (key) =>
    (parents.get(key) ?? []).flatMap((parent) =>
      membersOf(parent).flatMap((member, sequence) =>
        keyOf(member) === key
          ? { id: keyOf(parent), type: parent.type, role: member.role, sequence }
          : [],
      ),
    );
}
