import { unicodeEscape } from '../syntax/notation.js';
import { isRecord } from '../values/record.js';
import { LEVELS } from './levels.js';

const DIM = 2;
const LEVEL_COLORS: Readonly<Record<number, number>> = {
  10: 90,
  20: 34,
  30: 32,
  40: 33,
  50: 31,
  60: 35,
};
const HEADER_KEYS = ['level', 'time', 'pid', 'hostname', 'name', 'msg'];

/** Keeps logged text from starting a line of its own or steering the terminal. */
function printable(text: unknown): string {
  return String(text).replace(/[\p{Cc}\u2028\u2029]/gu, (control) =>
    control === '\n' ? '\\n' : unicodeEscape(control),
  );
}

function pair([key, value]: [string, unknown]): string {
  const isBare = typeof value === 'string' && /^[^\s"=]+$/.test(value);
  return printable(`${key}=${isBare ? value : JSON.stringify(value)}`);
}

function isLoggedError(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && 'type' in value && 'message' in value && 'stack' in value;
}

function errorLines(error: unknown, prefix = ''): string[] {
  if (!isLoggedError(error)) return [printable(prefix + JSON.stringify(error))];
  const { type, message, stack, cause, ...rest } = error;
  const frames = String(stack).match(/^\s+at .*|^\S*@.*:\d+$/gm) ?? [];
  return [
    [printable(`${prefix}${type}: ${message}`), ...Object.entries(rest).map(pair)].join(' '),
    ...frames.map((frame) => `  ${printable(frame.trim())}`),
    ...(cause === undefined ? [] : errorLines(cause, 'Caused by: ')),
  ];
}

function clockTime(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}

/** Rewrites a JSON line for people to read. */
export function prettyLine(line: string, colors: boolean): string {
  const record = JSON.parse(line) as { level: number; time: number; name?: string; msg?: string };
  const paint = (color: number, text: string): string =>
    colors ? `\x1b[${color}m${text}\x1b[0m` : text;
  const label = Object.entries(LEVELS).find(([, level]) => level === record.level)?.[0] ?? '';
  const fields = Object.entries<unknown>(record).filter(([key]) => !HEADER_KEYS.includes(key));

  const header = [
    paint(DIM, clockTime(record.time)),
    paint(LEVEL_COLORS[record.level], label.toUpperCase().padEnd(5)),
    record.name && `${printable(record.name)}:`,
    record.msg && printable(record.msg),
    ...fields.filter(([, value]) => !isLoggedError(value)).map((field) => paint(DIM, pair(field))),
  ];
  const errors = fields.flatMap(([, value]) => (isLoggedError(value) ? errorLines(value) : []));
  return `${[header.filter(Boolean).join(' '), ...errors].join('\n    ')}\n`;
}
