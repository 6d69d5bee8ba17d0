// The engine's patterns are POSIX extended expressions with GNU's additions, over Unicode.
import { badInput } from '../../core/errors/common.js';
import { getOwn } from '../../core/values/record.js';

const WORD = '[\\p{L}\\p{N}_]';
const [START, END] = [`(?<!${WORD})(?=${WORD})`, `(?<=${WORD})(?!${WORD})`];
const CLASSES: Readonly<Record<string, string>> = {
  alnum: '\\p{L}\\p{Nd}',
  alpha: '\\p{L}',
  blank: '\\t\\p{Zs}',
  cntrl: '\\p{Cc}',
  digit: '0-9',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  lower: '\\p{Ll}',
  print: '\\P{Cc}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  upper: '\\p{Lu}',
  xdigit: '0-9A-Fa-f',
};
const ESCAPES: Readonly<Record<string, string>> = {
  w: WORD,
  W: '[^\\p{L}\\p{N}_]',
  s: '\\s',
  S: '\\S',
  b: `(?:${START}|${END})`,
  B: `(?!${START}|${END})`,
  '<': `(?:${START})`,
  '>': `(?:${END})`,
  '`': '^',
  "'": '$',
};
const TOKEN = /\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\\[^]|\{\d*,?\d*\}|[^]/gu;

/** A pattern that matches just this text. */
export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[{|]/g, '\\$&');

const literal = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;

function refuse(reason: string): never {
  throw badInput('ERR_INVALID_FILTER', reason);
}

/** Inside brackets a backslash is itself, and so is a `]` that comes first. */
function translateBrackets(token: string): string {
  const inner = token
    .slice(1, -1)
    .replace(/\[:(\w+):\]|[\\[\]]/g, (character, name?: string) =>
      name ? (getOwn(CLASSES, name) ?? refuse(`there is no class "${name}"`)) : literal(character),
    );
  return /^\^?$/.test(inner) ? refuse('"[" is never closed') : `[${inner}]`;
}

function translateAtom(token: string): string {
  if (token === '\\' || token === '[' || token === '{') refuse(`"${token}" is not complete`);
  if (token[0] === '[') return translateBrackets(token);
  if (/^([.^$|]|\\[1-9])$/.test(token)) return token;
  return token[0] === '\\' ? (ESCAPES[token[1]] ?? literal(token.slice(1))) : literal(token);
}

export function posixRegExp(pattern: string, ignoreCase: boolean): RegExp {
  const groups: string[][] = [];
  let atoms: string[] = [];
  for (const token of pattern.match(TOKEN) ?? []) {
    if (token === '(') {
      groups.push(atoms);
      atoms = [];
    } else if (token === ')' && groups.length) {
      const group = `(${atoms.join('')})`;
      (atoms = groups.pop()!).push(group);
    } else if (/^([*+?]|\{.+)$/.test(token)) {
      const atom = atoms.pop();
      if (!atom || atom === '|') refuse(`nothing before "${token}" to repeat`);
      // The group makes a+? mean (a+)?, and not a lazy repeat.
      atoms.push(`(?:${atom})${token.replace('{,', '{0,')}`);
    } else atoms.push(translateAtom(token));
  }
  if (groups.length) refuse('"(" is never closed');
  return new RegExp(atoms.join(''), ignoreCase ? 'isu' : 'su');
}
