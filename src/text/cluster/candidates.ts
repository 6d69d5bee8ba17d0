import { append } from '../../core/values/lists.js';
import type { Work } from './pacer.js';
import { ngramsOf } from './words.js';

/** The later strings that are worth comparing with the one at an index, each once. */
export type Candidates = (index: number) => Iterable<number>;

export function allPairs(texts: readonly string[]): Candidates {
  return function* (index) {
    for (let other = index + 1; other < texts.length; other++) yield other;
  };
}

/** Strings that share `size` characters in a row, in any case. Shorter strings form one block. */
export function* sharedBlocks(texts: readonly string[], size: number): Work<Candidates> {
  const blocksOf = (text: string): Set<string> =>
    new Set([...text].length < size ? [''] : ngramsOf(text.toLowerCase(), size));
  const blocks = new Map<string, number[]>();
  for (const [index, text] of texts.entries()) {
    for (const block of blocksOf(text)) append(blocks, block, index);
    yield 0;
  }
  return (index) => {
    const found = new Set<number>();
    for (const block of blocksOf(texts[index])) {
      const members = blocks.get(block)!;
      for (let i = members.length - 1; members[i] > index; i--) found.add(members[i]);
    }
    return found;
  };
}
