import { Queue } from '../../promise/queue.js';
import type { EarlierStep } from '../history.js';
import { callIdOf, type CallIds } from './call-ids.js';
import type { Command } from './command.js';

interface Entry {
  step: EarlierStep;
}

const keyOf = ({ kind, name, input }: Command | EarlierStep, id?: string): string =>
  JSON.stringify([kind, name, input, id]);

/** The steps that a retry has cut out of the history. Each stands in for one like call. */
export class EarlierSteps {
  /** The latest that is known of each call, by its id. */
  readonly #calls = new Map<string, Entry>();
  /** What a new call may take: by its name and input, and by the other workflow's id if it gives one. */
  readonly #offers = new Map<string, Queue<Entry>>();

  constructor(private readonly ids: CallIds) {}

  recall(steps: readonly EarlierStep[]): void {
    for (const step of steps) this.#add(step);
    for (const { kind, id } of steps) this.ids.adopt(kind, id);
  }

  /** The step that a command repeats, if there is one. Its call then has that step's identity. */
  take(command: Command): EarlierStep | undefined {
    if (!this.#calls.size) return undefined;
    const { call } = command;
    if (call?.id !== undefined) return this.#calls.get(keyOf(command, call.id))?.step;
    const queue = this.#offers.get(keyOf(command, call ? undefined : command.id));
    const step = queue?.first?.step;
    if (!step) return undefined;
    queue!.remove();
    this.ids.adopt(command.kind, step.id, call);
    return step;
  }

  #add(step: EarlierStep): void {
    const id = callIdOf(step.kind, step.id);
    const known = this.#calls.get(keyOf(step, id));
    const entry = known && !known.step.done ? Object.assign(known, { step }) : { step };
    this.#calls.set(keyOf(step, id), entry);
    // A later attempt of a call that the history still has is for that call alone.
    if (entry !== known && !this.ids.isTaken(step.kind, id)) this.#offer(keyOf(step), entry);
    if (step.kind !== 'activity' && step.done) this.#offer(keyOf(step, id), entry);
  }

  #offer(key: string, entry: Entry): void {
    if (!this.#offers.has(key)) this.#offers.set(key, new Queue());
    this.#offers.get(key)!.push(entry);
  }
}
