// Where calls wait: in one lane for each member's own calls, and in one for each name of the others.
import { PriorityQueue } from '../../promise/task-queue/priority-queue.js';
import type { Job } from './job.js';

/** A member's id, or the name of calls that any member may take. */
export type LaneKey = number | string;

const keyOf = (job: Job): LaneKey => job.memberId ?? job.request.name;

const goesBefore = (a: Job, b: Job): boolean =>
  a.priority === b.priority ? a.id < b.id : a.priority > b.priority;

export class Lanes {
  size = 0;
  /** No lane here is empty. */
  readonly #lanes = new Map<LaneKey, PriorityQueue<Job>>();

  keys(): LaneKey[] {
    return [...this.#lanes.keys()];
  }

  first(key: LaneKey): Job | undefined {
    return this.#lanes.get(key)?.first;
  }

  /** A call that comes back keeps its place, before those that were made after it. */
  add(job: Job): void {
    const lane = this.#lanes.get(keyOf(job)) ?? new PriorityQueue();
    this.#lanes.set(keyOf(job), lane);
    lane.push(job, job.id);
    this.size++;
  }

  remove(job: Job): void {
    const lane = this.#lanes.get(keyOf(job))!;
    lane.remove(job);
    this.size--;
    if (lane.size === 0) this.#lanes.delete(keyOf(job));
  }

  /** The most urgent call that has a taker, with that taker. */
  next<Taker>(takerOf: (job: Job) => Taker | undefined): [Job, Taker] | undefined {
    let best: [Job, Taker] | undefined;
    for (const { first } of this.#lanes.values()) {
      const taker = !best || goesBefore(first!, best[0]) ? takerOf(first!) : undefined;
      if (taker) best = [first!, taker];
    }
    return best;
  }
}
