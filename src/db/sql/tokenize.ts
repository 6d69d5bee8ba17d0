/** A piece of a statement. Comments and white space give none. */
export interface Token {
  /** `quoted` stands for strings, dollar quotes and quoted identifiers alike. */
  readonly kind: 'word' | 'placeholder' | 'quoted' | 'symbol';
  /** A word in upper case, a placeholder without its `$`, a symbol, or nothing for `quoted`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const LETTER = String.raw`A-Za-z_\u0080-\uffff`;
const TOKEN = String.raw`([eE]'|['"])|(--[^\r\n]*|/\*)|(\$(?:[${LETTER}][${LETTER}\d]*)?\$)|\$([${LETTER}\d]+)|([${LETTER}][${LETTER}\d$]*)|::|\d+|\S`;
// A string goes on, with its kind of escapes, where the next line starts with a quote.
const CONTINUATION = /[ \t\f]*(?:--[^\r\n]*)?[\r\n](?:\s|--[^\r\n]*[\r\n])*'/y;

function endOfQuoted(sql: string, from: number, opening: string): number {
  const quote = opening.at(-1);
  const hasEscapes = opening.length > 1;
  for (let i = from; i < sql.length; i++) {
    if ((hasEscapes && sql[i] === '\\') || (sql[i] === quote && sql[i + 1] === quote)) i++;
    else if (sql[i] === quote) {
      CONTINUATION.lastIndex = i + 1;
      if (!hasEscapes || !CONTINUATION.test(sql)) return i + 1;
      i = CONTINUATION.lastIndex - 1;
    }
  }
  return sql.length;
}

/** Block comments nest in PostgreSQL. One that is never closed has no end. */
function endOfComment(sql: string, from: number): number | undefined {
  let [i, depth] = [from, 1];
  while (depth > 0 && i < sql.length) {
    const change = sql.startsWith('/*', i) ? 1 : sql.startsWith('*/', i) ? -1 : 0;
    depth += change;
    i += change === 0 ? 1 : 2;
  }
  return depth === 0 ? i : undefined;
}

/** Splits SQL by PostgreSQL's lexical rules. What is left unclosed is for the server to report. */
export function* tokenize(sql: string, from = 0): Generator<Token, void> {
  const pattern = new RegExp(TOKEN, 'g');
  pattern.lastIndex = from;
  for (let match; (match = pattern.exec(sql));) {
    const [whole, quote, comment, dollarQuote, name, word] = match;
    const token = (kind: Token['kind'], text = ''): Token => ({
      kind,
      text,
      start: match.index,
      end: pattern.lastIndex,
    });
    if (comment) {
      if (comment !== '/*') continue;
      const end = endOfComment(sql, pattern.lastIndex);
      pattern.lastIndex = end ?? sql.length;
      if (end === undefined) yield token('quoted');
    } else if (quote) {
      pattern.lastIndex = endOfQuoted(sql, pattern.lastIndex, quote);
      yield token('quoted');
    } else if (dollarQuote) {
      const closing = sql.indexOf(dollarQuote, pattern.lastIndex);
      pattern.lastIndex = closing < 0 ? sql.length : closing + dollarQuote.length;
      yield token('quoted');
    } else if (name) yield token('placeholder', name);
    else if (word) yield token('word', word.toUpperCase());
    else yield token('symbol', whole);
  }
}
