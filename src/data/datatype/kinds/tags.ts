// Finds the property by which the members of a union are told apart.
import { kindOf, type Linked } from '../link.js';
import { choicesOf } from './choices.js';

export interface Tag {
  readonly name: string;
  /** Each value of the tag, with the index of the member that has it. */
  readonly indexes: ReadonlyMap<unknown, number>;
}

export const isChoice = (linked: Linked): boolean => /^(enum|literal)$/.test(kindOf(linked));

function tagNamed(members: readonly Linked[], name: string): Tag | undefined {
  const indexes = new Map<unknown, number>();
  for (const [index, member] of members.entries()) {
    const isObject = kindOf(member) === 'object' && !member.optional && !member.nullable;
    const property = isObject ? member.properties!.find(({ n }) => n === name) : undefined;
    if (!property || !isChoice(property) || property.optional || property.nullable) return;
    for (const value of choicesOf(property)) {
      if (indexes.has(value)) return;
      indexes.set(value, index);
    }
  }
  return { name, indexes };
}

/** The tag that a union names, or else the first property that would do as one. */
export function tagOf({ types, tag }: Linked): Tag | undefined {
  if (tag !== undefined) return tagNamed(types!, tag);
  if (types!.length < 2 || kindOf(types![0]) !== 'object') return;
  for (const { n } of types![0].properties!) {
    const found = tagNamed(types!, n!);
    if (found) return found;
  }
}
