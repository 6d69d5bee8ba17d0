import { badInput } from '../../../core/errors/common.js';
import { showPath, type Place } from '../../path.js';
import { testSource } from '../compile.js';
import { findIssues, got, report, type Findings } from '../issues.js';
import type { Linked } from '../link.js';
import { coerce, convertBy } from '../node.js';
import type { ConvertMemo, Kind, Node, Tools } from '../node.js';
import { listOf } from './choices.js';
import { isWithin, listedLoss, type Loss, type LossMemo } from './loss.js';
import { dispatchByTag } from './tagged-union.js';
import { tagOf } from './tags.js';

/** The member that a failed value comes nearest to, if any has its kind. */
function nearest(members: readonly Node[], value: unknown): Node | undefined {
  const distances = members.map((member) => member.distance?.(value) ?? Infinity);
  const least = Math.min(...distances);
  return least < Infinity ? members[distances.indexOf(least)] : undefined;
}

/** Reports a tag that no member has, naming those of all members, and says whether it did. */
function explainTag(members: readonly Node[], value: unknown, up: Place, findings: Findings) {
  const candidates = members.filter((member) => (member.distance?.(value) ?? Infinity) < Infinity);
  if (candidates.length < 2) return false;
  for (const key of candidates[0].tags?.keys() ?? []) {
    const found = (value as Record<string, unknown>)[key];
    const tags = candidates.map((member) => member.tags?.get(key));
    if (tags.some((tag) => !tag || tag.test(found))) continue;
    const choices = [...new Set(tags.flatMap((tag) => tag!.choices!))];
    // An enum that all members share does not tell them apart.
    if (tags.every((tag) => tag!.choices!.length === choices.length)) continue;
    report(
      findings,
      { up, key },
      'invalid_tag',
      `must be one of ${listOf(choices)}, ${got(found)}`,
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

function notEncodable(problem: string): never {
  throw badInput('ERR_NOT_ENCODABLE', `Datatype: ${problem}`);
}

/** The index of the member that encodes a value, and drops nothing that any member lists. */
function chooseToWrite(members: readonly Node[], value: unknown, rivals: number): number {
  const index = choose(members, value);
  if (index < 0) {
    notEncodable(
      'several members of a union accept the value, and each would drop a property that another lists. Add a member that lists them all, or tell the members apart with a tag',
    );
  }
  const loss = rivals > 1 ? members[index].loss?.(value, new Map()) : undefined;
  for (const [other, { descriptor }] of loss ? members.entries() : []) {
    const path = other !== index && listedLoss(descriptor!, value, loss);
    if (!path) continue;
    notEncodable(
      `a union would drop ${showPath(path as string[])}, because the member that lists it, types[${other}], does not accept the value. Mend or remove that property`,
    );
  }
  return index;
}

const listedCount = ({ descriptor }: Node, value: unknown): number =>
  descriptor!.properties?.filter?.(({ n }) => Object.hasOwn(Object(value), n!)).length ?? 0;

/**
 * A member that takes the value as it is goes first. Of those that must convert it, the one that
 * lists most of its properties does.
 */
function convertByFirst(members: readonly Node[], value: unknown, memo?: ConvertMemo): unknown {
  if (members.some(({ test }) => test(value))) {
    const index = choose(members, value);
    return index < 0 ? value : convertBy(members[index], value, memo);
  }
  const attempts = members.map((member) => convertBy(member, value, memo));
  const scores = members.map((member, i) =>
    member.test(attempts[i]) ? listedCount(member, value) : -1,
  );
  const best = Math.max(...scores);
  if (best >= 0) return attempts[scores.indexOf(best)];
  // The attempt that came nearest gives the most telling issues.
  const distances = attempts.map((attempt, i) => members[i].distance?.(attempt) ?? Infinity);
  const least = Math.min(...distances);
  return least < Infinity ? attempts[distances.indexOf(least)] : value;
}

function untagged(members: readonly Node[]): Node {
  const source: Node['source'] = (x, refer) =>
    `(${members.map((member) => testSource(member, x, refer)).join('||')})`;
  const rivals = members.filter(({ loss }) => loss).length;
  return {
    expected: [...new Set(members.map(({ expected }) => expected))].join(' or '),
    hasParts: true,
    weight: members.reduce((sum, { weight = 1 }) => sum + weight, 0),
    test: (x) => members.some((member) => member.test(x)),
    source,
    distance: (x) => nearest(members, x)?.distance!(x) ?? Infinity,
    explain(x, place, findings) {
      if (explainTag(members, x, place, findings)) return true;
      const member = nearest(members, x);
      if (member) findIssues(member, x, place, findings);
      return member !== undefined;
    },
    fault: (x) => members.map(({ fault }) => fault?.(x)).find(Boolean),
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
      const index = chooseToWrite(members, x, rivals);
      w.varint(index);
      members[index].write(w, x);
    },
    read: (r) => members[r.index(members.length)].read(r),
    convert(value, memo) {
      if (typeof value !== 'object' || value === null) return convertByFirst(members, value);
      // Each member converts the same parts, which takes exponential time in a recursion.
      const search = memo ?? new Map();
      const known = search.get(members) ?? new Map();
      search.set(members, known);
      if (!known.has(value)) known.set(value, convertByFirst(members, value, search));
      return known.get(value);
    },
    repair(value) {
      const member = members.find(({ test }) => test(value)) ?? nearest(members, value);
      if (member) return coerce(member, value);
      for (const { repair, test } of members) {
        const repaired = repair(value);
        if (repaired !== undefined && test(repaired)) return repaired;
      }
    },
    initial: () => members[0].initial(),
    compiled: (refer) => `{test:x=>${source('x', refer)}}`,
  };
}

function unionNode(descriptor: Linked, { part, refuse }: Tools): Node {
  if (descriptor.types!.length === 0) refuse('types', 'must be a list of descriptors, got none');
  const members = descriptor.types!.map((type, index) => part(type, 'types', index));
  const tag = tagOf(descriptor);
  if (!tag && descriptor.tag !== undefined) {
    const rule = 'as a required enum or literal, with values that no other member has';
    refuse('tag', `must name a property that each member has ${rule}`);
  }
  return { ...untagged(members), ...(tag && dispatchByTag(members, tag)) };
}

export const union: Kind = ['types! tag', unionNode];
