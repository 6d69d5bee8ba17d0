import { hostname } from 'node:os';
import process from 'node:process';
import type { AbortOptions } from '../../core/async/lifecycle.js';
import {
  checkFunction,
  checkLimit,
  checkString,
  invalidArgument,
} from '../../core/checks/check.js';
import { raceSignal } from '../../promise/abort.js';
import { createBackoff, jitterRng } from '../../promise/backoff.js';
import { Semaphore } from '../../promise/semaphore.js';
import { sleep } from '../../promise/sleep.js';
import { noop } from '../../promise/thenable.js';
import { log } from '../log.js';
import { cut } from '../values.js';
import { Connection, faultOf, isTransient } from './connection.js';
import { Registry } from './registry.js';
import type { PollerOptions, SwfPoller } from './types.js';

const MAX_POLLERS = 1000;

const ROLES = {
  decider: { action: 'startDecider', poll: 'PollForDecisionTask', kind: 'Workflow' },
  activity: { action: 'startWorker', poll: 'PollForActivityTask', kind: 'Activity' },
} as const;

/** A fixed number of long polls, each of which opens only when there is room for its task. */
export class Poller<Task extends { readonly taskToken?: string }> {
  readonly connection: Connection;
  readonly registry: Registry;
  /** The arguments of every poll. */
  readonly request: object;
  readonly #role: (typeof ROLES)[keyof typeof ROLES];
  readonly #pollers: number;
  readonly #room: Semaphore;
  readonly #onError: (error: unknown) => void;
  readonly #draining = new AbortController();
  readonly #tasks = new Set<Promise<void>>();
  #hasPolled = false;

  constructor(role: keyof typeof ROLES, options: PollerOptions) {
    const { action } = (this.#role = ROLES[role]);
    this.connection = new Connection(action, options);
    this.registry = new Registry(this.connection);
    const { domain, taskList, concurrency = 10, pollers = 2, onError = noop } = options;
    const { identity = `${role}-${hostname()}-${process.pid}` } = options;
    checkLimit(action, { concurrency, pollers });
    if (pollers > MAX_POLLERS) {
      throw invalidArgument(action, `pollers must be at most SWF's ${MAX_POLLERS}`, pollers);
    }
    checkString(action, { identity });
    checkFunction(action, { onError });
    this.request = { domain, taskList: { name: taskList }, identity: cut(identity, 256) };
    this.#pollers = pollers;
    this.#room = new Semaphore(concurrency);
    this.#onError = onError;
  }

  /** Registers the functions' types, and polls until it is closed. */
  async start(functions: object, handle: (task: Task) => Promise<void>): Promise<SwfPoller> {
    const { connection } = this;
    try {
      await connection.open();
      await this.registry.ensureAll(this.#role.kind, functions);
    } catch (error) {
      await connection.close();
      throw error;
    }
    const done = this.#run(handle);
    const ended = done.catch((error) => this.report(error));
    const close = ({ signal }: AbortOptions = {}): Promise<void> => {
      this.#draining.abort();
      return raceSignal(ended, signal, () => void connection.close());
    };
    return { done, close, [Symbol.asyncDispose]: () => close() };
  }

  report(error: unknown): void {
    if (error === this.connection.signal.reason) return;
    log('error', 'An SWF poller met an error', { err: error });
    try {
      this.#onError(error);
    } catch (thrown) {
      log('error', 'onError threw', { err: thrown });
    }
  }

  async #run(handle: (task: Task) => Promise<void>): Promise<void> {
    const loops = Array.from({ length: this.#pollers }, () => this.#loop(handle));
    const ends = await Promise.allSettled(loops);
    await raceSignal(Promise.all(this.#tasks), this.connection.signal).catch(noop);
    await this.connection.close();
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }

  async #loop(handle: (task: Task) => Promise<void>): Promise<void> {
    const { signal } = this.#draining;
    const backoff = createBackoff('poll', { baseDelay: 200, jitter: 0.5, rng: jitterRng() });
    let failures = 0;
    while (!signal.aborted) {
      const permit = await this.#room.acquire({ signal }).catch(noop);
      if (!permit || signal.aborted) return;
      try {
        // A drain lets this end by itself: SWF may already have given a task to an open poll.
        const task = await this.connection.call<Task>(this.#role.poll, this.request, 1);
        this.#hasPolled = true;
        failures = 0;
        if (task.taskToken) this.#keep(handle(task).finally(permit.release));
        else permit.release();
      } catch (error) {
        permit.release();
        if (this.connection.signal.aborted) return;
        // Wrong settings show at once. Later refusals, such as expired keys, may pass.
        if (!this.#hasPolled && !isTransient(error)) {
          this.#draining.abort();
          throw error;
        }
        this.report(error);
        await sleep(backoff(++failures), signal).catch(noop);
      }
    }
  }

  #keep(work: Promise<void>): void {
    const task: Promise<void> = work
      .catch((error) => {
        if (faultOf(error) !== 'UnknownResourceFault') return this.report(error);
        log('warn', 'Dropped a task that has timed out, or whose workflow has ended');
      })
      .finally(() => this.#tasks.delete(task));
    this.#tasks.add(task);
  }
}
