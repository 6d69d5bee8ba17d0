import { LOCAL_NAME, NAME_PART, NAME_START, expandedName } from '../../xml/names.js';
import type { Scope } from '../../xml/scope.js';
import { compareDecimals, formatDecimal, parseDecimal, type Decimal } from './decimal.js';
import {
  compareDurations,
  compareMoments,
  momentParser,
  parseDuration,
  type Duration,
  type Moment,
} from './temporal.js';

/** The values of a type, before any facet narrows them. */
export interface ValueSpace<Value = unknown> {
  /** Completes "must be". */
  readonly expected: string;
  readonly whiteSpace?: 'preserve' | 'replace';
  readonly isDecimal?: boolean;
  /** White space that XSD would trim, but for which libxml2, and so many a receiver, refuses a value. */
  readonly badPadding?: RegExp;
  /** Gives `undefined` for text that is not of the type. */
  parse(text: string, scope: Scope): Value | undefined;
  /** Text that is the same for equal values, and differs for those of different primitive types. */
  key(value: Value): string;
  /** For an ordered type: below, at or above 0, or NaN for two values that have no order. */
  compare?(a: Value, b: Value): number;
  /** What the length facets count. Where it gives `undefined`, any length will do. */
  size?(value: Value): number | undefined;
}

function countCharacters(text: string): number {
  let count = text.length;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) >> 10 === 0x36) count--;
  return count;
}

const text = (expected: string, shape?: RegExp): ValueSpace<string> => ({
  expected,
  parse: (value) => (!shape || shape.test(value) ? value : undefined),
  key: (value) => `string ${value}`,
  size: countCharacters,
});

const decimal: ValueSpace<Decimal> = {
  expected: 'a decimal number, such as 1234.56',
  isDecimal: true,
  parse: parseDecimal,
  key: (value) => `decimal ${formatDecimal(value)}`,
  compare: compareDecimals,
};

const qualifiedName = (primitive: string): ValueSpace<string> => ({
  expected: 'a name, with a prefix that is declared or with none',
  parse(value, scope) {
    const name = scope.resolve(value);
    return name && expandedName(name);
  },
  key: (value) => `${primitive} ${value}`,
  size: () => undefined,
});

function integer(expected: string, min?: bigint, max?: bigint): ValueSpace {
  const [low, high] = [min, max].map((bound) => parseDecimal(`${bound}`));
  const parse = (digits: string) => {
    const value = digits.includes('.') ? undefined : parseDecimal(digits);
    if (!value || (low && compareDecimals(value, low) < 0)) return undefined;
    return high && compareDecimals(value, high) > 0 ? undefined : value;
  };
  return { ...decimal, expected, parse };
}

const ranged = (min: bigint, max: bigint) =>
  integer(`a whole number from ${min} to ${max}`, min, max);
const signed = (bits: bigint) => ranged(-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n);
const unsigned = (bits: bigint) => ranged(0n, (1n << bits) - 1n);

const float = (primitive: string, round: (value: number) => number): ValueSpace<number> => ({
  expected: 'a number',
  parse: (value) =>
    /^([+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/.test(value)
      ? round(Number(value.replace('INF', 'Infinity')))
      : undefined,
  key: (value) => `${primitive} ${value}`,
  compare: (a, b) => (Object.is(a, b) ? 0 : a - b),
});

const moment = (expected: string, layout: string, badPadding = /^\s|\s$/): ValueSpace<Moment> => ({
  expected,
  badPadding,
  parse: momentParser(layout),
  key: ({ seconds, fraction, hasZone }) => `${layout} ${seconds} ${fraction} ${hasZone}`,
  compare: compareMoments,
});

const hexBinary: ValueSpace<string> = {
  expected: 'pairs of hexadecimal digits',
  parse: (value) => (value.length % 2 || /[^\da-f]/i.test(value) ? undefined : value.toLowerCase()),
  key: (value) => `hexBinary ${value}`,
  size: (value) => value.length / 2,
};

const base64Binary: ValueSpace<string> = {
  expected: 'base64',
  parse(value) {
    const packed = value.replaceAll(' ', '');
    const body =
      packed.slice(0, -3) + packed.slice(-3).replace(/[AQgw]==|[AEIMQUYcgkosw048]=$/, '');
    return packed.length % 4 || /[^A-Za-z\d+/]/.test(body) ? undefined : packed;
  },
  key: (value) => `base64Binary ${value}`,
  size: (value) => Math.floor((value.replace(/==?$/, '').length * 3) / 4),
};

const boolean: ValueSpace = {
  expected: 'true or false',
  parse: (value) => (/^(true|false|1|0)$/.test(value) ? /^[t1]/.test(value) : undefined),
  key: (value) => `boolean ${value}`,
};

const duration: ValueSpace<Duration> = {
  expected: 'a duration, such as P1DT12H',
  badPadding: /\s$/,
  parse: parseDuration,
  key: ({ months, seconds }) => `duration ${months} ${seconds}`,
  compare: compareDurations,
};

function createBuiltIns(): Map<string, ValueSpace> {
  const string: ValueSpace = { ...text('text'), whiteSpace: 'preserve' };
  const localName = text('a name without a colon', LOCAL_NAME);
  const spaces: Record<string, ValueSpace> = {
    string,
    anySimpleType: string,
    normalizedString: { ...string, whiteSpace: 'replace' },
    token: text('text'),
    anyURI: {
      ...text('a URI', /^(?!.*%(?![\da-f]{2}))[^#]*(#[^#]*)?$/i),
      key: (value) => `anyURI ${value}`,
    },
    language: text('a language tag, such as en-GB', /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i),
    Name: text('a name', new RegExp(`^[:${NAME_START}][${NAME_PART}:]*$`, 'u')),
    NMTOKEN: text('a word of name characters', new RegExp(`^[${NAME_PART}:]+$`, 'u')),
    NCName: localName,
    ID: localName,
    IDREF: localName,
    ENTITY: localName,
    QName: qualifiedName('QName'),
    NOTATION: qualifiedName('NOTATION'),
    boolean,
    hexBinary,
    base64Binary,
    decimal,
    integer: integer('a whole number'),
    nonNegativeInteger: integer('a whole number, 0 or more', 0n),
    positiveInteger: integer('a whole number above 0', 1n),
    nonPositiveInteger: integer('a whole number, 0 or less', undefined, 0n),
    negativeInteger: integer('a whole number below 0', undefined, -1n),
    long: signed(64n),
    int: signed(32n),
    short: signed(16n),
    byte: signed(8n),
    unsignedLong: unsigned(64n),
    unsignedInt: unsigned(32n),
    unsignedShort: unsigned(16n),
    unsignedByte: unsigned(8n),
    float: float('float', Math.fround),
    double: float('double', Number),
    dateTime: moment('a date and time, as YYYY-MM-DDThh:mm:ss', 'Y-M-DTh', /^\s|T[\d:.]+\s/),
    date: moment('a date, as YYYY-MM-DD', 'Y-M-D'),
    time: moment('a time, as hh:mm:ss', 'h', /\s$/),
    gYearMonth: moment('a month, as YYYY-MM', 'Y-M'),
    gYear: moment('a year, as YYYY', 'Y'),
    gMonthDay: moment('a day of the year, as --MM-DD', '--M-D'),
    gMonth: moment('a month, as --MM', '--M'),
    gDay: moment('a day, as ---DD', '---D'),
    duration,
  };
  return new Map(Object.entries(spaces));
}

export const BUILT_INS = /* @__PURE__ */ createBuiltIns();
