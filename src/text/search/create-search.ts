import {
  checkCount,
  checkOneOf,
  checkOptionsObject,
  checkString,
  invalidArgument,
} from '../../core/checks/check.js';
import { append } from '../../core/values/lists.js';
import type { Span } from '../keywords/finders.js';
import { fieldReader, type Field, type SearchKey } from './fields.js';
import { searchable } from './searchable.js';
import { Term, TYPO, type Occurrence } from './term.js';

/** Options for {@link createSearch}. */
export interface CreateSearchOptions<Item> {
  /** The fields to search. Without them, the items must be strings or numbers. */
  readonly keys?: readonly SearchKey<Item>[];
  /** The most typos in a word. One is allowed from 3 letters, and two from 8. @defaultValue 2 */
  readonly maxTypos?: 0 | 1 | 2;
}

/** Options for {@link Search.search}. */
export interface SearchOptions {
  /** The most results. @defaultValue Infinity */
  readonly limit?: number;
}

/** A text in which a query, or a part of it, was found. */
export interface SearchMatch {
  /** The field's name. Absent for a list of strings. */
  readonly key?: string;
  /** The text, as the item has it. */
  readonly value: string;
  /** The parts of `value` to highlight, in order and apart. */
  readonly ranges: Span[];
}

/** An item that a query found. */
export interface SearchResult<Item> {
  /** The item itself. */
  readonly item: Item;
  /** Its place in the list. */
  readonly index: number;
  /** Above 0, and higher is better. It is 1 where the query is the whole of the heaviest field. */
  readonly score: number;
  /** Where the query was found. */
  readonly matches: SearchMatch[];
}

/** A list that is ready to be searched. */
export interface Search<Item> {
  /** The items that have every word of the query, the best first, and then in the list's order. */
  search(query: string, options?: SearchOptions): SearchResult<Item>[];
}

/** What it costs that none of a field is matched, so that of two fields the shorter wins. */
const UNMATCHED_FIELD = 5;
/** Words that are found apart count a little less than the same words in a row. */
const APART = 0.95;
/** Of a longer query or word, only the start is looked for. */
const LONGEST_PHRASE = 256;

interface Hit extends Occurrence {
  readonly field: Field;
  /** The cost of the part of the field that the query leaves unmatched. */
  readonly slack: number;
  readonly score: number;
}

const scoreOf = (field: Field, cost: number): number => field.weight / (1 + cost / TYPO);

/** The best occurrence of a term in an item. `queryLength` is how much of a field the query can match. */
function bestHit(term: Term, fields: readonly Field[], queryLength: number): Hit | undefined {
  let best: Hit | undefined;
  for (const field of fields) {
    const found = term.mayBeIn(field.signature) ? term.findIn(field.folded) : undefined;
    if (!found) continue;
    const { cost, start, end } = found;
    const matched = Math.min(
      (queryLength - term.text.length + end - start) / field.folded.length,
      1,
    );
    const slack = UNMATCHED_FIELD * (1 - matched);
    const score = scoreOf(field, cost + slack);
    if (!best || score > best.score) best = { cost, start, end, field, slack, score };
  }
  return best;
}

function matchesOf(hits: readonly Hit[]): SearchMatch[] {
  const byField = new Map<Field, Hit[]>();
  for (const hit of hits) append(byField, hit.field, hit);
  return [...byField].map(([{ key, value }, own]) => {
    const origins: Span[] = [];
    searchable(value, origins);
    const ranges: Span[] = [];
    for (const hit of own.sort((a, b) => a.start - b.start)) {
      const [start, end] = [origins[hit.start].start, origins[hit.end - 1].end];
      const overlapped = start <= (ranges.at(-1)?.end ?? -1) ? ranges.pop() : undefined;
      ranges.push({ start: overlapped?.start ?? start, end: Math.max(end, overlapped?.end ?? 0) });
    }
    return { ...(key !== undefined && { key }), value, ranges };
  });
}

/** Makes the function that matches an item: by the query as it stands, or by its words in any order and field. */
function matcherOf(
  query: string,
  maxTypos: number,
): (fields: readonly Field[], signature: number) => { score: number; hits: Hit[] } | undefined {
  const termOf = (text: string): Term => new Term(text.slice(0, LONGEST_PHRASE), maxTypos);
  const phrase = termOf(query);
  // The longest word rules out the most items.
  const words = query.includes(' ')
    ? [...new Set(query.split(' '))].sort((a, b) => b.length - a.length).map(termOf)
    : [];
  return (fields, signature) => {
    const whole = phrase.mayBeIn(signature) ? bestHit(phrase, fields, query.length) : undefined;
    const asPhrase = whole && { score: whole.score, hits: [whole] };
    if (words.length === 0) return asPhrase;
    for (const word of words) if (!word.mayBeIn(signature)) return asPhrase;
    const hits: Hit[] = [];
    for (const word of words) {
      const hit = bestHit(word, fields, query.length);
      if (!hit) return asPhrase;
      hits.push(hit);
    }
    // The faults of all the words add up, as they would in a phrase.
    const allCosts = hits.reduce((sum, hit) => sum + hit.cost, 0);
    const total = hits.reduce((sum, hit) => sum + scoreOf(hit.field, allCosts + hit.slack), 0);
    const score = (APART * total) / hits.length;
    return asPhrase && asPhrase.score >= score ? asPhrase : { score, hits };
  };
}

/**
 * Prepares a list for ranked search that forgives typos, and is blind to case and accents. It reads
 * the items once, so make a new one when they change.
 *
 * @example
 * ```ts
 * createSearch(['Zürich', 'São Paulo']).search('sao pualo')[0].item; // 'São Paulo'
 * ```
 */
export function createSearch<Item>(
  items: Iterable<Item>,
  options: CreateSearchOptions<Item> = {},
): Search<Item> {
  if (typeof items === 'string' || !(Symbol.iterator in Object(items))) {
    throw invalidArgument('createSearch', 'items must be a list', items);
  }
  checkOptionsObject('createSearch', options, 'keys');
  if (Array.isArray(options))
    throw invalidArgument('createSearch', 'expected options such as { keys }', options);
  const { keys, maxTypos = 2 } = options;
  checkOneOf('createSearch', { maxTypos }, [0, 1, 2]);
  const list = [...items];
  const fieldsOf = list.map(fieldReader(keys));
  const signatures = Int32Array.from(fieldsOf, (fields) =>
    fields.reduce((all, field) => all | field.signature, 0),
  );
  return {
    search(query, searchOptions = {}) {
      checkString('search', { query });
      checkOptionsObject('search', searchOptions, 'limit');
      const { limit = Infinity } = searchOptions;
      if (limit !== Infinity) checkCount('search', { limit });
      const folded = searchable(query);
      if (folded === '') return [];
      const match = matcherOf(folded, maxTypos);
      const found: { index: number; score: number; hits: Hit[] }[] = [];
      for (let index = 0; index < list.length; index++) {
        const matched = match(fieldsOf[index], signatures[index]);
        if (matched) found.push({ index, score: matched.score, hits: matched.hits });
      }
      return found
        .sort((a, b) => b.score - a.score)
        .slice(0, limit)
        .map(({ index, score, hits }) => ({
          item: list[index],
          index,
          score,
          matches: matchesOf(hits),
        }));
    },
  };
}
