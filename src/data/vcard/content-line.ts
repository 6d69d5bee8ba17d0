import { showValue } from '../../core/checks/check.js';
import { append } from '../../core/values/lists.js';
import { invalidVCard } from './errors.js';
import { fieldsByName, type Field } from './fields.js';
import { Params } from './params.js';
import { trim } from './text.js';

/** A property's whole text, and the line on which it starts. */
export interface LogicalLine {
  readonly text: string;
  readonly line: number;
  /** Whether the text is still bytes, one to a character, and some of them are not ASCII. */
  readonly isBytes: boolean;
}

/** What stands before a property's value. */
export interface Head {
  /** Its length, with the colon. */
  readonly length: number;
  readonly group: string | undefined;
  /** In upper case. */
  readonly name: string;
  readonly field: Field | undefined;
  readonly params: Params;
  /** Whether the parameters can be used as they stand, and say nothing of how to decode the value. */
  readonly isPlain: boolean;
}

const NAME = /(?:([\w.-]+)\.)?([\w-]+)[ \t]*(?=[;:])/y;
/** Samsung's labels have commas and equals signs in brackets. */
const PARAM_NAME = /;[ \t]*(X-CUSTOM\([^;:()"]*\)(?=[;:])|[^;:=]*)(=?)/iy;
const PARAM_VALUE = /[ \t]*"([^"]*)"[ \t]*(?=[,;:])|[^,;:]*/y;
const NEEDS_DECODING = /[^ -\]_-~]|CHARSET|QUOTED-PRINTABLE|[78]BIT/i;
const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 200;

/** Version 2.1 leaves out a parameter's name where its value tells it. */
function impliedName(value: string): string {
  if (/^(QUOTED-PRINTABLE|BASE64|[78]BIT)$/i.test(value)) return 'ENCODING';
  return /^(URL|INLINE|CID|CONTENT-ID)$/i.test(value) ? 'VALUE' : 'TYPE';
}

function parseHead({ text, line }: LogicalLine): Head {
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

  const [, group, writtenName] = read(NAME);
  const name = writtenName.toUpperCase();
  if (name === 'BEGIN' || name === 'END') throw invalidVCard(line, `unexpected ${showValue(text)}`);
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
  const isPlain = !NEEDS_DECODING.test([...params].join());
  const field = fieldsByName().get(name);
  return { length: position + 1, group, name, field, params: new Params(params), isPlain };
}

/** Parses the heads of one book's lines. Most are the same as an earlier one. */
export class HeadParser {
  private readonly known = new Map<string, Head>();

  parse(line: LogicalLine): Head {
    const colon = line.text.indexOf(':');
    if (colon < 0 || colon > LONGEST_REMEMBERED) return parseHead(line);
    const written = line.text.slice(0, colon);
    let head = this.known.get(written);
    if (head) return head;
    head = parseHead(line);
    if (this.known.size === MOST_REMEMBERED) this.known.clear();
    // After a quote that is still open, what follows the colon matters too.
    if (written.split('"').length % 2 === 1 && head.length === colon + 1)
      this.known.set(written, head);
    return head;
  }
}
