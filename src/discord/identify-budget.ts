import type { Log } from '../cluster/logging.js';
import { raceSignal } from '../promise/abort.js';
import { sleep } from '../promise/sleep.js';
import type { GatewayInfo } from './gateway-info.js';

/** Other hosts spend the same budget, so a figure is trusted only this long. */
const MAX_AGE = 60_000;

export interface BudgetOptions {
  readonly reserve: number;
  /** The least milliseconds between two readings. */
  readonly interval: number;
  readonly read: () => Promise<GatewayInfo>;
  readonly log: Log;
}

/** The day's identifies. Using the last would end every session and reset the token. */
export class IdentifyBudget {
  readonly #options: BudgetOptions;
  #remaining = Infinity;
  #claimed = 0;
  #spent = 0;
  #resetAt = Infinity;
  #readAt = performance.now();
  #reading: Promise<void> | undefined;

  constructor(info: GatewayInfo, options: BudgetOptions) {
    this.#options = options;
    this.#learn(info, 0);
  }

  /** Waits until an identify can be afforded. Say afterwards whether it was used. */
  async claim(shardId: number, signal: AbortSignal): Promise<(wasUsed: boolean) => void> {
    const { reserve, log } = this.#options;
    for (let hasWarned = false; ; hasWarned = true) {
      if (this.#freshFor() <= 0) await raceSignal((this.#reading ??= this.#refresh()), signal);
      if (this.#remaining - this.#claimed > reserve) break;
      const resetAfter = Math.max(0, Math.ceil(this.#resetAt - performance.now()));
      if (!hasWarned) log('warn', 'the daily identifies are used up', { shardId, resetAfter });
      await sleep(Math.max(this.#freshFor(), 1), signal);
    }
    this.#claimed++;
    return (wasUsed) => {
      this.#claimed--;
      this.#remaining -= Number(wasUsed);
      this.#spent += Number(wasUsed);
    };
  }

  #freshFor(): number {
    const dueAt = Math.min(this.#resetAt, this.#readAt + MAX_AGE);
    return Math.max(dueAt, this.#readAt + this.#options.interval) - performance.now();
  }

  async #refresh(): Promise<void> {
    const spentBefore = this.#spent;
    try {
      this.#learn(await this.#options.read(), this.#spent - spentBefore);
    } catch (err) {
      this.#options.log('warn', 'the identify budget could not be read', { err });
    }
    this.#readAt = performance.now();
    this.#reading = undefined;
  }

  #learn({ remaining, resetAfter }: GatewayInfo, spentMeanwhile: number): void {
    this.#remaining = remaining - spentMeanwhile;
    this.#resetAt = performance.now() + resetAfter;
  }
}
