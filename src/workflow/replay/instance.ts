import { findCause } from '../../core/errors/causes.js';
import { createRng } from '../../core/rng/create.js';
import type { Rng } from '../../core/rng/types.js';
import { isErrorOf } from '../../core/values/kind.js';
import { onAbort } from '../../promise/abort.js';
import { noop } from '../../promise/thenable.js';
import { workflowError } from '../errors.js';
import { makeDecision, type Attributes, type Decision, type RunIds } from '../history.js';
import type { Outcome } from '../outcome.js';
import { inheritedAttributes } from '../requests.js';
import { encodeFailure, encodeResult, type ValueLimit } from '../values.js';
import { CallIds } from './call-ids.js';
import { Command, type Order } from './command.js';
import { drainMicrotasks } from './isolation.js';
import { Mailbox } from './mailbox.js';
import { Notes } from './notes.js';
import { Outbox } from './outbox.js';

export interface InstanceOptions extends RunIds {
  readonly limit: ValueLimit;
  /** Called when the workflow moves between steps, which only an outside promise can cause. */
  readonly onFault?: (error: Error) => void;
}

type Ending = Outcome | { readonly next: Attributes };

/** A promise that a workflow waits on. A fan-out holds thousands, so it is kept small. */
export class Wait {
  /** Takes back what was asked for. It gives true if the wait is to last until that has stopped. */
  withdraw: () => boolean | void = noop;
  unlisten: () => void = noop;
  /** How it will end, if it was interrupted and lasts on. */
  interruption: Outcome | undefined;

  constructor(
    private readonly open: Set<Wait>,
    private readonly resolve: (value: never) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    open.add(this);
  }

  get isOpen(): boolean {
    return this.open.has(this);
  }

  settle(given: Outcome): void {
    if (!this.open.delete(this)) return;
    this.unlisten();
    const outcome = this.interruption ?? given;
    if ('value' in outcome) this.resolve(outcome.value as never);
    else this.reject(outcome.error);
  }
}

/** One call of a workflow function: what it waits for, and how it has ended. */
export class Instance {
  readonly options: InstanceOptions;
  readonly rng: Rng;
  readonly outbox: Outbox;
  readonly ids: CallIds;
  readonly mailbox = new Mailbox();
  readonly notes = new Notes();
  /** Steps that come after all the news of this task. */
  readonly afterNews: (() => void)[] = [];
  /** The signals that a `select` has stopped waiting for in this task. */
  missedSignals: string[] = [];
  /** What the workflow has published last. */
  published: string | undefined;
  /** How often the run has been retried after a failure. */
  retries = 0;
  /** The attributes of the run's first event. */
  started: Attributes = {};
  now = 0;
  historyLength = 0;
  steps = 0;
  cancellation: Error | undefined;
  ending: Ending | undefined;
  readonly #waits = new Set<Wait>();
  #isInStep = false;
  #fault: Error | undefined;

  constructor(options: InstanceOptions) {
    this.options = options;
    this.rng = createRng(options.runId);
    this.ids = new CallIds(options);
    this.outbox = new Outbox(this.rng.fork('sundrykit.backoff'), this.ids);
  }

  /** Hands the workflow one piece of news, and lets it run until it waits again. */
  async step(deliver: () => void): Promise<void> {
    this.steps++;
    this.#isInStep = true;
    try {
      deliver();
      await drainMicrotasks();
    } finally {
      this.#isInStep = false;
    }
  }

  /** Whether the workflow may act now. If not, an outside promise has woken it. */
  mayAct(): boolean {
    if (this.#isInStep) return true;
    if (!this.ending && !this.#fault) {
      this.#fault = this.#foreignPromise();
      this.options.onFault?.(this.#fault);
    }
    return false;
  }

  /** Throws if nothing that a history can hold would ever move the workflow on. */
  checkAlive(): void {
    if (this.#fault) throw this.#fault;
    if (!this.ending && !this.#waits.size) throw this.#foreignPromise();
  }

  /** A promise that the history settles, unless the signal or a cancellation rejects it first. */
  wait<T>(begin: (wait: Wait) => Wait['withdraw'], signal?: AbortSignal): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (!this.mayAct()) return;
      signal?.throwIfAborted();
      const wait = new Wait(this.#waits, resolve, reject);
      if (signal) wait.unlisten = onAbort(signal, () => this.#interrupt(wait, signal.reason));
      wait.withdraw = begin(wait);
    });
  }

  /** Asks for an activity, a timer, a child or a signal, and waits for how it ends. */
  send(order: Order, signal?: AbortSignal): Promise<unknown> {
    const { outbox } = this;
    return this.wait((wait) => {
      const command = new Command(order, wait);
      outbox.add(command);
      return outbox.abandon.bind(outbox, command);
    }, signal);
  }

  timerOrder(name: string, ms: number): Order {
    const [call, due] = [this.ids.newCall(), this.now + Math.round(ms)];
    return { kind: 'timer', name, call, due, attributes: { control: name } };
  }

  /** Leaves the workflow's call behind, never to wake, so that another can follow it in this run. */
  startOver(): void {
    for (const wait of this.#waits) wait.unlisten();
    this.#waits.clear();
    this.mailbox.reopen();
    this.ending = undefined;
  }

  /** Rejects every wait. Later ones work, so that the workflow can clean up. */
  cancel(): void {
    if (this.cancellation) return;
    const message = `Workflow "${this.options.workflowId}" was cancelled`;
    this.cancellation = workflowError('ERR_WORKFLOW_CANCELLED', message);
    for (const wait of [...this.#waits]) this.#interrupt(wait, this.cancellation);
  }

  end(ending: Ending): void {
    if (!this.mayAct()) return;
    this.ending ??= ending;
    this.mailbox.isSealed = 'next' in this.ending;
  }

  /** The decision that ends the run, once the workflow has ended. */
  closingDecision(): Decision | undefined {
    const { ending, cancellation } = this;
    const { limit, workflowId } = this.options;
    if (!ending) return undefined;
    // The next run would know nothing of a cancellation.
    if (cancellation && ('next' in ending || ('error' in ending && isCancellation(ending.error)))) {
      return makeDecision('CancelWorkflowExecution', {});
    }
    if ('error' in ending) {
      return makeDecision('FailWorkflowExecution', encodeFailure(ending.error, limit));
    }
    if ('value' in ending) {
      const end = encodeResult(`The result of workflow "${workflowId}"`, ending.value, limit);
      const verb = end.ending === 'Completed' ? 'Complete' : 'Fail';
      return makeDecision(`${verb}WorkflowExecution`, end.attributes);
    }
    return makeDecision('ContinueAsNewWorkflowExecution', {
      ...inheritedAttributes(this.started),
      ...ending.next,
      input: this.mailbox.carryOver(ending.next.input),
    });
  }

  #interrupt(wait: Wait, error: unknown): void {
    if (!wait.isOpen || wait.interruption || !this.mayAct()) return;
    if (wait.withdraw()) wait.interruption = { error };
    else wait.settle({ error });
  }

  #foreignPromise(): Error {
    const { workflowId } = this.options;
    const message = `Workflow "${workflowId}" waits on a promise that does not come from schedule, which a replay cannot repeat; move that work into an activity, or use schedule.timer`;
    return workflowError('ERR_WORKFLOW_FOREIGN_PROMISE', message, { workflowId });
  }
}

function isCancellation(error: unknown): boolean {
  // `Promise.any` gathers the errors.
  if (isErrorOf(error, AggregateError)) return error.errors.some(isCancellation);
  return findCause(error, 'ERR_WORKFLOW_CANCELLED') !== undefined;
}
