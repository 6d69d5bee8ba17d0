import { Queue } from '../../promise/queue.js';
import { decodeValue, type ValueLimit } from '../values.js';

const CARRIED = 'sundrykit:1:continued:';

interface Waiter {
  readonly names: readonly string[];
  readonly step: number;
  receive(name: string, value: unknown): void;
}

interface Signal {
  readonly name: string;
  readonly input?: string;
}

interface Unread extends Signal {
  readonly arrival: number;
}

/** A run's input with signals in it, which are in its mailbox from the start. */
export const withSignals = (input: string | undefined, signals: readonly Signal[]): string =>
  CARRIED + JSON.stringify({ input, signals });

/** Takes {@link withSignals}' text apart. Any other input has no signals. */
export function splitInput(text: string | undefined): { input?: string; signals: Signal[] } {
  return text?.startsWith(CARRIED)
    ? JSON.parse(text.slice(CARRIED.length))
    : { input: text, signals: [] };
}

/** A run's signals: each goes to one call that waits for it, and is kept until there is one. */
export class Mailbox {
  /** Set once the workflow has asked to continue as new. What comes then is for the next run. */
  isSealed = false;
  readonly #unread = new Map<string, Queue<Unread>>();
  readonly #waiters = new Map<string, Waiter[]>();
  #arrivals = 0;

  deliver(name: string, input: string | undefined): void {
    const waiter = this.isSealed ? undefined : this.#waiters.get(name)?.at(-1);
    if (waiter) {
      this.withdraw(waiter);
      return waiter.receive(name, decodeValue(input));
    }
    if (!this.#unread.has(name)) this.#unread.set(name, new Queue());
    this.#unread.get(name)!.push({ name, input, arrival: this.#arrivals++ });
  }

  /**
   * Hands over the oldest signal with one of the waiter's names, or else the next to come. The waiters
   * of the latest step are served first, because an older one has most likely lost a race with a timer.
   */
  wait(waiter: Waiter): void {
    const oldest = this.isSealed ? undefined : this.#oldest(waiter.names);
    if (oldest) {
      this.#unread.get(oldest.name)!.remove();
      return waiter.receive(oldest.name, decodeValue(oldest.input));
    }
    for (const name of waiter.names) {
      const waiters = this.#waiters.get(name) ?? [];
      waiters.splice(waiters.findLastIndex(({ step }) => step < waiter.step) + 1, 0, waiter);
      this.#waiters.set(name, waiters);
    }
  }

  withdraw(waiter: Waiter): void {
    for (const name of waiter.names) {
      const waiters = this.#waiters.get(name) ?? [];
      const index = waiters.lastIndexOf(waiter);
      if (index >= 0) waiters.splice(index, 1);
    }
  }

  /** Keeps the unread signals for a new call of the workflow, and forgets the old one's waiters. */
  reopen(): void {
    this.#waiters.clear();
    this.isSealed = false;
  }

  /** The next run's input, with the unread signals in it, so that continuing as new loses none. */
  carryOver(input: string | undefined): string | undefined {
    const signals = this.#allUnread();
    return signals.length ? withSignals(input, signals) : input;
  }

  /** Whether {@link carryOver}'s text is within a limit. */
  fits(input: string | undefined, limit: ValueLimit): boolean {
    // First by their sum, since the text might be too long to make.
    const least = this.#allUnread().reduce((sum, signal) => sum + (signal.input?.length ?? 0), 0);
    return least <= limit.length && (this.carryOver(input)?.length ?? 0) <= limit.length;
  }

  /** Takes in the signals of {@link carryOver}'s text, and gives the input proper. */
  takeOver(text: string | undefined): string | undefined {
    const { input, signals } = splitInput(text);
    for (const signal of signals) this.deliver(signal.name, signal.input);
    return input;
  }

  #oldest(names: readonly string[]): Unread | undefined {
    let oldest: Unread | undefined;
    for (const name of names) {
      const first = this.#unread.get(name)?.first;
      if (first && first.arrival < (oldest?.arrival ?? Infinity)) oldest = first;
    }
    return oldest;
  }

  #allUnread(): Signal[] {
    const all: Unread[] = [];
    for (const queue of this.#unread.values()) {
      // Each goes round to the back, since SWF may refuse the decision and ask again.
      for (let left = queue.size; left > 0; left--) {
        all.push(queue.first!);
        queue.push(queue.first!);
        queue.remove();
      }
    }
    return all.sort((a, b) => a.arrival - b.arrival).map(({ name, input }) => ({ name, input }));
  }
}
