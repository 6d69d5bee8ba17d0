import { invalidArgument } from '../../core/checks/check.js';
import { plainDecimal } from '../../core/syntax/notation.js';
import { isDate } from '../../core/values/kind.js';
import { formatTime } from '../model/element.js';
import { parseText } from './parse.js';
import { escapePattern } from './posix.js';
import { escapeString } from './print.js';
import type { OsmFilter } from './tree.js';

/** What {@link osmFilter} takes between its pieces. A list is joined by commas. */
export type FilterValue = string | number | Date | readonly (string | number)[];

const ACTION = 'osmFilter';
/** A text in quotes or a comment, either of which may be still open, or any other sign. */
const TOKEN = /(["'])(?:\\[^]|(?!\1)[^\\])*(\1)?|\/\/.*\n?|\/\*[^]*?(?:\*\/|$)|\S/g;

interface Context {
  /** The quote that is open. */
  quote?: string;
  isPattern: boolean;
  isComment: boolean;
}

/** Where the end of some text lies. */
function contextAfter(text: string): Context {
  const context: Context = { isPattern: false, isComment: false };
  for (const [token, open, close] of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) context.isComment = !/^\/\/.*\n|^\/\*[^]*\*\/$/.test(token);
    else if (open && !close) context.quote = open;
    else context.isPattern = token === '~';
  }
  return context;
}

function write(value: FilterValue, context: Context): string {
  if (Array.isArray(value) && value.length) return value.map((item) => write(item, context)).join();
  const { quote, isPattern } = context;
  const isNumber = Number.isFinite(value);
  if (isNumber && !quote && !isPattern) return plainDecimal(value as number);
  const isTime = isDate(value) && !Number.isNaN(+value);
  if (!isNumber && !isTime && typeof value !== 'string') {
    throw invalidArgument(ACTION, 'a value must be text, a number, a date or a filled list', value);
  }
  const text = isTime ? formatTime(+value) : `${value}`;
  const escaped = escapeString(isPattern ? escapePattern(text) : text, quote);
  return quote ? escaped : `"${escaped}"`;
}

/**
 * Parses a filter with values in it. Each stays one value, in or out of quotes, and in a regular
 * expression it matches only itself.
 *
 * @example
 * ```ts
 * const filter = osmFilter`nwr[name~"^${typed}",i](around:${metres},${lat},${lon})`;
 * ```
 */
export function osmFilter(pieces: TemplateStringsArray, ...values: FilterValue[]): OsmFilter {
  if (!pieces?.raw) throw invalidArgument(ACTION, 'it must be used as a template tag', pieces);
  let text = pieces.raw[0];
  // The context comes from the programmer's text alone.
  let outline = text;
  for (const [index, value] of values.entries()) {
    const context = contextAfter(outline);
    if (context.isComment) throw invalidArgument(ACTION, 'a value must not be in a comment', value);
    text += write(value, context) + pieces.raw[index + 1];
    outline += `0${pieces.raw[index + 1]}`;
  }
  return parseText(ACTION, text);
}
