import {
  checkOneOf,
  checkOptionsObject,
  checkPeerNames,
  invalidArgument,
  showValue,
} from '../../core/checks/check.js';
import { isDate, isUrl } from '../../core/values/kind.js';
import { getOwn, isPlainObject, isRecord } from '../../core/values/record.js';
import type { FormatCsvOptions } from './format.js';
import { escapeFormula } from './formulas.js';
import { checkDelimiter } from './read/settings.js';

const PEER_NAMES = {
  delimiter: 'separator sep',
  lineEnd: 'newline record_delimiter eol',
  columns: 'fields headers',
  quoteAll: 'quotes quoted',
  escapeFormulas: 'escapeFormulae escape_formulas',
};

/** Besides what RFC 4180 quotes: what a reader might trim, or take for another delimiter or quote. */
const NEEDS_QUOTES = /["\r\n\t;|]|^['\s\ufeff]|\s$/;

/** The marks that Excel expects where a locale is set. */
function marksOf(action: string, locale: string): { delimiter: string; decimal: '.' | ',' } {
  let isKnown = false;
  try {
    isKnown = Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    // A malformed tag is refused as an unknown one is.
  }
  if (!isKnown) throw invalidArgument(action, 'locale must be a known tag such as de-DE', locale);
  // Windows has a point and a semicolon for all of Switzerland.
  if (/-(?:CH|LI)\b/i.test(locale)) return { delimiter: ';', decimal: '.' };
  const hasComma = new Intl.NumberFormat(locale).format(0.5).includes(',');
  return hasComma ? { delimiter: ';', decimal: ',' } : { delimiter: ',', decimal: '.' };
}

/** Writes rows as lines. The first row, or the options, give the columns. */
export class RowWriter {
  private columns: readonly string[] | undefined;
  /** The columns that were taken from the first row, and so may lack a key of a later one. */
  private assumed: Set<string> | undefined;
  private readonly delimiter: string;
  private readonly decimal: string;
  private readonly lineEnd: string;
  private rowCount = 0;

  constructor(
    private readonly action: string,
    private readonly options: FormatCsvOptions,
  ) {
    checkOptionsObject(action, options, 'delimiter');
    checkPeerNames(action, options, PEER_NAMES);
    const { locale, columns, lineEnd = '\r\n' } = options;
    const marks = locale === undefined ? undefined : marksOf(action, locale);
    const { delimiter = marks?.delimiter ?? ',', decimal = marks?.decimal ?? '.' } = options;
    checkDelimiter(action, delimiter, '"');
    checkOneOf(action, { decimal }, ['.', ',']);
    if (!['\r\n', '\n', '\r'].includes(lineEnd)) {
      throw invalidArgument(action, 'lineEnd must be CRLF, LF or CR', lineEnd);
    }
    if (columns !== undefined && !Array.isArray(columns)) {
      throw invalidArgument(action, 'columns must be a list of names', columns);
    }
    this.columns = columns;
    this.delimiter = delimiter;
    this.decimal = decimal;
    this.lineEnd = lineEnd;
  }

  /** Takes the columns from every key of some rows, unless they are given. */
  useKeysOf(rows: readonly unknown[]): void {
    if (this.columns || !isRecord(rows[0])) return;
    const keys = new Set<string>();
    for (const row of rows) if (isRecord(row)) for (const key of Object.keys(row)) keys.add(key);
    this.columns = [...keys];
  }

  /** A row's line, and before the first row the start of the file. */
  write(row: unknown): string {
    if (this.rowCount === 0 && !this.columns) {
      this.useKeysOf([row]);
      this.assumed = new Set(this.columns);
    }
    const start = this.start();
    this.rowCount++;
    return start + this.line(this.valuesOf(row));
  }

  /** The byte-order mark and the header, if no row has been written. */
  start(): string {
    if (this.rowCount > 0) return '';
    const { locale, bom = locale !== undefined, header = true } = this.options;
    return (bom ? '\ufeff' : '') + (header && this.columns?.length ? this.line(this.columns) : '');
  }

  private refuse(rule: string, value: unknown): never {
    throw invalidArgument(this.action, `row ${this.rowCount}: ${rule}`, value);
  }

  private valuesOf(row: unknown): readonly unknown[] {
    if (Array.isArray(row)) return row;
    const { columns, assumed } = this;
    if (!isRecord(row) || !columns || Symbol.iterator in row) {
      this.refuse('rows must be all objects or all arrays', row);
    }
    const stranger = assumed && Object.keys(row).find((key) => !assumed.has(key));
    if (stranger !== undefined) {
      this.refuse('a key that the first row lacks must be listed in columns', stranger);
    }
    // A class may have getters, but what every object inherits is no value.
    return columns.map((name) => (name in Object.prototype ? getOwn(row, name) : row[name]));
  }

  private line(values: readonly unknown[]): string {
    let line = '';
    for (let i = 0; i < values.length; i++) {
      const text = this.textOf(values[i], i);
      const isQuoted =
        this.options.quoteAll ||
        NEEDS_QUOTES.test(text) ||
        text.includes(this.delimiter[0]) ||
        (values.length === 1 && /^$|[, #^~]/.test(text));
      if (i > 0) line += this.delimiter;
      line += isQuoted ? `"${text.replaceAll('"', '""')}"` : text;
    }
    return line + this.lineEnd;
  }

  private textOf(value: unknown, index: number): string {
    const isExcel = this.options.locale !== undefined;
    switch (typeof value) {
      case 'string':
        return this.options.escapeFormulas === false ? value : escapeFormula(value);
      case 'number':
        return this.decimal === '.' ? `${value}` : `${value}`.replace('.', ',');
      case 'boolean':
        return isExcel ? `${value}`.toUpperCase() : `${value}`;
      case 'bigint':
        return `${value}`;
    }
    if (value == null) return '';
    if (isDate(value) && !Number.isNaN(value.getTime())) {
      const text = value.toISOString().replace('T00:00:00.000Z', '');
      return isExcel ? text.replace('T', ' ').replace(/(?:\.000)?Z/, '') : text;
    }
    if (isUrl(value)) return this.textOf(value.href, index);
    const column = `column ${showValue(this.columns?.[index] ?? index + 1)}`;
    if (Array.isArray(value) || isPlainObject(value)) {
      try {
        return JSON.stringify(value);
      } catch {
        this.refuse(`${column} has a cycle or a bigint, which JSON cannot hold`, value);
      }
    }
    // Such as a decimal or a Temporal date.
    const json: unknown = (value as { toJSON?(): unknown }).toJSON?.();
    if (typeof json === 'string') return this.textOf(json, index);
    return this.refuse(`${column} must be text, a number, a boolean, a valid date or JSON`, value);
  }
}
