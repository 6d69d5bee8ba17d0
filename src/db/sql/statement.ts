import { SundryError } from '../../core/errors/sundry-error.js';
import { isSet } from '../../core/values/kind.js';
import { toDriverValue } from './values.js';

/** The protocol counts parameters in 16 bits. */
export const MAX_PARAMETERS = 65_535;

/** An array that goes as JSON if the server says that its place wants JSON. */
export interface UndecidedArray {
  readonly index: number;
  readonly items: readonly unknown[];
  readonly place: string;
}

/** A statement as PostgreSQL takes it, built up value by value. */
export class Statement {
  text: string;
  readonly values: unknown[] = [];
  readonly undecided: UndecidedArray[] = [];
  /** Whether it is one of a series in a transaction, which may share the server's parse and plan. */
  isBatch = false;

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
    if (!takesSqlArray && (Array.isArray(value) || isSet(value))) {
      this.undecided.push({ index, items: [...value], place });
    }
    return `$${this.values.push(toDriverValue(value, place))}`;
  }
}
