import type { Rng } from '../../core/rng/types.js';
import { createBackoff } from '../../promise/backoff.js';
import { Queue } from '../../promise/queue.js';
import { attributesOf, makeDecision, SEND_AGAIN } from '../history.js';
import type { Decision, EarlierStep, HistoryEvent } from '../history.js';
import { outcomeOf } from '../outcome.js';
import { decodeValue } from '../values.js';
import type { CallIds } from './call-ids.js';
import { Command, KINDS, labelOf, type Kind } from './command.js';
import { EarlierSteps } from './earlier-steps.js';

/** SWF takes 1 MB in a request. The rest is room for one more decision and the closing one. */
const MAX_BATCH_BYTES = 500_000;
const PAUSE = 'sundrykit.pause';

/** Whether a refusal means "not now". */
export const isThrottling = (cause = ''): boolean => /_(RATE|LIMIT)_EXCEEDED$/.test(cause);

/**
 * Holds a run's commands until SWF's limits let them out. All that it does follows from the
 * history, so a replay sends the same commands in the same tasks. Its numbers are thus part of the
 * stored format.
 */
export class Outbox {
  readonly #waiting: Record<Kind, Queue<Command>> = {
    activity: new Queue(),
    timer: new Queue(),
    child: new Queue(),
    signal: new Queue(),
  };
  readonly #open: Record<Kind, number> = { activity: 0, timer: 0, child: 0, signal: 0 };
  readonly #backoff: (attempt: number) => number;
  readonly #earlier: EarlierSteps;
  readonly #toCancel = new Set<Command>();
  /** The timer that must fire before anything but timers goes out. One serves all commands. */
  #pause: Command | undefined;
  #pauses = 0;
  #refusalsInARow = 0;

  constructor(rng: Rng, ids: CallIds) {
    this.#earlier = new EarlierSteps(ids);
    const policy = { baseDelay: 2000, maxDelay: 60_000, jitter: 0.5, rng };
    this.#backoff = createBackoff('workflow', policy);
  }

  get isPaused(): boolean {
    return this.#pause !== undefined;
  }

  add(command: Command): void {
    if (!this.#isDoneAlready(command)) this.#enqueue(command);
  }

  /** Takes in what had been done before a retry, which is then not done again. */
  recall(steps: readonly EarlierStep[]): void {
    this.#earlier.recall(steps);
    for (const queue of Object.values(this.#waiting)) {
      for (let left = queue.size; left > 0; left--) {
        const command = queue.first!;
        queue.remove();
        if (!command.isAbandoned) this.add(command);
      }
    }
  }

  /** Withdraws a command, or asks for its cancellation. It says whether its caller is to wait on. */
  abandon(command: Command): boolean {
    command.isAbandoned = true;
    if (command.isSent && KINDS[command.kind].cancel) this.#toCancel.add(command);
    return command.isSent && command.isAwaited;
  }

  /** Takes in the event that ends a command. One that was throttled goes out again later. */
  answer(command: Command, event: HistoryEvent, now: number): void {
    const isTimer = command.kind === 'timer';
    this.#open[command.kind]--;
    // Its id may by now be that of somebody else's workflow.
    this.#toCancel.delete(command);
    if (command.isAbandoned) {
      if (command.isAwaited) command.receiver.settle({ value: undefined });
      return;
    }
    const { reason, cause } = attributesOf(event);
    if (reason === SEND_AGAIN) return this.add(command);
    if (event.eventType.endsWith('Failed') && isThrottling(cause)) {
      this.#enqueue(command);
      if (!isTimer) this.backOff(now);
      return;
    }
    if (!isTimer) this.#refusalsInARow = 0;
    command.receiver.settle(outcomeOf(`The ${labelOf(command)}`, event));
  }

  backOff(now: number): void {
    if (!this.#pause) this.#startPause(now + Math.round(this.#backoff(++this.#refusalsInARow)));
  }

  /** What goes out with this task: new commands, and the decisions that cancel earlier ones. */
  take(now: number): { cancels: Decision[]; commands: Command[] } {
    const cancels = [...this.#toCancel].map(({ kind, id }) =>
      makeDecision(KINDS[kind].cancel!, { [KINDS[kind].idKey]: id }),
    );
    this.#toCancel.clear();
    const commands: Command[] = [];
    let bytes = 0;
    const send = (command: Command): void => {
      command.isSent = true;
      this.#open[command.kind]++;
      commands.push(command);
      bytes += command.size;
    };

    for (const kind of Object.keys(KINDS) as Kind[]) {
      if (this.#pause && kind !== 'timer') continue;
      const queue = this.#waiting[kind];
      while (queue.size && this.#open[kind] < KINDS[kind].maxOpen) {
        if (bytes > MAX_BATCH_BYTES) {
          // A timer of no length brings the next task, which takes the rest.
          if (!this.#pause) this.#startPause(now);
          break;
        }
        const command = queue.first!;
        queue.remove();
        if (!command.isAbandoned) send(command);
      }
    }
    if (this.#pause && !this.#pause.isSent) send(this.#pause);
    return { cancels, commands };
  }

  #enqueue(command: Command): void {
    command.isSent = false;
    if (command !== this.#pause) this.#waiting[command.kind].push(command);
  }

  /** Answers a command whose like had completed before a retry. */
  #isDoneAlready(command: Command): boolean {
    const step = this.#earlier.take(command);
    if (step?.done) command.receiver.settle({ value: decodeValue(step.done.result) });
    return step?.done !== undefined;
  }

  #startPause(due: number): void {
    const id = `${PAUSE}.${++this.#pauses}`;
    const order = { kind: 'timer', name: PAUSE, id, due, attributes: { control: PAUSE } } as const;
    this.#pause = new Command(order, { settle: () => (this.#pause = undefined) });
  }
}
