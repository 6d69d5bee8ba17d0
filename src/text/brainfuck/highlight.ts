import type { Bytes } from '../../core/values/bytes.js';
import { checkOneOf } from '../../core/checks/check.js';
import { escapeText } from '../../core/syntax/markup.js';
import { decodeText } from '../encoding/decode.js';

/** `move` is `<>`, `change` is `+-`, `io` is `.,`, and `error` is a bracket without a partner. */
export type BrainfuckTokenType = 'move' | 'change' | 'io' | 'loop' | 'comment' | 'error';

/** One bracket, or a run of characters of one other type. */
export interface BrainfuckToken {
  /** What the characters do. */
  readonly type: BrainfuckTokenType;
  /** The characters. */
  readonly text: string;
  /** Where they start in the source. */
  readonly index: number;
}

/** Options for {@link highlightBrainfuck}. */
export interface BrainfuckHighlightOptions {
  /** Spans with the classes `bf-move`, `bf-loop` and so on, or a terminal's colours. @defaultValue 'html' */
  readonly format?: 'html' | 'ansi';
}

const TOKEN = /([<>]+)|([+-]+)|([.,]+)|([[\]])|([^<>+\-.,[\]]+)/g;
/** In the order of the pattern's groups. A bracket is an error until its partner is found. */
const GROUP_TYPES = ['move', 'change', 'io', 'error', 'comment'] as const;
const COLOURS = { move: 36, change: 32, io: 35, loop: 33, comment: 2, error: 41 };

/** Cuts any source into tokens, which together are the whole of it. */
export function tokenizeBrainfuck(source: string | Bytes): BrainfuckToken[] {
  const tokens: { type: BrainfuckTokenType; text: string; index: number }[] = [];
  const open: typeof tokens = [];
  for (const match of (typeof source === 'string' ? source : decodeText(source).text).matchAll(
    TOKEN,
  )) {
    const [text, ...groups] = match;
    const token: (typeof tokens)[0] = {
      type: GROUP_TYPES[groups.indexOf(text)],
      text,
      index: match.index,
    };
    tokens.push(token);
    if (text === '[') open.push(token);
    if (text === ']' && open.length > 0) token.type = open.pop()!.type = 'loop';
  }
  return tokens;
}

function asHtml({ type, text }: BrainfuckToken): string {
  return `<span class="bf-${type}">${escapeText(text)}</span>`;
}

function asAnsi({ type, text }: BrainfuckToken): string {
  // A control character in a comment must not command the terminal.
  return `\x1b[${COLOURS[type]}m${text.replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd')}\x1b[0m`;
}

/** The source with its syntax marked, for a page or a terminal. */
export function highlightBrainfuck(
  source: string | Bytes,
  options: BrainfuckHighlightOptions = {},
): string {
  const { format = 'html' } = options;
  checkOneOf('highlightBrainfuck', { format }, ['html', 'ansi']);
  return tokenizeBrainfuck(source)
    .map(format === 'html' ? asHtml : asAnsi)
    .join('');
}
