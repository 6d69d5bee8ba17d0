import { isStream, iterate } from '../../core/async/iterate.js';
import type { ProgressOptions } from '../../core/async/lifecycle.js';
import { invalidArgument } from '../../core/checks/check.js';
import { markHandled } from '../../promise/thenable.js';
import type { Run } from '../connection/connection.js';
import { failureError, failureOf, type ServerError } from '../errors.js';
import { Statement } from '../sql/statement.js';
import type { RowMode } from '../values/column-types.js';

export type Rows = Iterable<object> | AsyncIterable<object>;

export interface RowPlace {
  /** Counted from the start of the batch. */
  readonly row: number;
  readonly column?: string;
}

/** Rows that go in one statement. */
export interface Batch {
  readonly size: number;
  /** The statement for its first `count` rows. */
  statementFor(count: number): Statement;
  /** The place of an error, where the server's context gives it. */
  placeOf(context: string): RowPlace | undefined;
}

/** Takes rows one by one, and hands each full batch to the writer. */
export interface Batcher {
  /** Gives a promise only when it has to wait, to spare each row an `await`. */
  add(row: unknown, index: number): Promise<void> | undefined;
  finish(count: number): Promise<void>;
}

interface Settings extends ProgressOptions {
  readonly action: string;
  readonly rows: Rows;
  readonly rowMode?: RowMode;
  /** Whether a batch may fail without the server saying at which row. */
  readonly mayNeedSearch: boolean;
}

const SAVEPOINT = 'sundrykit_batch';
/** The classes of SQLSTATE that one row's values can cause, in a constraint or a trigger too. */
const ROW_FAULTS = /^(?:2[123]|44|54|P0)/;
const FOREIGN_KEY_VIOLATION = '23503';

/** A foreign key can also fail for want of a later row, which its detail tells apart. */
const isSameFault = (a: ServerError, b: ServerError | undefined): boolean =>
  a.message === b?.message && (a.code !== FOREIGN_KEY_VIOLATION || a.detail === b.detail);

/** Sends one batch while the next is built. The caller's transaction makes them atomic. */
export class BatchWriter {
  written = 0;
  readonly returned: unknown[] = [];
  readonly #run: Run;
  readonly #settings: Settings;
  #done = 0;
  #sending: Promise<void> | undefined;
  #latest: Batch | undefined;

  constructor(run: Run, settings: Settings) {
    const { action, rows } = settings;
    if (typeof rows !== 'object' || !(isStream(rows) || Symbol.iterator in Object(rows))) {
      throw invalidArgument(action, 'rows must be an array or other iterable', typeof rows);
    }
    this.#run = run;
    this.#settings = settings;
  }

  async writeAll(batcher: Batcher): Promise<void> {
    const { rows } = this.#settings;
    let index = 0;
    try {
      if (isStream(rows)) {
        for await (const row of iterate(rows)) {
          const waiting = batcher.add(row, index++);
          if (waiting) await waiting;
        }
      } else {
        for (const row of rows) {
          const waiting = batcher.add(row, index++);
          if (waiting) await waiting;
        }
      }
      await batcher.finish(index);
    } finally {
      // A refused batch comes first: a source that reads in the same transaction fails because of it.
      await this.#sending?.catch(async (error) => Promise.reject(await this.#withPlace(error)));
    }
  }

  async send(batch: Batch): Promise<void> {
    if (batch.size === 0) return;
    const { rows, rowMode, mayNeedSearch, onProgress } = this.#settings;
    const statement = batch.statementFor(batch.size);
    if (mayNeedSearch) statement.savepoint = SAVEPOINT;
    await this.#sending;
    this.#latest = batch;
    this.#sending = markHandled(
      this.#run(statement, { rowMode }).then((reply) => {
        this.written += reply.rowCount;
        this.returned.push(...reply.rows);
        this.#done += batch.size;
        this.#latest = undefined;
        onProgress?.({ done: this.#done, total: Array.isArray(rows) ? rows.length : undefined });
      }),
    );
  }

  async #withPlace(error: unknown): Promise<unknown> {
    const [failure, batch] = [failureOf(error), this.#latest];
    if (!failure || !batch) return error;
    const { action, mayNeedSearch } = this.#settings;
    let place = batch.placeOf(failure.error.where ?? '');
    if (!place && mayNeedSearch && ROW_FAULTS.test(failure.error.code)) {
      place = await this.#search(batch, failure.error).catch(() => undefined);
    }
    if (!place) return failureError(failure, { action, where: '', facts: {} });
    const [row, column] = [this.#done + place.row, place.column ?? failure.error.column];
    const where = `, at rows[${row}]${column ? `.${column}` : ''}`;
    return failureError(failure, { action, where, facts: { row, column } });
  }

  /** Finds the shortest start of the batch that fails in the same way. Each try is rolled back. */
  async #search(batch: Batch, fault: ServerError): Promise<RowPlace | undefined> {
    const outcomeOf = async (count: number): Promise<'sound' | 'same' | 'other'> => {
      await this.#run(new Statement(`ROLLBACK TO ${SAVEPOINT}`));
      return this.#run(batch.statementFor(count)).then(
        () => 'sound',
        (error) => (isSameFault(fault, failureOf(error)?.error) ? 'same' : 'other'),
      );
    };
    let [low, high, isLowSound] = [0, batch.size, true];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      const outcome = await outcomeOf(middle);
      if (outcome === 'same') high = middle;
      else [low, isLowSound] = [middle, outcome === 'sound'];
    }
    // Another fault may hide this one, or another session may have removed its cause since.
    const isCertain = isLowSound && (high < batch.size || (await outcomeOf(high)) === 'same');
    return isCertain ? { row: low } : undefined;
  }
}
