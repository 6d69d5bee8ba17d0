// The one place where users' text becomes a line, so that none of it can start another.
import { invalidArgument } from '../../core/checks/check.js';
import { escapeText, SAMSUNG_LABEL, trimEnd } from './text.js';
import type { VCard, VCardExtras } from './types.js';

/** A value that is ready to be written. */
export interface Value {
  /** What semicolons separate. A part that is a list is separated by commas. */
  readonly parts: readonly unknown[];
  /** For links, numbers and dates, whose commas and semicolons are not escaped. */
  readonly isBare?: boolean;
  readonly hasNoCharset?: boolean;
  readonly params?: Readonly<Record<string, string | readonly string[] | undefined>>;
  /** A parameter that was read with the value, and is not true of it as it is written. */
  readonly staleParam?: string;
  /** The parts as they were read, with their escapes. */
  readonly raw?: string;
}

export interface Style {
  readonly version: VCard['version'];
  readonly charset: string | undefined;
  readonly foldLines: boolean;
}

const WIDTH = 75;
/* eslint-disable no-control-regex */
/** Everything that some reader takes for the end of a line. */
const LINE_BREAKS = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/g;
const HAS_LINE_BREAK = /[\n-\r\x1c-\x1e\x85\u2028\u2029]/;
const NEEDS_ESCAPE = /[\\,;\n-\r\x1c-\x1e\x85\u2028\u2029]/;
/* eslint-enable no-control-regex */
const NOT_ASCII = /[^ -~]/;
const PLAIN_WORD = /^[\w-]+$/;
const CARETS: Readonly<Record<string, string>> = { '\n': '^n', '"': "^'", '^': '^^' };

export function refuse(rule: string, value: unknown): never {
  throw invalidArgument('formatVCard', rule, value);
}

function textOf(name: string, value: unknown): string {
  if (Object(value) === value) refuse(`${name} must be text`, value);
  const text = String(value ?? '');
  return HAS_LINE_BREAK.test(text) ? text.replace(LINE_BREAKS, '\n') : text;
}

