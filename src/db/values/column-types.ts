import pg from 'pg';
import { checkFunction, checkOptionsObject } from '../../core/checks/check.js';
import { isDate } from '../../core/values/kind.js';
import { getOwn } from '../../core/values/record.js';
import { misuse } from '../errors.js';
import type { DbOptions, TypeParser } from '../options.js';
import { parseArray } from './array-text.js';
import { rememberJsonScalar } from './json-scalars.js';
import { TypeCatalog } from './type-catalog.js';

export interface Column {
  readonly name: string;
  readonly dataTypeID: number;
}

export type TextRow = (string | null)[];
export type RowReader = (row: TextRow) => unknown;

/** Rows as objects, as their first values, as the server's text, or not at all. */
export type RowMode = 'object' | 'first' | 'text' | 'none';

/** SQL's names for types that `pg_type` calls otherwise. */
const ALIASES: Readonly<Record<string, string>> = {
  bigint: 'int8',
  integer: 'int4',
  int: 'int4',
  smallint: 'int2',
  boolean: 'bool',
  decimal: 'numeric',
  real: 'float4',
  'double precision': 'float8',
  character: 'bpchar',
  'character varying': 'varchar',
  'time with time zone': 'timetz',
  'time without time zone': 'time',
  'timestamp with time zone': 'timestamptz',
  'timestamp without time zone': 'timestamp',
};

const DATE_TYPES = [1082, 1114, 1184];
const INTERVAL = 1186;
const NUMERIC = 1700;
const INTERVAL_STYLE = /^(?:[+-]?\d+ (?:year|mon|day)s? ?)*(?:[+-]?\d+:\d\d:\d\d(?:\.\d+)?)?$/;

export const asText = <T>(text: T): T => text;

function driverParser(oid: number): TypeParser {
  const parser = pg.types.getTypeParser(oid) as TypeParser;
  return parser === pg.types.getTypeParser(0 as number) ? asText : parser;
}

function unreadable(problem: string, type: string): Error {
  const message = `query: ${problem}, or read the type as text with types: { ${type}: String }`;
  return misuse('ERR_UNREADABLE_VALUE', message);
}

/** The driver gives null or an invalid Date for what it cannot read. */
function checkedDate(parse: TypeParser, type: string): TypeParser {
  return (text) => {
    const date = parse(text);
    if (date === null) throw unreadable(`a ${type} is not in ISO form; set DateStyle to ISO`, type);
    if (!isDate(date) || !Number.isNaN(date.getTime())) return date;
    throw unreadable(`a ${type} is out of the range of Date; cast it`, type);
  };
}

/** The driver gives an empty interval for what it cannot read. */
function checkedInterval(parse: TypeParser): TypeParser {
  return (text) => {
    const interval = parse(text);
    const isFromDriver = (interval as { toISO?: unknown } | null)?.toISO !== undefined;
    if (!isFromDriver || INTERVAL_STYLE.test(text)) return interval;
    if (text.endsWith('infinity')) return text === 'infinity' ? Infinity : -Infinity;
    throw unreadable('an interval is in another style; set IntervalStyle to postgres', 'interval');
  };
}

/** Turns the server's text into values: as the options ask, and otherwise as the driver does. */
export class ColumnTypes {
  readonly catalog = new TypeCatalog();
  /** By OID, name, or schema and name. */
  readonly #chosen = new Map<string, TypeParser>();

  constructor({ dateStrings, timestampStrings, bigints, types = {} }: DbOptions) {
    if (dateStrings) this.#chosen.set('1082', asText).set('1114', asText);
    if (timestampStrings) this.#chosen.set('1114', asText).set('1184', asText);
    if (bigints) this.#chosen.set('20', BigInt);
    checkOptionsObject('createDb', types, 'numeric: Number');
    for (const [name, parser] of Object.entries(types)) {
      if (parser === undefined) continue;
      checkFunction('createDb', { [`types.${name}`]: parser });
      this.#chosen.set(getOwn(ALIASES, name) ?? name, parser);
    }
  }

  /** Whether rows can be read without asking the server about their types first. */
  canRead(columns: readonly Column[], mode: RowMode): boolean {
    if (mode === 'text' || mode === 'none') return true;
    return columns.every(({ dataTypeID }) => this.catalog.knows(dataTypeID));
  }

  readerOf(columns: readonly Column[], mode: RowMode): RowReader {
    if (mode === 'text' || mode === 'none') return asText;
    const parsers = columns.map(({ dataTypeID }) => this.#parserOf(dataTypeID));
    if (mode === 'first') return ([text]) => (text == null ? null : parsers[0](text));

    const names = columns.map(({ name }) => name);
    const isJson = columns.map(
      ({ dataTypeID: oid }) => this.catalog.kindOf(oid) === 'json' && !this.#chosenFor(oid),
    );
    // Copies of one object share their shape, and have `__proto__` as an ordinary key.
    const blank = Object.fromEntries(names.map((name) => [name, null as unknown]));
    return (texts) => {
      const row = { ...blank };
      for (let i = 0; i < texts.length; i++) {
        const text = texts[i];
        const value = (row[names[i]] = text === null ? null : parsers[i](text));
        const isJsonScalar = isJson[i] && value !== text && (value === null || text![0] === '"');
        if (isJsonScalar) rememberJsonScalar(row, names[i], value as string | null);
      }
      return row;
    };
  }

  #chosenFor(oid: number): TypeParser | undefined {
    const chosen = this.#chosen;
    if (chosen.size === 0) return undefined;
    const { name, schema } = this.catalog.get(oid);
    return chosen.get(`${schema}.${name}`) ?? chosen.get(name) ?? chosen.get(`${oid}`);
  }

  #parserOf(oid: number): TypeParser {
    const chosen = this.#chosenFor(oid);
    if (chosen) return chosen;
    const { name, base, item } = this.catalog.get(oid);
    const parser = driverParser(oid);
    if (DATE_TYPES.includes(oid)) return checkedDate(parser, name);
    if (oid === INTERVAL) return checkedInterval(parser);
    if (base && parser === asText) return this.#parserOf(base);
    if (!item) return parser;

    const parseItem = this.#parserOf(item);
    // The driver reads the items of a numeric[] as floats.
    if (parser !== asText && parseItem === driverParser(item) && item !== NUMERIC) return parser;
    const { delimiter } = this.catalog.get(item);
    return (text) => parseArray(text, parseItem, delimiter);
  }
}
