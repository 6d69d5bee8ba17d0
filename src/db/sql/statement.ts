import { SundryError } from '../../core/errors/sundry-error.js';
import { encode, type Undecided, type WireValue } from '../values/encode.js';

/** The protocol counts parameters in 16 bits. */
export const MAX_PARAMETERS = 65_535;

/** A statement as PostgreSQL takes it, built up value by value. */
export class Statement {
  text: string;
  values: WireValue[] = [];
  /** The values as the caller gave them. */
  given: unknown[] = [];
  /** The values that wait for the server to say what their places take. */
  undecided: { readonly index: number; readonly decide: Undecided }[] = [];
  /** Whether it is one query or write, which can be prepared and pipelined. */
  isPlain = false;
  /** Whether it is a query with no write in it. */
  onlyReads = false;
  /** Whether it has a literal such as `'now'`, which preparing would freeze. */
  readsClock = false;
  /** Runs it under a savepoint of this name, which stays if it fails. */
  savepoint: string | undefined;
  /** Opens a cursor of this name on it, in place of running it. */
  portal: string | undefined;
  /** The data of a `COPY FROM STDIN`. */
  copyData: string | undefined;

  constructor(text = '') {
    this.text = text;
  }

  /** Adds a value and gives its placeholder. `place` names it in errors. */
  add(value: unknown, place: string, takesSqlArray = false): string {
    const index = this.values.length;
    if (index === MAX_PARAMETERS) {
      const message = `query: ${place} brings the statement over PostgreSQL's limit of ${MAX_PARAMETERS} parameters; use insertMany, or pass an array to = ANY(…)`;
      throw new SundryError('ERR_LIMIT_EXCEEDED', message, {
        status: 'RESOURCE_EXHAUSTED',
        details: { limit: MAX_PARAMETERS },
      });
    }
    const encoded = encode(value, place, takesSqlArray);
    if (typeof encoded === 'function') this.undecided.push({ index, decide: encoded });
    this.given.push(value);
    return `$${this.values.push(typeof encoded === 'function' ? null : encoded)}`;
  }
}
