import { invalidArgument, showValue } from '../../core/checks/check.js';
import { isMap, isPromise } from '../../core/values/kind.js';
import { append } from '../../core/values/lists.js';
import { ALMOST_DONE, type Work } from './pacer.js';

/** Strings to cluster: their counts by string, or the strings themselves with repeats. */
export type Bucket =
  Readonly<Record<string, number>> | ReadonlyMap<string, number> | Iterable<string>;

/** Two or more strings that probably mean the same. */
export interface Cluster {
  /** The most frequent member. Ties go to the first in English alphabetical order. */
  readonly name: string;
  /** The sum of the members' counts. */
  readonly count: number;
  /** The members, as they were spelt, with their counts. */
  readonly bucket: Record<string, number>;
}

/** The distinct strings in order of first appearance, with their counts. */
export interface Members {
  readonly texts: readonly string[];
  readonly counts: readonly number[];
}

function countStrings(strings: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of strings) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

function membersOf(bucket: Bucket): Members {
  if (Symbol.iterator in bucket) {
    const map = isMap<string, number>(bucket) ? bucket : countStrings(bucket as Iterable<string>);
    return { texts: [...map.keys()], counts: [...map.values()] };
  }
  const texts = Object.keys(bucket);
  return { texts, counts: texts.map((text) => bucket[text]) };
}

export function readBucket(action: string, bucket: Bucket): Members {
  if (Object(bucket) !== bucket || Symbol.asyncIterator in bucket || isPromise(bucket)) {
    throw invalidArgument(action, 'bucket must be counts by string, or a list of strings', bucket);
  }
  const members = membersOf(bucket);
  members.texts.forEach((text, i) => {
    const count = members.counts[i];
    if (typeof text !== 'string') throw invalidArgument(action, 'each item must be a string', text);
    if (!Number.isFinite(count) || count < 0) {
      throw invalidArgument(action, `the count of ${showValue(text)} must be 0 or more`, count);
    }
  });
  return members;
}

let collator: Intl.Collator | undefined;

/** The cluster of the members at some indexes. */
export function toCluster({ texts, counts }: Members, group: readonly number[]): Cluster {
  // A fixed locale, so that the name does not depend on the machine.
  const { compare } = (collator ??= new Intl.Collator('en'));
  const first = group.reduce((a, b) =>
    (counts[b] - counts[a] || compare(texts[a], texts[b])) > 0 ? b : a,
  );
  return {
    name: texts[first],
    count: group.reduce((sum, i) => sum + counts[i], 0),
    bucket: Object.fromEntries(group.map((i) => [texts[i], counts[i]])),
  };
}

/** The clusters of the members that share a label, in order of each one's first member. */
export function* clustersByLabel(
  members: Members,
  labelOf: (index: number) => number,
): Work<Cluster[]> {
  const groups = new Map<number, number[]>();
  members.texts.forEach((_, i) => append(groups, labelOf(i), i));
  const clusters: Cluster[] = [];
  for (const group of groups.values()) {
    if (group.length > 1 && clusters.push(toCluster(members, group)) % 64 === 0) yield ALMOST_DONE;
  }
  return clusters;
}
