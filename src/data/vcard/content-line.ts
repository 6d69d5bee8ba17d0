import { showValue } from '../../core/checks/check.js';
import { append } from '../../core/values/lists.js';
import { invalidVCard } from './errors.js';
import type { LogicalLine } from './lines.js';
import { trim } from './text.js';

/** One property, with its value still escaped and encoded. */
export interface ContentLine {
  readonly line: number;
  readonly group: string | undefined;
  /** In upper case. */
  readonly name: string;
  /** By upper-case name. A reader deletes those that it has used. */
  readonly params: Map<string, string[]>;
  readonly value: string;
}

const NAME = /(?:([\w.-]+)\.)?([\w-]+)[ \t]*(?=[;:])/y;
const PARAM_NAME = /;[ \t]*([^;:=]*)(=?)/y;
const PARAM_VALUE = /[ \t]*"([^"]*)"[ \t]*(?=[,;:])|[^,;:]*/y;

/** Version 2.1 leaves out a parameter's name where its value tells it. */
function impliedName(value: string): string {
  if (/^(QUOTED-PRINTABLE|BASE64|[78]BIT)$/i.test(value)) return 'ENCODING';
  return /^(URL|INLINE|CID|CONTENT-ID)$/i.test(value) ? 'VALUE' : 'TYPE';
}

export function parseContentLine({ text, line }: LogicalLine): ContentLine {
  let position = 0;
  function read(pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (!match) throw invalidVCard(line, `expected NAME:value, got ${showValue(text)}`);
    position = pattern.lastIndex;
    return match;
  }

  const params = new Map<string, string[]>();
  const add = (name: string, value: string): void => append(params, name, value);

  const [, group, name] = read(NAME);
  if (/^(BEGIN|END)$/i.test(name)) throw invalidVCard(line, `unexpected ${showValue(text)}`);
  while (text[position] !== ':') {
    const [, written, equals] = read(PARAM_NAME);
    const key = trim(written.replaceAll('"', ''));
    if (!equals) {
      if (key) add(impliedName(key), key);
      continue;
    }
    for (; ; position++) {
      const [bare, quoted] = read(PARAM_VALUE);
      const value = quoted ?? trim(bare);
      add(key.replace(/[a-z]/g, (letter) => letter.toUpperCase()) || impliedName(value), value);
      if (text[position] !== ',') break;
    }
  }
  return { line, group, name: name.toUpperCase(), params, value: text.slice(position + 1) };
}
