import type { CsvDateOrder } from '../types.js';

const IN_FIGURES = /^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)(?!\d)/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
/** A spreadsheet's days since 30 December 1899. Five digits reach from 1927 to 2173. */
const SERIAL = /^[1-9]\d{4}(?:[.,]\d+)?$/;
const SERIAL_OF_1970 = 25_569;
const EAST_ASIAN = /^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]/;
const DAY_AND_NAME = /^(\d\d?)\.?[ -](\p{L}{3,9})\.?,?[ -](\d{4}|\d\d)(?!\d)/u;
const NAME_AND_DAY = /^(\p{L}{3,9})\.? (\d\d?),? (\d{4})(?!\d)/u;
const TIME =
  /^(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?(?:([AP])M)? ?(?:Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?)?$/i;

/** In English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  'january januar jänner janvier enero gennaio janeiro januari',
  'february februar février febrero febbraio fevereiro februari',
  'march märz mrz mars marzo março maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august août agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember décembre diciembre dicembre dezembro',
];

/** The month, from 1, whose name starts so. It is 0 if none does, or if two do. */
function monthNamed(name: string): number {
  const start = ` ${name.toLowerCase()}`;
  const isNamed = (names: string): boolean => ` ${names}`.includes(start);
  const index = MONTHS.findIndex(isNamed);
  return index === MONTHS.findLastIndex(isNamed) ? index + 1 : 0;
}

/** How the dates of a column are read. */
export interface DateStyle {
  readonly order: CsvDateOrder;
  /** Whether the caller gave the order. If not, `1.2.10` is a version, and no month precedes a point. */
  readonly isGiven: boolean;
  /** Whether the column is known to be dates. Only then can a plain number be one. */
  readonly isAsked: boolean;
  readonly maxTwoDigitYear: number;
}

type Day = [length: number, year: string, month: number, day: number];

function readDay(text: string, { order, isGiven, isAsked }: DateStyle): Day | undefined {
  let match = IN_FIGURES.exec(text);
  if (match) {
    const [{ length }, first, mark, second, third] = match;
    if (first.length === 4 || order === 'ymd') return [length, first, +second, +third];
    const isVersion = length < 8 && third.length < 4;
    if (mark === '.' && !isGiven && (order === 'mdy' || isVersion)) return undefined;
    return order === 'dmy' ? [length, third, +second, +first] : [length, third, +first, +second];
  }
  match = EAST_ASIAN.exec(text) ?? (isAsked ? COMPACT.exec(text) : null);
  if (match) return [match[0].length, match[1], +match[2], +match[3]];
  match = DAY_AND_NAME.exec(text);
  if (match) return [match[0].length, match[3], monthNamed(match[2]), +match[1]];
  match = NAME_AND_DAY.exec(text);
  return match ? [match[0].length, match[3], monthNamed(match[1]), +match[2]] : undefined;
}

/** The milliseconds from midnight in UTC, or NaN. */
function readTime(text: string): number {
  const match = TIME.exec(text);
  if (!match) return NaN;
  const [, hour, minute, second = 0, fraction = '', half, sign, zoneHour = 0, zoneMinute = 0] =
    match;
  if (+hour > (half ? 12 : 23) || +minute > 59 || +second > 59) return NaN;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const offset = (sign === '-' ? -1 : 1) * (+zoneHour * 60 + +zoneMinute);
  const seconds = (hours * 60 + +minute - offset) * 60 + +second;
  return seconds * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'));
}

/** The moment that some text spells, or undefined. Without a zone it is in UTC, on every machine. */
export function readDate(text: string, style: DateStyle): Date | undefined {
  if (style.isAsked && SERIAL.test(text)) {
    return new Date(Math.round((Number(text.replace(',', '.')) - SERIAL_OF_1970) * 86_400) * 1000);
  }
  const [length, digits, month, day] = readDay(text, style) ?? [0, '', 0, 0];
  if (digits.length < 2) return undefined;
  const { maxTwoDigitYear: latest } = style;
  const year = digits.length === 4 ? +digits : latest - ((latest - +digits) % 100);
  if (month < 1 || month > 12 || day < 1) return undefined;
  const date = new Date(Date.UTC(year, month - 1, day));
  if (year < 100) date.setUTCFullYear(year);
  if (day > 28 && date.getUTCDate() !== day) return undefined;
  if (length === text.length) return date;
  return Number.isNaN(date.setTime(date.getTime() + readTime(text.slice(length))))
    ? undefined
    : date;
}
