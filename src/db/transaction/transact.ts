import { checkFunction } from '../../core/checks/check.js';
import { causeChain } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { withoutUndefined } from '../../core/values/record.js';
import { jitterRng } from '../../promise/backoff.js';
import { retry } from '../../promise/retry.js';
import type { Pool } from '../connection/pool.js';
import { log } from '../log.js';
import type { BeginOptions, ManualTransaction, TransactionOptions } from '../types.js';
import { checkNotHeldByCaller, Scope, type Work } from './scope.js';
import { Session } from './session.js';

/** A serialization failure and a deadlock, after which the server has rolled everything back. */
const RETRYABLE: readonly unknown[] = ['40001', '40P01'];

const isConflict = (error: unknown): boolean =>
  causeChain(error).some(
    (link) => link instanceof SundryError && RETRYABLE.includes(link.details.sqlState),
  );

export async function transact<T>(
  pool: Pool,
  work: Work<T>,
  options: TransactionOptions = {},
): Promise<T> {
  checkFunction('transaction', { work });
  checkNotHeldByCaller(pool);
  const { signal, retry: policy } = options;
  let latest: Promise<T> | undefined;
  const attempt = (): Promise<T> =>
    (latest = Session.begin(pool, options).then((session) =>
      new Scope(session, signal).complete(work),
    ));
  if (!policy) return attempt();
  const given = policy === true ? {} : policy;

  try {
    return await retry(attempt, {
      attempts: 10,
      baseDelay: 20,
      maxDelay: 2000,
      rng: jitterRng(),
      ...withoutUndefined(given),
      signal,
      shouldRetry: isConflict,
      onRetry: ({ attempt, delay }) => log('info', 'retrying a transaction', { attempt, delay }),
    });
  } catch (error) {
    if (!signal?.aborted || !latest) throw error;
    // An abort cannot stop a COMMIT that is on its way, and the caller must learn how it ended.
    return latest.catch((outcome) => Promise.reject(isConflict(outcome) ? error : outcome));
  }
}

export async function begin(pool: Pool, options: BeginOptions = {}): Promise<ManualTransaction> {
  checkNotHeldByCaller(pool);
  const scope = new Scope(await Session.begin(pool, options));
  const rollback = (): Promise<void> => scope.rollback();
  return Object.assign(scope.createHandle(), {
    commit: () => scope.commit(),
    rollback,
    close: rollback,
    [Symbol.asyncDispose]: rollback,
  });
}
