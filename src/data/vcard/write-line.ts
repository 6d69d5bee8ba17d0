// The one place where users' text becomes a line, so that none of it can start another.
import { invalidArgument } from '../../core/checks/check.js';
import { escapeText } from './text.js';
import type { VCard, VCardExtras } from './types.js';

/** A value that is ready to be written. */
export interface Value {
  /** What semicolons separate. A part that is a list is separated by commas. */
  readonly parts: readonly unknown[];
  /** For links, numbers and dates, whose commas and semicolons are not escaped. */
  readonly isBare?: boolean;
  readonly hasNoCharset?: boolean;
  readonly params?: Readonly<Record<string, string | string[] | undefined>>;
}

export interface Style {
  readonly version: VCard['version'];
  readonly charset: string | undefined;
  readonly foldLines: boolean;
}

const WIDTH = 75;
/** Everything that some reader takes for the end of a line. */
// eslint-disable-next-line no-control-regex
const LINE_BREAK = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/g;
const CARETS: Readonly<Record<string, string>> = { '\n': '^n', '"': "^'", '^': '^^' };

export function refuse(rule: string, value: unknown): never {
  throw invalidArgument('formatVCard', rule, value);
}

function textOf(name: string, value: unknown): string {
  if (Object(value) === value) refuse(`${name} must be text`, value);
  return String(value ?? '').replace(LINE_BREAK, '\n');
}

function paramValue(text: string, version: Style['version']): string {
  const safe =
    version === '4.0'
      ? text.replace(/[\n"^]/g, (character) => CARETS[character])
      : text.replaceAll('"', "'").replaceAll('\n', '\\n');
  return /[;:,]|^\s|\s$/.test(safe) || safe !== text ? `"${safe}"` : safe;
}

function writeParam(key: string, given: unknown, { version }: Style): string {
  const name = key.toUpperCase();
  if (!/^[^;:="\n]+$/.test(textOf(name, name))) refuse('a parameter must have a plain name', key);
  const values = [given ?? []].flat().map((each) => {
    const text = textOf(name, each);
    if (name !== 'ENCODING') return paramValue(text, version);
    // A reader would take the next line for the rest of this one.
    if (/^\s*QUOTED-PRINTABLE\s*$/i.test(text))
      refuse('values are given as text, not in an ENCODING', text);
    return paramValue(text.replace(/^b(ase64)?$/i, version === '2.1' ? 'BASE64' : 'b'), version);
  });
  if (version === '2.1') return values.map((value) => `;${name}=${value}`).join('');
  return values.length > 0 ? `;${name}=${values.join(',')}` : '';
}

function fold(line: string): string {
  let folded = '';
  let start = 0;
  for (let i = 0, octets = 0; i < line.length; i++) {
    const point = line.codePointAt(i)!;
    const size = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    if (octets + size > WIDTH) {
      folded += `${line.slice(start, i)}\r\n `;
      start = i;
      octets = 1;
    }
    octets += size;
    if (size === 4) i++;
  }
  return folded + line.slice(start);
}

/** Colons are quoted too, so that no continued line looks like a property. */
const quote = (text: string): string =>
  text.replace(/[^!-+\--9;<>-[\]-~]+/g, (run) => {
    const bytes = new TextEncoder().encode(run.replaceAll('\n', '\r\n'));
    return Array.from(bytes, (byte) => `=${byte.toString(16).padStart(2, '0')}`.toUpperCase()).join(
      '',
    );
  });

/** Version 2.1 has no escapes but `\;`, and no folding: what needs them is quoted-printable. */
function writeOld(head: string, parts: string[][], isBare: boolean, style: Style): string {
  const special = head.includes('CATEGORIES') ? /[^ -[\]-~]|,/ : /[^ -[\]-~]/;
  const isQuoted = parts.flat().some((item) => special.test(item));
  const escape = (item: string): string => {
    const text = isQuoted ? quote(item) : item;
    return isBare ? text : text.replaceAll(';', '\\;');
  };
  const value = parts.map((items) => items.map(escape).join(',')).join(';');
  if (isQuoted) {
    const start = `${head};CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:`;
    if (!style.foldLines) return start + value;
    // The parameters take up room on the first line, but are never broken.
    const taken = Math.min(start.length, WIDTH - 3);
    const lines = ('.'.repeat(taken) + value).match(/.{1,75}(?<!=.?)/g)!;
    return start + lines.join('=\r\n').slice(taken);
  }
  return `${head}:${value}`;
}

export function writeLine(name: string, value: Value, extras: VCardExtras, style: Style): string {
  const { version, charset, foldLines } = style;
  const { isBare = false, hasNoCharset = isBare } = value;
  const fullName = extras.group ? `${extras.group}.${name}` : name;
  if (!/^([\w.-]+\.)?[\w-]+$/.test(fullName) || /(^|\.)(BEGIN|END|VERSION)$/i.test(name)) {
    refuse(
      'a name has only letters, digits and hyphens, and is not BEGIN, END or VERSION',
      fullName,
    );
  }
  const own = {
    ...value.params,
    CHARSET: version === '3.0' && !hasNoCharset ? charset : undefined,
  };
  // The other versions are always written in UTF-8.
  const given = Object.entries(extras.params ?? {}).filter(
    ([key]) => version === '3.0' || !/^CHARSET$/i.test(key),
  );
  const isGiven = (key: string): boolean => given.some(([other]) => other.toUpperCase() === key);
  const params = Object.entries(own).filter(
    ([key]) => !/^(VALUE|CHARSET)/.test(key) || !isGiven(key),
  );
  const head =
    fullName + [...params, ...given].map(([key, each]) => writeParam(key, each, style)).join('');

  const parts = value.parts.map((part) => [part].flat().map((item) => textOf(name, item)));
  const isOld = version === '2.1';
  const isBase64 = [...params, ...given].some((param) => /^ENCODING,b(ase64)?$/i.test(`${param}`));
  if (isOld && !isBase64) return `${writeOld(head, parts, isBare, style)}\r\n`;
  const escape = (item: string): string => escapeText(item, isBare ? /\\/g : undefined);
  const line = `${head}:${parts.map((items) => items.map(escape).join(',')).join(';')}`;
  // In version 2.1 an empty line ends base64.
  return `${foldLines ? fold(line) : line}\r\n${isOld ? '\r\n' : ''}`;
}
