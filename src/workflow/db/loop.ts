import { deferred } from '../../promise/deferred.js';
import { startTimer } from '../../promise/timer.js';

/** Repeats a turn of work whenever it is woken, or when the wait that the last turn gave is over. */
export class Loop {
  #alarm = deferred();
  #isStopped = false;
  #ended: Promise<void> | undefined;

  /** `turn` gives the milliseconds until the next. After one that throws, `onError` gives them. */
  constructor(
    private readonly turn: () => Promise<number>,
    private readonly onError: (error: unknown) => number,
  ) {}

  start(): void {
    this.#ended ??= this.#run();
  }

  /** Brings another turn, after the one that is under way. */
  wake(): void {
    this.#alarm.resolve();
  }

  /** Resolves once the turn that is under way has ended. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.wake();
    await this.#ended;
  }

  async #run(): Promise<void> {
    while (!this.#isStopped) {
      const alarm = (this.#alarm = deferred());
      const wait = await this.turn().catch(this.onError);
      if (wait <= 0) continue;
      const cancel = startTimer(wait, alarm.resolve);
      await alarm.promise;
      cancel();
    }
  }
}
