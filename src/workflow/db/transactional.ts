import { checkFunction } from '../../core/checks/check.js';
import type { Transaction } from '../../db/types.js';
import { TRANSACTIONAL } from '../activity.js';
import type { ActivityContext } from '../types.js';

/** A transactional activity's second argument. */
export interface TransactionalContext extends ActivityContext {
  /** On the engine's database. It commits with the activity's result, or not at all. */
  readonly transaction: Transaction;
}

/**
 * Makes an activity whose SQL and result commit together, so that its SQL takes effect exactly once.
 * What it does outside the transaction can still happen again.
 *
 * @example
 * ```ts
 * const book = transactional((cents: number, { transaction }) =>
 *   transaction.query('INSERT INTO ledger (cents) VALUES ($1)', [cents]),
 * );
 * ```
 */
export function transactional<Input = void, Result = unknown>(
  activity: (input: Input, context: TransactionalContext) => Result,
): (input: Input, context: ActivityContext) => Result {
  checkFunction('transactional', { activity });
  function marked(this: unknown, input: Input, context: ActivityContext): Result {
    return activity.call(this, input, context as TransactionalContext);
  }
  return Object.assign(marked, { [TRANSACTIONAL]: true });
}
