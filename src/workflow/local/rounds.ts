import { AsyncResource } from 'node:async_hooks';
import { setImmediate } from 'node:timers';
import { deferred, type Deferred } from '../../promise/deferred.js';

interface Phases {
  /** Decides and commits, after the queued changes. It says whether another round is needed. */
  commit(): Promise<boolean>;
  /** Called when nothing is queued. */
  onIdle(): void;
  onFailure(error: unknown): void;
}

interface Job {
  change(): unknown;
  readonly reply?: Deferred<unknown>;
}

/**
 * Makes all changes to the store one after another, in rounds. Those of a round share one write,
 * and no caller hears of a change before it is committed.
 */
export class Rounds {
  readonly #phases: Phases;
  /** Activities must not inherit the context of whoever began the round, such as a transaction. */
  readonly #scope = new AsyncResource('sundrykit.workflow');
  #jobs: Job[] = [];
  #isBusy = false;
  #needsRound = false;
  #stopped: { readonly error: unknown } | undefined;

  constructor(phases: Phases) {
    this.#phases = phases;
  }

  /** Queues a change whose outcome nobody waits for. */
  post(change: () => unknown): void {
    this.#queue({ change });
  }

  /** Queues a change, and gives its result once that is committed. */
  submit<T>(change: () => T): Promise<T> {
    const reply = deferred<unknown>();
    this.#queue({ change, reply });
    return reply.promise as Promise<T>;
  }

  /** Refuses the changes that are queued, and all later ones. */
  stop(error: unknown): void {
    this.#stopped ??= { error };
    for (const { reply } of this.#jobs.splice(0)) reply?.reject(error);
  }

  #queue(job: Job): void {
    if (this.#stopped) return job.reply?.reject(this.#stopped.error);
    this.#jobs.push(job);
    if (!this.#isBusy) this.#schedule();
  }

  /** Each round waits for the event loop, so that a busy workflow starves nothing. */
  #schedule(): void {
    this.#isBusy = true;
    this.#scope.runInAsyncScope(() => setImmediate(() => void this.#run()));
  }

  async #run(): Promise<void> {
    if (this.#stopped) return;
    if (!this.#jobs.length && !this.#needsRound) {
      this.#isBusy = false;
      return this.#phases.onIdle();
    }
    const jobs = this.#jobs;
    this.#jobs = [];
    try {
      const replies = jobs.map(({ change, reply }) => {
        try {
          const result = change();
          return () => reply?.resolve(result);
        } catch (error) {
          if (!reply) throw error;
          return () => reply.reject(error);
        }
      });
      this.#needsRound = await this.#phases.commit();
      for (const reply of replies) reply();
      // The callers that were answered get their say before the engine counts as idle.
      this.#schedule();
    } catch (error) {
      for (const { reply } of jobs) reply?.reject(error);
      this.stop(error);
      this.#phases.onFailure(error);
    }
  }
}
