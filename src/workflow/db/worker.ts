import { getOwn } from '../../core/values/record.js';
import type { Transaction } from '../../db/types.js';
import { deferred } from '../../promise/deferred.js';
import type { ActivityCall } from '../activity-call.js';
import { ActivityPool } from '../activity-pool.js';
import { isTransactional, runActivity } from '../activity.js';
import { crashed } from '../errors.js';
import type { Attributes, RunIds } from '../history.js';
import { findFunction, unknownFunction } from '../names.js';
import type { Activities } from '../types.js';
import { encodeFailure } from '../values.js';
import { finite, keysOf, type Context } from './context.js';
import type { Reply } from './database.js';
import { Loop } from './loop.js';
import { TransactionCall } from './transaction-call.js';

const BATCH_SIZE = 100;
/** The wait until a task that could not be run is looked at again, unless a process starts. */
const HALT_DELAY = 60_000;
/** The wait until an activity whose transaction was lost is run again. */
const VOID_DELAY = 500;

interface Claimed {
  readonly id: number;
  readonly execution: number;
  readonly openedBy: number;
  readonly lapses: number;
  readonly isCancelled: boolean;
  readonly isHalted: boolean;
}

/** A task that this process has a lease on, until its report is recorded. */
interface Held {
  readonly task: Reply<Claimed>;
  /** What names the task and its claim to the schema's functions. */
  readonly fence: { execution: number; openedBy: number; claim: string };
  /** Until when the lease lasts at least, by `performance.now()`. */
  leasedUntil: number;
  call?: ActivityCall;
  transaction?: TransactionCall;
  /** Ends the wait for the call, with the report to make if there is one. */
  finish?(report: object | undefined): void;
}

/** Claims activities, runs them, and keeps their leases. */
export class Worker {
  readonly loop: Loop;
  readonly renewals: Loop;
  readonly #context: Context;
  readonly #activities: Activities;
  readonly #concurrency: number;
  readonly #pool: ActivityPool;
  readonly #keys: string[];
  readonly #held = new Map<Held, Promise<void>>();
  #isAborted = false;

