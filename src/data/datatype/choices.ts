import { badInput } from '../../core/errors/common.js';
import type { Place } from '../path.js';
import { testSource } from './compile.js';
import type { DatatypeIssue, Descriptor } from './descriptor.js';
import { isWithin, type Loss, type LossMemo } from './loss.js';
import { coerce, findIssues, type BuildPart, type Kind, type Node } from './node.js';

/** The member that a failed value comes nearest to, if any has its kind. */
function nearest(members: readonly Node[], value: unknown): Node | undefined {
  const distances = members.map((member) => member.distance?.(value) ?? Infinity);
  const least = Math.min(...distances);
  return least < Infinity ? members[distances.indexOf(least)] : undefined;
}

/** Reports a tag that no member has, naming those of all members, and says whether it did. */
function explainTag(
  members: readonly Node[],
  value: unknown,
  up: Place,
  issues: DatatypeIssue[],
): boolean {
  const candidates = members.filter((member) => (member.distance?.(value) ?? Infinity) < Infinity);
  if (candidates.length < 2) return false;
  for (const key of candidates[0].tags?.keys() ?? []) {
    const found = (value as Record<string, unknown>)[key];
    const tags = candidates.map((member) => member.tags?.get(key));
    if (tags.some((tag) => !tag || tag.test(found))) continue;
    const lists = new Set(tags.map((tag) => tag!.expected.replace('one of ', '')));
    // An enum that all members share does not tell them apart.
    if (lists.size < 2) continue;
    findIssues(
      { ...tags[0]!, expected: `one of ${[...lists].join(', ')}` },
      found,
      { up, key },
      issues,
    );
    return true;
  }
  return false;
}

/** The index of the first accepting member that keeps all that the others would keep, or -1. */
function choose(members: readonly Node[], value: unknown, memo?: LossMemo): number {
  const first = members.findIndex((member) => member.test(value));
  if (!members[first].loss) return first;
  const accepts = (member: Node, index: number): boolean => index > first && member.test(value);
  if (!members.some(accepts)) return first;
  const search = memo ?? new Map();
  const accepting = [members[first], ...members.filter(accepts)];
  const losses = accepting.map((member) => member.loss?.(value, search));
  const best = losses.findIndex((loss) => losses.every((other) => isWithin(loss, other)));
  return members.indexOf(accepting[best]);
}

export const union: Kind = [
  'types!',
  ({ types }: Descriptor, part: BuildPart): Node => {
    const members = types!.map((type, index) => part(type, 'types', index));
    const source: Node['source'] = (x, refer) =>
      `(${members.map((member) => testSource(member, x, refer)).join('||')})`;
    return {
      expected: [...new Set(members.map(({ expected }) => expected))].join(' or '),
      hasParts: true,
      test: (x) => members.some((member) => member.test(x)),
      source,
      distance: (x) => nearest(members, x)?.distance!(x) ?? Infinity,
      explain(x, place, issues) {
        if (explainTag(members, x, place, issues)) return true;
        const member = nearest(members, x);
        if (member) findIssues(member, x, place, issues);
        return member !== undefined;
      },
      loss(x, memo) {
        const known = memo.get(members) ?? new Map<unknown, Loss>();
        memo.set(members, known);
        if (!known.has(x)) {
          const index = choose(members, x, memo);
          known.set(x, index < 0 || members[index].loss?.(x, memo));
        }
        return known.get(x);
      },
      write(w, x) {
        const index = choose(members, x);
        if (index < 0) {
          throw badInput(
            'ERR_NOT_ENCODABLE',
            'Datatype: several members of a union accept the value, and each would drop a property that another lists. Add a member that lists them all, or tell the members apart with an enum property',
          );
        }
        w.varint(index);
        members[index].write(w, x);
      },
      read: (r) => members[r.index(members.length)].read(r),
      convert(value) {
        const member = members.find(({ test }) => test(value)) ?? nearest(members, value);
        if (member) return coerce(member, value);
        for (const { convert, test } of members) {
          const converted = convert(value);
          if (converted !== undefined && test(converted)) return converted;
        }
      },
      initial: () => members[0].initial(),
      compiled: (refer) => `{test:x=>${source('x', refer)}}`,
    };
  },
];

/** Adds `undefined`, `null` or both to what a node accepts. */
export function orAbsent(node: Node, { optional, nullable }: Descriptor): Node {
  const isAbsent = (x: unknown): boolean | undefined =>
    x === undefined ? optional : x === null && nullable;
  return {
    ...node,
    optional,
    expected: node.expected + (nullable ? ' or null' : ''),
    test: (x) => isAbsent(x) || node.test(x),
    source: (x, refer) =>
      `(${optional ? `${x}===void 0||` : ''}${nullable ? `${x}===null||` : ''}${testSource(node, x, refer)})`,
    compiled: undefined,
    loss: node.loss && ((x, memo) => (isAbsent(x) ? undefined : node.loss!(x, memo))),
    write(w, x) {
      const isPresent = !isAbsent(x);
      w.byte(isPresent ? 1 : x === null ? 2 : 0);
      if (isPresent) node.write(w, x);
    },
    read(r) {
      const mark = r.index(3);
      return mark === 1 ? node.read(r) : mark === 2 ? null : undefined;
    },
    convert: (value) => (isAbsent(value) ? value : node.convert(value)),
    initial: () => (optional ? undefined : null),
  };
}
