import { Queue } from '../../promise/queue.js';
import type { EarlierStep } from '../history.js';
import type { Command } from './command.js';

const keyOf = ({ kind, name, input }: Command | EarlierStep, id?: string): string =>
  JSON.stringify([kind, name, input, kind === 'child' ? id : undefined]);

/** The steps that a retry has cut out of the history. Each stands in for one like call. */
export class EarlierSteps {
  readonly #steps = new Map<string, Queue<EarlierStep>>();
  readonly #taken = new WeakSet<EarlierStep>();

  add(step: EarlierStep): void {
    // A child is asked for by its id, or with none.
    for (const key of new Set([keyOf(step), keyOf(step, step.id)])) {
      if (!this.#steps.has(key)) this.#steps.set(key, new Queue());
      this.#steps.get(key)!.push(step);
    }
  }

  take(command: Command): EarlierStep | undefined {
    if (!this.#steps.size) return undefined;
    const queue = this.#steps.get(keyOf(command, command.call ? undefined : command.id));
    while (queue?.size) {
      const step = queue.first!;
      queue.remove();
      if (this.#taken.has(step)) continue;
      this.#taken.add(step);
      return step;
    }
    return undefined;
  }
}
