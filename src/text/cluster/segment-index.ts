// Pass-Join (Li, Deng, Wang and Feng, 2011). Cut a string into k + 1 segments: k edits leave one of
// them whole, and near its place. So looking segments up finds every string within k edits.
import { append } from '../../core/values/lists.js';
import { bitCount, repeatSignatureOf, signatureOf } from '../distance/signature.js';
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

/** An entry of the index has a string's signature, its signature of repeats, and its place. */
const ENTRY = 3;

/** A string that is being looked up, and the candidates so far. */
interface Probe {
  readonly index: number;
  readonly signature: number;
  readonly repeats: number;
  readonly found: number[];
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

  // A hash table in which each slot's entries lie together, with all that is needed to rule most of
  // them out: a common first name makes a long run, which is then read at the speed of memory. A
  // collision only adds a candidate.
  const shift = Math.clz32(texts.length * segments);
  const slots = new Int32Array(texts.length * segments);
  const bounds = new Int32Array((1 << (32 - shift)) + 1);
  for (const [index, text] of texts.entries()) {
    const cuts = cutsFor.get(text.length)!;
    for (let segment = 0; segment < segments; segment++) {
      const slot =
        hash(text, cuts[segment], cuts[segment + 1], text.length * segments + segment) >>> shift;
      slots[index * segments + segment] = slot;
      bounds[slot] += ENTRY;
    }
    if (index % 64 === 0) yield 0;
  }
  for (let slot = 1; slot < bounds.length; slot++) bounds[slot] += bounds[slot - 1];
  // Each run is filled from its end, so it has the last string first, and `bounds` ends at its start.
  const entries = new Int32Array((slots.length + 1) * ENTRY);
  for (const [index, text] of texts.entries()) {
    const [signature, repeats] = [signatureOf(text), repeatSignatureOf(text)];
    for (let segment = 0; segment < segments; segment++) {
      const at = (bounds[slots[index * segments + segment]] -= ENTRY);
      entries[at] = signature;
      entries[at + 1] = repeats;
      entries[at + 2] = index;
    }
    if (index % 64 === 0) yield 0;
  }

  const lastFoundBy = new Int32Array(texts.length).fill(-1);
  function collect(
    slot: number,
    { index, signature, repeats, found }: Probe,
    surplus: number,
  ): void {
    // The edits that make up for the lengths each take a character from one string only.
    const mostOurs = edits + Math.min(surplus, 0);
    const mostTheirs = edits - Math.max(surplus, 0);
    const end = bounds[slot + 1];
    for (let at = bounds[slot]; at < end && entries[at + 2] > index; at += ENTRY) {
      const theirs = entries[at];
      if (bitCount(signature ^ theirs) > mostOurs + mostTheirs) continue;
      const theirRepeats = entries[at + 1];
      if (bitCount(signature & ~theirs) + bitCount(repeats & ~theirRepeats) > mostOurs) continue;
      if (bitCount(theirs & ~signature) + bitCount(theirRepeats & ~repeats) > mostTheirs) continue;
      const other = entries[at + 2];
      if (lastFoundBy[other] !== index) found.push(other);
      lastFoundBy[other] = index;
    }
  }

  const lookUps: number[] = [];
  const surpluses: number[] = [];
  const latest: number[] = [];
  return (index) => {
    const text = texts[index];
    let count = 0;
    const probe: Probe = {
      index,
      signature: signatureOf(text),
      repeats: repeatSignatureOf(text),
      found: [],
    };
    for (let surplus = -edits; surplus <= edits; surplus++) {
      const length = text.length - surplus;
      const cuts = cutsFor.get(length);
      for (let segment = 0; cuts && segment < segments; segment++) {
        // Some whole segment has no more edits before it than segments, and likewise after it.
        const [start, end] = [cuts[segment], cuts[segment + 1]];
        const first = Math.max(-segment, surplus - (edits - segment), -start);
        const last = Math.min(segment, surplus + (edits - segment), text.length - end);
        for (let moved = first; moved <= last; moved++) {
          lookUps[count] =
            hash(text, start + moved, end + moved, length * segments + segment) >>> shift;
          surpluses[count++] = surplus;
        }
      }
    }
    // A large table is not in the cache. In a loop of their own, these reads wait for memory together.
    for (let i = 0; i < count; i++) latest[i] = entries[bounds[lookUps[i]] + 2];
    for (let i = 0; i < count; i++) if (latest[i] > index) collect(lookUps[i], probe, surpluses[i]);
    return probe.found;
  };
}
