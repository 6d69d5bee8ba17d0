import type { AbortOptions } from '../core/async/lifecycle.js';
import { startTimer } from '../promise/timer.js';
import type { Hub } from './hub.js';
import type { Member } from './member.js';
import type { Slot } from './slot.js';

/** The members that have not been started yet, in the order of their ids. */
export class SpawnQueue {
  readonly #hub: Hub;
  readonly #delay: number;
  #stopTimer: (() => void) | undefined;

  /** @internal */
  constructor(hub: Hub, delay: number) {
    this.#hub = hub;
    this.#delay = delay;
  }

  /** How many members wait for their start. */
  get size(): number {
    return this.#queued().length;
  }

  /** Starts the next member and resolves when it is ready. Undefined if the queue is empty. */
  async next({ signal }: AbortOptions = {}): Promise<Member | undefined> {
    signal?.throwIfAborted();
    const [slot] = this.#queued();
    if (!slot) return undefined;
    slot.start();
    await this.untilReady([slot], signal);
    return slot;
  }

  /** Starts the rest, one after each delay. It does not wait for one to get ready. */
  start(): void {
    if (this.#stopTimer || !this.size) return;
    this.#stopTimer = startTimer(this.size > 1 ? this.#delay : 0, () => {
      this.stop();
      this.start();
    });
    this.#queued()[0].start();
  }

  /** Starts no more members until `start` or `next` is called. */
  stop(): void {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
  }

  /** @internal Waits until each has been ready or was stopped, and rejects if one fails. */
  async untilReady(slots: Iterable<Slot>, signal?: AbortSignal): Promise<void> {
    const isUp = ({ state, error }: Slot): true | undefined => {
      if (error) throw error;
      return state === 'ready' || state === 'stopped' || undefined;
    };
    await Promise.all([...slots].map((slot) => this.#hub.until(() => isUp(slot), signal)));
  }

  #queued(): Slot[] {
    return [...this.#hub.slots.values()].filter(({ state }) => state === 'queued');
  }
}