function paramValue(name: string, value: unknown, version: Style['version']): string {
  if (name !== 'ENCODING' && typeof value === 'string' && PLAIN_WORD.test(value)) return value;
  let text = textOf(name, value);
  if (name === 'ENCODING') {
    // A reader would take the next line for the rest of this one.
    if (/^\s*QUOTED-PRINTABLE\s*$/i.test(text))
      refuse('values are given as text, not in an ENCODING', text);
    text = text.replace(/^b(ase64)?$/i, version === '2.1' ? 'BASE64' : 'b');
  }
  const safe =
    version === '4.0'
      ? text.replace(/[\n"^]/g, (character) => CARETS[character])
      : text.replaceAll('"', "'").replaceAll('\n', '\\n');
  return /[;:,]|^\s|\s$/.test(safe) || safe !== text ? `"${safe}"` : safe;
}

function writeParam(name: string, given: unknown, version: Style['version']): string {
  if (given == null) return '';
  let text = '';
  for (const value of Array.isArray(given) ? given : [given]) {
    const isSamsung =
      version === '2.1' && name === 'TYPE' && SAMSUNG_LABEL.test(textOf(name, value));
    const start = text && version !== '2.1' ? ',' : `;${name}=`;
    text += isSamsung ? `;${value}` : start + paramValue(name, value, version);
  }
  return text;
}

function writeParams(
  value: Value,
  given: VCardExtras['params'],
  { version, charset }: Style,
): string {
  let last = '';
  // These two, where they are given, take the place of the writer's own.
  const overruled: string[] = [];
  for (const key of given ? Object.keys(given) : []) {
    const name = key.toUpperCase();
    if (name === value.staleParam) continue;
    // The other versions are always written in UTF-8.
    if (name === 'CHARSET' && version !== '3.0') continue;
    if (!/^[^;:="\n]+$/.test(textOf(name, name))) refuse('a parameter must have a plain name', key);
    if (name === 'VALUE' || name === 'CHARSET') overruled.push(name);
    last += writeParam(name, given![key], version);
  }
  let text = '';
  for (const name in value.params) {
    if (!overruled.includes(name)) text += writeParam(name, value.params[name], version);
  }
  const hasCharset = charset && version === '3.0' && !(value.hasNoCharset ?? value.isBare);
  if (hasCharset && !overruled.includes('CHARSET')) text += `;CHARSET=${charset}`;
  return text + last;
}

function foldAscii(line: string): string {
  let folded = line.slice(0, WIDTH);
  for (let i = WIDTH; i < line.length; i += WIDTH - 1)
    folded += `\r\n ${line.slice(i, i + WIDTH - 1)}`;
  return folded;
}

function fold(line: string): string {
  if (!NOT_ASCII.test(line)) return foldAscii(line);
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

/** Every byte of some text in quoted-printable. */
export const quoteAll = (text: string): string =>
  Array.from(new TextEncoder().encode(text), (byte) => `=${byte.toString(16).padStart(2, '0')}`)
    .join('')
    .toUpperCase();

/** Colons are quoted too, so that no continued line looks like a property. */
const quote = (text: string): string =>
  text.replace(/[^!-+\--9;<>-[\]-~]+/g, (run) => quoteAll(run.replaceAll('\n', '\r\n')));

/** Version 2.1 has no escapes but `\;`, and no folding: what needs them is quoted-printable. */
function writeOld(head: string, parts: string[][], isBare: boolean, style: Style): string {
  const special = head.includes('CATEGORIES') ? /[^ -[\]-~]|,/ : /[^ -[\]-~]/;
  const isQuoted = parts.some((items) => items.some((item) => special.test(item)));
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

function escapeItem(name: string, item: unknown, isBare: boolean): string {
  if (item === undefined) return '';
  if (typeof item === 'string' && !NEEDS_ESCAPE.test(item)) return item;
  return escapeText(textOf(name, item), isBare ? /\\/g : undefined);
}

function escapeParts(name: string, { parts, raw, isBare = false }: Value): string {
  if (raw !== undefined && !HAS_LINE_BREAK.test(raw)) return raw;
  let text = '';
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (i > 0) text += ';';
    if (!Array.isArray(part)) text += escapeItem(name, part, isBare);
    else text += part.map((item) => escapeItem(name, item, isBare)).join(',');
  }
  return text;
}

/** Refuses a name that is not a property's. The names of the fields need no check. */
export function checkName(name: string): void {
  if (/^([\w.-]+\.)?[\w-]+$/.test(name) && !/(^|\.)(BEGIN|END|VERSION)$/i.test(name)) return;
  refuse('a name has only letters, digits and hyphens, and is not BEGIN, END or VERSION', name);
}

export function writeLine(name: string, value: Value, extras: VCardExtras, style: Style): string {
  const { group, params } = extras;
  let head = name;
  if (group) checkName((head = `${group}.${name}`));
  if (params || value.params || style.charset) head += writeParams(value, params, style);

  const isOld = style.version === '2.1';
  if (isOld && !/;ENCODING=BASE64(;|$)/.test(head.replace(/"[^"]*"/g, ''))) {
    const parts = value.parts.map((part) =>
      (Array.isArray(part) ? part : [part]).map((item) => textOf(name, item)),
    );
    return `${writeOld(head, parts, value.isBare ?? false, style)}\r\n`;
  }
  const text = escapeParts(name, value);
  const { length } = head;
  // A character has at most three octets.
  const fits =
    length + text.length < WIDTH / 3 ||
    (length + text.length < WIDTH && !NOT_ASCII.test(text) && !NOT_ASCII.test(head));
  const line = `${head}:${text}`;
  // In version 2.1 an empty line ends base64.
  return (style.foldLines && !fits ? fold(line) : line) + (isOld ? '\r\n\r\n' : '\r\n');
}

/** Whether a line can stand as it is, without ending its card or joining the line above or below. */
export const canStandAlone = (line: string): boolean =>
  /^[!-~\xa1-\ufefe]/.test(line) &&
  !HAS_LINE_BREAK.test(line) &&
  !/^(?:[\w.-]*\.)?(?:BEGIN|END|VERSION|AGENT)\b/i.test(line) &&
  !trimEnd(line).endsWith('=');
