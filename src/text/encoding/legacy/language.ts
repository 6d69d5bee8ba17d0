// The form of the tables that scripts/text-tables makes.

/** A language that has an alphabet. */
export interface AlphabetTable {
  /** Its letters outside ASCII, with ranges. */
  readonly letters: string;
  /** The cost of a word's end, of a to z if it is written in Latin letters, and of `letters`. */
  readonly costs: string;
  /** For each pair of those, by rows, the level of what it adds to that cost. Pairs within ASCII are left out. */
  readonly pairs: string;
  /** Those of `letters` that are words by themselves. */
  readonly words: string;
}

/** Chinese, Japanese or Korean. */
export interface EastAsianTable {
  /** The encoding by whose order the characters are listed, which spares naming them. */
  readonly encoding: string;
  /** The rows of that encoding that hold the common characters. */
  readonly leads: readonly (readonly [first: number, last: number])[];
  /** The level of each of those characters' cost within its kind. */
  readonly levels: string;
  /** The cost of each kind of character after each other, by rows. */
  readonly kindCosts: string;
}

export interface Language {
  /** Its share of all texts. */
  readonly weight: number;
  /** The languages that are near enough to share its table. */
  readonly also: readonly string[];
  readonly table: AlphabetTable | EastAsianTable;
}

export const isInLatin = (table: Language['table']): boolean =>
  'letters' in table && table.letters < '\u0370';

/** The tables write a cost in halves, as one character that counts up from `(`. */
export const costAt = (costs: string, index: number): number => (costs.charCodeAt(index) - 40) / 2;

/** They write a level in two bits, three to a character that counts up from `(`. */
export const levelAt = (levels: string, index: number): number =>
  ((levels.charCodeAt(index / 3) - 40) >> (2 * (index % 3))) & 3;
