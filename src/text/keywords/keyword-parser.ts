import { checkString, invalidArgument } from '../../core/checks/check.js';
import { isRegExp } from '../../core/values/kind.js';
import { isRecord } from '../../core/values/record.js';
import { finderOf, type Finder, type Keyword, type Span } from './finders.js';

/** Keywords whose matches are reported under one name. */
export interface KeywordGroup {
  /** The name in the result. */
  readonly name: string;
  /** The keywords, which apply in this order. */
  readonly keywords: readonly Keyword[];
}

/** Options for {@link KeywordParser.parse}. */
export interface KeywordParseOptions {
  /** Adds `positions` to each group's matches. */
  readonly positions?: boolean;
}

/** What one group matched. */
export interface KeywordMatches {
  /** The group's name. It is `Default` for keywords that were given on their own. */
  readonly name: string;
  /** The text of each match, in its own letter case. */
  readonly matches: string[];
  /** Where each match lies in the original text. Present on request. */
  readonly positions?: Span[];
}

/** What {@link KeywordParser.parse} found. */
export interface KeywordResult {
  /** The groups that matched. */
  readonly matches: KeywordMatches[];
  /** The rest of the text, trimmed, with each run of spaces made one. */
  readonly leftovers: string;
}

/** The items of a string or array outside some spans, which are in order. */
function outside<Slice>(
  whole: { slice(start: number, end?: number): Slice },
  spans: Span[],
): Slice[] {
  return [{ end: 0 }, ...spans].map(({ end }, i) => whole.slice(end, spans[i]?.start));
}

/**
 * Takes keywords and patterns out of a text. Each applies to what the earlier ones left.
 *
 * @example
 * ```ts
 * new KeywordParser(['today', /#\w+/]).parse('Buy milk today #home');
 * // { matches: [{ name: 'Default', matches: ['today', '#home'] }], leftovers: 'Buy milk' }
 * ```
 */
export class KeywordParser {
  private readonly groups: { name: string; finders: Finder[] }[] = [];

  /** Takes a keyword, a group, or a list of either. */
  constructor(parsers: Keyword | KeywordGroup | readonly (Keyword | KeywordGroup)[]) {
    let loose: Finder[] | undefined;
    for (const parser of [parsers].flat()) {
      if (isRecord(parser) && !isRegExp(parser)) {
        const { name, keywords } = parser as KeywordGroup;
        checkString('KeywordParser', { name });
        if (!Array.isArray(keywords))
          throw invalidArgument('KeywordParser', 'keywords must be an array', keywords);
        this.groups.push({ name, finders: keywords.map(finderOf) });
      } else {
        if (!loose) this.groups.push({ name: 'Default', finders: (loose = []) });
        loose.push(finderOf(parser as Keyword));
      }
    }
  }

  /** Finds the keywords in a text. */
  parse(text: string, options: KeywordParseOptions = {}): KeywordResult {
    checkString('KeywordParser.parse', { text });
    let rest = text;
    /** For each unit of `rest`, its index in `text`. */
    let origins = options.positions ? Array.from({ length: text.length }, (_, i) => i) : undefined;
    const found: KeywordMatches[] = [];
    for (const { name, finders } of this.groups) {
      const matches: string[] = [];
      const positions: Span[] = [];
      for (const find of finders) {
        const spans = find(rest);
        if (spans.length === 0) continue;
        for (const { start, end } of spans) {
          matches.push(rest.slice(start, end));
          if (origins) positions.push({ start: origins[start], end: origins[end - 1] + 1 });
        }
        rest = outside(rest, spans).join('');
        origins &&= outside(origins, spans).flat();
      }
      if (matches.length > 0) found.push({ name, matches, ...(origins && { positions }) });
    }
    return { matches: found, leftovers: rest.trim().replace(/ +/g, ' ') };
  }
}
