import type { Transaction } from '../../db/types.js';
import { noop } from '../../promise/thenable.js';
import { runActivity } from '../activity.js';
import type { ActivityHost, ActivityReport, ActivityTask } from '../activity.js';
import { ANY_NAME, requireFunction } from '../names.js';
import type { ActivityContext } from '../types.js';
import { encodeFailure } from '../values.js';
import type { Context } from './context.js';
import { isTransient } from './database.js';

interface Claim {
  /** Throws if the lease may have run out. */
  checkLease(): void;
  /** Ends the task within the transaction, and says whether it was still this claim's. */
  recordResult(report: ActivityReport, transaction: Transaction): Promise<boolean>;
}

/** One run of a transactional activity. */
export class TransactionCall {
  /**
   * With `committed`, its result is recorded. With `void`, the transaction was lost through no fault
   * of the activity's, or may have been; the fence tells when the task is given back.
   */
  outcome: 'committed' | 'void' | undefined;
  #transaction: Transaction | undefined;
  #isPinging = false;

  constructor(
    private readonly context: Context,
    private readonly claim: Claim,
  ) {}

  /** Shows the server that the transaction's process is alive. */
  keepAlive(): void {
    if (this.#isPinging || !this.#transaction?.isOpen) return;
    this.#isPinging = true;
    void this.#transaction
      .query('SELECT')
      .catch(noop)
      .then(() => (this.#isPinging = false));
  }

  readonly execute = async (task: ActivityTask, host: ActivityHost): Promise<ActivityReport> => {
    const { database, lease } = this.context;
    const activity = requireFunction('activity', host.activities, task.activityType);
    let running: Promise<ActivityReport> | undefined;
    let failure: ActivityReport | undefined;

    const work = async (transaction: Transaction): Promise<ActivityReport> => {
      failure = undefined;
      // The server ends the transaction of a paused process, whose locks would hold up its successor.
      if (database.poolSize > 1) {
        await transaction.query(
          `SET LOCAL idle_in_transaction_session_timeout = ${Math.ceil(lease)}`,
        );
        this.#transaction = transaction;
      }
      this.claim.checkLease();
      let thrown: unknown;
      async function inTransaction(input: never, context: ActivityContext): Promise<unknown> {
        try {
          const extended = { ...context, transaction };
          return await activity.call(host.activities, input, extended);
        } catch (error) {
          throw (thrown = error);
        }
      }
      const { limit, signal } = host;
      const onHeartbeat = host.onHeartbeat.bind(host);
      const activities = { [ANY_NAME]: inTransaction };
      const report = await (running = runActivity(task, {
        activities,
        limit,
        signal,
        onHeartbeat,
      }));
      if (report.ending === 'Completed' && (await this.claim.recordResult(report, transaction))) {
        return report;
      }
      if (report.ending === 'Completed' || (await isLost(transaction))) this.outcome = 'void';
      failure = report;
      // The activity's own error, so that a deadlock is run again.
      throw thrown;
    };

    try {
      // At a stricter level, the renewals of the lease would conflict with ending the task.
      const options = { isolation: 'read committed', retry: true, signal: host.signal } as const;
      const report = await database.db.transaction(work, options);
      this.outcome = 'committed';
      return report;
    } catch (error) {
      await running;
      if (host.signal.aborted) this.outcome = undefined;
      else if (!failure && isTransient(error)) this.outcome = 'void';
      return failure ?? { ending: 'Failed', attributes: encodeFailure(error, host.limit) };
    }
  };
}

const isLost = (transaction: Transaction): Promise<boolean> =>
  transaction.query('SELECT').then(() => false, isTransient);
