import { sharedState } from '../../core/host/runtime.js';
import { raceSignal } from '../../promise/abort.js';
import { deferred } from '../../promise/deferred.js';
import { sleep } from '../../promise/sleep.js';

interface Ticket {
  readonly priority: number;
  readonly signal?: AbortSignal;
}

interface Waiter {
  readonly priority: number;
  readonly start: () => Promise<void>;
}

/** Gives one job at a time the use of a server, the lowest priority first. */
export class Line {
  readonly #waiting = new Set<Waiter>();
  #isBusy = false;
  #notBefore = 0;
  #cancelPause: AbortController | undefined;

  /** Keeps every job from starting for a while, even if the one that was told to wait is dropped. */
  pause(ms: number): void {
    this.#notBefore = Math.max(this.#notBefore, performance.now() + ms);
  }

  /** Runs a job in its turn. If `instead` settles before that, it is the result and the job is dropped. */
  async run<T>(
    job: () => Promise<T>,
    { priority, signal }: Ticket,
    instead?: Promise<T>,
  ): Promise<T> {
    const [turn, finished] = [deferred(), deferred()];
    const waiter = { priority, start: () => (turn.resolve(), finished.promise) };
    this.#waiting.add(waiter);
    void this.#serve();
    try {
      const early = instead ? [instead.then((value) => ({ value }))] : [];
      const skipped = await raceSignal(Promise.race([turn.promise, ...early]), signal);
      return skipped ? skipped.value : await job();
    } finally {
      this.#waiting.delete(waiter);
      // A timer for no one would keep the process alive.
      if (!this.#waiting.size) this.#cancelPause?.abort();
      finished.resolve();
    }
  }

  async #serve(): Promise<void> {
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.#waiting.size) {
      // Even a wait of zero lets the calls of one turn arrive, to be ranked and batched.
      this.#cancelPause = new AbortController();
      await sleep(Math.max(this.#notBefore - performance.now(), 0), this.#cancelPause.signal).catch(
        () => {},
      );
      if (performance.now() < this.#notBefore) continue;
      let next: Waiter | undefined;
      for (const waiter of this.#waiting)
        if (!next || waiter.priority < next.priority) next = waiter;
      await next?.start();
    }
    this.#isBusy = false;
  }
}

/** Servers count by address, so all the clients of one URL in a process stand in one line. */
export function lineFor(url: string): Line {
  const lines = sharedState('overpassLines', () => new Map<string, Line>());
  if (!lines.has(url)) lines.set(url, new Line());
  return lines.get(url)!;
}