  constructor(context: Context, options: { activities: Activities; concurrency: number }) {
    this.#context = context;
    ({ activities: this.#activities, concurrency: this.#concurrency } = options);
    this.#pool = new ActivityPool({ ...options, limit: context.limit });
    this.#keys = keysOf(options.activities);
    this.loop = new Loop(() => this.#claim(), context.onLoopError);
    this.renewals = new Loop(() => this.#renew(), context.onLoopError);
  }

  /** Claims no more, and resolves once every task is reported or given back. */
  async drain(): Promise<void> {
    await this.loop.stop();
    for (const held of this.#held.keys()) if (held.call?.state === 'queued') this.#giveBack(held);
    await Promise.all(this.#held.values());
    await this.renewals.stop();
  }

  /** Aborts the running activities, and lets other processes have them at once. */
  abort(): void {
    this.#isAborted = true;
    for (const held of this.#held.keys()) this.#giveBack(held);
  }

  #giveBack({ call, finish, task }: Held): void {
    call?.stop();
    finish?.({ do: 'giveBack', delay: 0, lapses: task.lapses });
  }

  async #claim(): Promise<number> {
    const { database, taskList, lease, limits, pollInterval, suspectAfter } = this.#context;
    const room = Math.min(this.#concurrency - this.#held.size, BATCH_SIZE);
    if (room <= 0) return pollInterval;
    const inHand = [...this.#held.keys()].map(({ task }) => task);
    const [claim, leasedUntil] = [database.newClaim(), performance.now() + lease];
    const tasks = await database.call<Claimed>('claim_tasks', {
      ...{ taskList, keys: this.#keys, room, claim, lease },
      limits: Object.fromEntries(Object.entries(limits).filter(([, most]) => most < Infinity)),
      // Their leases may have run out while the database was out of reach.
      held: inHand.map(({ id }) => id),
      suspectFrom: finite(suspectAfter + 1),
      takesSuspect: inHand.every(({ lapses }) => lapses <= suspectAfter),
    });
    for (const task of tasks) {
      const held = {
        task,
        fence: { execution: task.execution, openedBy: task.openedBy, claim },
        leasedUntil,
      };
      const work = this.#work(held).catch(this.#context.onLoopError);
      this.#held.set(
        held,
        work.then(() => this.#release(held)),
      );
    }
    return tasks.length === room ? 0 : pollInterval;
  }

  #release(held: Held): void {
    const wasFull = this.#held.size >= this.#concurrency;
    this.#held.delete(held);
    if (wasFull || held.task.lapses > 0) this.loop.wake();
  }

  async #work(held: Held): Promise<void> {
    const { database, persist, maxRecoveries } = this.#context;
    const { task, fence } = held;
    const text = task.body ?? (await persist(() => database.call('read_task', fence)))[0]?.body;
    if (!text) return;
    const { ids, scheduled } = JSON.parse(text) as { ids: RunIds; scheduled: Attributes };
    const type = scheduled.activityType!;
    if (task.isCancelled) return this.#report(held, this.#ending(scheduled, 'Canceled', {}));

    let obstacle: Error | undefined;
    if (task.lapses > maxRecoveries) obstacle = crashed('activity', type.name, task.lapses);
    if (!findFunction(this.#activities, type)) {
      obstacle = unknownFunction('activity', this.#activities, type);
    }
    if (obstacle) {
      const halt = encodeFailure(obstacle, { length: 30_000 }).details;
      const isNew = !task.isHalted || undefined;
      return this.#report(held, { do: 'halt', halt, delay: HALT_DELAY, isNew });
    }
    if (task.isHalted) await this.#report(held, { do: 'unhalt' });
    const report = await this.#run(held, ids, scheduled);
    if (report) await this.#report(held, report);
    else this.#context.hear('decide');
  }

  /** Runs a task's activity, and gives what is still to be reported. */
  #run(held: Held, ids: RunIds, scheduled: Attributes): Promise<object | undefined> {
    const { database } = this.#context;
    const finished = deferred<object | undefined>();
    held.finish = finished.resolve;
    const lanes = [];
    if (isTransactional(findFunction(this.#activities, scheduled.activityType!))) {
      // The other connections are for the leases, the deciders and the program.
      lanes.push({ key: 'transactions', concurrency: Math.max(database.poolSize >> 1, 1) });
      held.transaction = new TransactionCall(this.#context, {
        checkLease: () => this.#mayBegin(held) || held.call!.signal.throwIfAborted(),
        recordResult: ({ ending, attributes }, tx) =>
          this.#reportWithin(tx, { ...held.fence, ...this.#ending(scheduled, ending, attributes) }),
      });
    }
    const report = (ending: string, attributes: Attributes): void => {
      const outcome = held.transaction?.outcome;
      if (!outcome) return finished.resolve(this.#ending(scheduled, ending, attributes));
      const again = { do: 'giveBack', delay: VOID_DELAY, lapses: held.task.lapses + 1 };
      finished.resolve(outcome === 'void' ? again : undefined);
    };
    const executePlain: typeof runActivity = async (task, host) =>
      this.#mayBegin(held) ? runActivity(task, host) : { ending: 'Failed', attributes: {} };
    const execute = held.transaction?.execute ?? executePlain;
    held.call = this.#pool.start({ ids, scheduled, lanes, execute, report });
    if (this.#isAborted) this.#giveBack(held);
    return finished.promise;
  }

  /** Gives a task back if this process has been paused past its lease: another may have done it. */
  #mayBegin(held: Held): boolean {
    const isLeased = performance.now() < held.leasedUntil;
    if (!isLeased) this.#giveBack(held);
    return isLeased;
  }

  #ending({ activityType, limit }: Attributes, ending: string, attributes: Attributes): object {
    const isLimited = limit ?? getOwn(this.#context.limits, activityType!.name);
    const type = `ActivityTask${ending}`;
    return { do: 'end', type, attributes: JSON.stringify(attributes), isLimited };
  }

  async #report({ fence }: Held, report: object): Promise<void> {
    const { database, persist, hear } = this.#context;
    await persist(() => database.callInBatch('report_tasks', { ...fence, ...report }));
    hear('decide');
    if ((report as { isLimited?: unknown }).isLimited) this.loop.wake();
  }

  async #reportWithin(transaction: Transaction, item: object): Promise<boolean> {
    const { database } = this.#context;
    return (await database.callAlone<{ isHeld: boolean }>('report_tasks', item, transaction))
      .isHeld;
  }

  /** Extends the leases, and hears which tasks have been cancelled or have passed to another. */
  async #renew(): Promise<number> {
    const { database, lease } = this.#context;
    const all = [...this.#held.keys()];
    for (const { transaction } of all) transaction?.keepAlive();
    if (!all.length) return lease / 4;
    const items = all.map(({ fence }) => fence);
    const leasedUntil = performance.now() + lease;
    type Standing = { isHeld: boolean; isCancelled: boolean | null };
    const standings = await database.call<Standing>('renew_tasks', { items, lease });
    all.forEach((held, i) => {
      const { isHeld, isCancelled } = standings[i];
      if (isHeld) held.leasedUntil = leasedUntil;
      if (isHeld && isCancelled) held.call?.cancel();
      if (isHeld) return;
      held.call?.stop();
      held.finish?.(undefined);
    });
    return lease / 4;
  }
}
