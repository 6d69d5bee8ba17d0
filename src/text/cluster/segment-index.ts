// Pass-Join (Li, Deng, Wang and Feng, 2011). Cut a string into k + 1 segments: k edits leave one of
// them whole, and near its place. So looking segments up finds every string within k edits.
import { append } from '../../core/values/lists.js';
import { allPairs, type Candidates } from './candidates.js';
import type { Work } from './pacer.js';

/**
 * Where to cut strings of one length. Any cuts are correct. These share out the positions at which
 * the strings differ, so that no segment is just a prefix or suffix that they all have.
 */
function chooseCuts(group: readonly string[], segments: number): number[] {
  const { length } = group[0];
  const samples = Math.min(group.length, 64);
  const reached = [0];
  for (let position = 0; position < length; position++) {
    let differences = 1;
    for (let i = 0; i < samples; i++) {
      const [a, b] = [group[(i * 7919) % group.length], group[(i * 104_729 + 1) % group.length]];
      if (a[position] !== b[position]) differences += 8;
    }
    reached.push(reached[position] + differences);
  }
  const middleOf = (i: number): number => (reached[i] + (reached[i + 1] ?? Infinity)) / 2;
  return Array.from({ length: segments + 1 }, (_, segment) =>
    reached.findIndex((_, i) => middleOf(i) > (reached[length] * segment) / segments),
  );
}

function hash(text: string, start: number, end: number, seed: number): number {
  let hashed = Math.imul(seed, 0x9e3779b1);
  for (let i = start; i < end; i++)
    hashed = Math.imul(hashed ^ text.charCodeAt(i), 0x2c1b3c6d) ^ (hashed >>> 15);
  return hashed;
}

/** A bit for each kind of character in a text. One edit takes away one bit at most, and adds one. */
function signatureOf(text: string): number {
  let bits = 0;
  for (let i = 0; i < text.length; i++) bits |= 1 << text.charCodeAt(i);
  return bits;
}

function hasMoreBits(bits: number, limit: number): boolean {
  for (let i = 0; i < limit; i++) bits &= bits - 1;
  return bits !== 0;
}

/** Candidates that include every later string within `edits` of Levenshtein's edits. */
export function* segmentIndex(texts: readonly string[], edits: number): Work<Candidates> {
  const segments = edits + 1;
  // The look-ups for one string grow with the cube of the radius.
  if (edits * edits * edits > texts.length) return allPairs(texts);

  const byLength = new Map<number, string[]>();
  for (const text of texts) append(byLength, text.length, text);
  const cutsFor = new Map<number, number[]>();
  for (const [length, group] of byLength) {
    cutsFor.set(length, chooseCuts(group, segments));
    yield 0;
  }

  // A hash table of chains, each from the last string to the first. A collision only adds a candidate.
  const shift = Math.clz32(texts.length * segments) - 1;
  const heads = new Int32Array(1 << (32 - shift)).fill(-1);
  const links = new Int32Array(texts.length * segments);
  const signatures = new Int32Array(texts.length);
  for (const [index, text] of texts.entries()) {
    const cuts = cutsFor.get(text.length)!;
    for (let segment = 0; segment < segments; segment++) {
      const slot =
        hash(text, cuts[segment], cuts[segment + 1], text.length * segments + segment) >>> shift;
      links[index * segments + segment] = heads[slot];
      heads[slot] = index * segments + segment;
    }
    signatures[index] = signatureOf(text);
    if (index % 64 === 0) yield 0;
  }

  const lastFoundBy = new Int32Array(texts.length).fill(-1);
  function collect(slot: number, index: number, found: number[]): void {
    const own = signatures[index];
    for (let entry = heads[slot]; entry >= (index + 1) * segments; entry = links[entry]) {
      const other = (entry / segments) | 0;
      const theirs = signatures[other];
      if (hasMoreBits(own & ~theirs, edits) || hasMoreBits(theirs & ~own, edits)) continue;
      if (lastFoundBy[other] !== index) found.push(other);
      lastFoundBy[other] = index;
    }
  }

  return (index) => {
    const text = texts[index];
    const found: number[] = [];
    for (let surplus = -edits; surplus <= edits; surplus++) {
      const length = text.length - surplus;
      const cuts = cutsFor.get(length);
      for (let segment = 0; cuts && segment < segments; segment++) {
        // Some whole segment has no more edits before it than segments, and likewise after it.
        const [start, end] = [cuts[segment], cuts[segment + 1]];
        const first = Math.max(-segment, surplus - (edits - segment), -start);
        const last = Math.min(segment, surplus + (edits - segment), text.length - end);
        for (let moved = first; moved <= last; moved++) {
          const slot =
            hash(text, start + moved, end + moved, length * segments + segment) >>> shift;
          collect(slot, index, found);
        }
      }
    }
    return found;
  };
}
