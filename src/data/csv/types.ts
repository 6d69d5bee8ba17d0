import type { SchemaOutput, StandardSchema } from '../../core/checks/standard-schema.js';
import type { SundryError } from '../../core/errors/sundry-error.js';

/** How a file is written. Given as options, it reads another file in the same way. */
export interface CsvDialect {
  /** What separates cells. */
  readonly delimiter: string;
  /** What encloses a cell. It is `"` unless the file uses another. Empty text turns quoting off. */
  readonly quote: string;
  /** What stands before a quote inside a quoted cell: the quote itself, or a backslash. */
  readonly escape: string;
  /** The encoding, named as by `decodeText`. */
  readonly encoding: string;
  /** Whether the file starts with a byte-order mark. */
  readonly bom: boolean;
  /** Whether the first line is Excel's `sep=;`. */
  readonly sepLine: boolean;
  /** How many lines stand above the table: titles, comments and a `sep=` line. */
  readonly skipLines: number;
}

/** The order of day, month and year in a date such as `01/02/2024`. */
export type CsvDateOrder = 'dmy' | 'mdy' | 'ymd';

/** What a column's values are read as. */
export type CsvTypeName = 'string' | 'number' | 'boolean' | 'date';

/** A column's type, and how its values are spelt. */
export interface CsvColumnType {
  /** What the values are read as. */
  readonly type: CsvTypeName;
  /** The decimal mark of numbers. Absent where no value depends on it. */
  readonly decimal?: '.' | ',';
  /** The order of dates. Absent where no value depends on it. */
  readonly dateOrder?: CsvDateOrder;
  /** The currency or percent sign that the numbers were found to have. */
  readonly unit?: string;
}

/** A cell's value. A missing number, boolean or date is `null`. */
export type CsvValue = string | number | boolean | Date | null;

/** Options for {@link parseCsv}. The parts of the dialect that are not given are detected. */
export interface ParseCsvOptions extends Partial<Omit<CsvDialect, 'bom'>> {
  /** The language that the text is probably in. It helps to tell one code page from another. */
  readonly language?: string | readonly string[];
  /** For a file without a header: `false`, or the names of its columns. @defaultValue true */
  readonly header?: boolean | readonly string[];
  /** `false` keeps the spaces around cells that are not quoted. @defaultValue true */
  readonly trim?: boolean;
  /** Lines that start with this text are not rows. */
  readonly comment?: string;
  /** How many rows at the end, such as totals, to leave out. @defaultValue 0 */
  readonly skipLastRows?: number;
  /** Keeps the rows that have only empty cells, and blank lines in a file of one column. */
  readonly keepEmptyRows?: boolean;
  /** Takes off the `'` that {@link formatCsv} puts before text such as `=1+1`. */
  readonly unescapeFormulas?: boolean;

  /** Reads each column as numbers, booleans or dates, if all its values are such. */
  readonly inferTypes?: boolean;
  /** The types of some columns, by name. */
  readonly types?: Readonly<Record<string, CsvTypeName | CsvColumnType>>;
  /** Checks each row and gives its value. Columns are converted to what it expects of them. */
  readonly schema?: StandardSchema<unknown, unknown>;
  /** The decimal mark. By default each column's values settle it. */
  readonly decimal?: '.' | ',';
  /** The order of dates. By default each column's values settle it. */
  readonly dateOrder?: CsvDateOrder;
  /** The latest year that two digits can mean. @defaultValue 2049 */
  readonly maxTwoDigitYear?: number;
  /**
   * What stands for no value in a column of numbers, booleans or dates, in any letter case.
   * An empty cell always does. @defaultValue `['NA', 'N/A', '#N/A', 'NaN', 'null', '-']`
   */
  readonly missing?: readonly string[];

  /** Throws the first problem, in place of listing it. */
  readonly strict?: boolean;
  /** Takes each problem. With it, a row that does not fit its types is left out, and is no failure. */
  readonly onError?: (error: SundryError) => void;
  /** The most bytes, or characters of a string. @defaultValue 500,000,000, and none for a stream */
  readonly maxBytes?: number;
  /** The most characters of a cell. @defaultValue 16 Mi */
  readonly maxCellSize?: number;
  /** The most characters of a row. @defaultValue 64 Mi */
  readonly maxRowSize?: number;
  /** The most cells of a row. @defaultValue 100,000 */
  readonly maxColumns?: number;
  /** Past a million in all, the most cells that short rows may lack for each cell of the file. @defaultValue 50 */
  readonly maxPadding?: number;
  /** `false` does not try `new Function`, which a Content-Security-Policy would report. */
  readonly compile?: boolean;
}

/** What is known of a file besides its rows. */
export interface CsvInfo {
  /** The names of the columns, in their order. Each is different. */
  readonly columns: string[];
  /** How the file is written. */
  readonly dialect: CsvDialect;
  /** The lines above the table that have any text. */
  readonly titles: string[];
  /** The type of each column, by name. */
  readonly types: Record<string, CsvColumnType>;
  /** The first 100 problems, such as a broken quote or a ragged row. Each has `details.line`. */
  readonly problems: SundryError[];
  /** How many problems there were in all. */
  readonly problemCount: number;
}

/** What {@link parseCsv} read. */
export interface CsvTable<Row = Record<string, string>> extends CsvInfo {
  /** The rows, each with its values by the name of their column. */
  readonly rows: Row[];
}

/** The values of a column of some type. */
export type CsvValueOf<Type> = Type extends { readonly type: infer Name }
  ? CsvValueOf<Name>
  : Type extends 'number'
    ? number | null
    : Type extends 'boolean'
      ? boolean | null
      : Type extends 'date'
        ? Date | null
        : string;

/** The type of the rows that some options give. */
export type CsvRow<Options> = Options extends {
  readonly schema: infer Schema extends StandardSchema<unknown, unknown>;
}
  ? SchemaOutput<Schema>
  : (Options extends { readonly types: infer Types }
      ? { -readonly [Name in keyof Types]: CsvValueOf<Types[Name]> }
      : unknown) &
      Record<string, 'inferTypes' extends keyof Options ? CsvValue : string>;
