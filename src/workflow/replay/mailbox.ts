import { Queue } from '../../promise/queue.js';
import { checkLength, decodeValue, type ValueLimit } from '../values.js';

const CARRIED = 'sundrykit:1:continued:';

interface Waiter {
  readonly step: number;
  receive(value: unknown): void;
}

interface Carried {
  readonly input?: string;
  readonly signals: readonly { name: string; input?: string }[];
}

/** A run's signals: each goes to one call of `schedule.signal`, and is kept until there is one. */
export class Mailbox {
  readonly #unread = new Map<string, Queue<string | undefined>>();
  readonly #waiters = new Map<string, Waiter[]>();

  deliver(name: string, input: string | undefined): void {
    const waiter = this.#waiters.get(name)?.pop();
    if (waiter) return waiter.receive(decodeValue(input));
    if (!this.#unread.has(name)) this.#unread.set(name, new Queue());
    this.#unread.get(name)!.push(input);
  }

  /**
   * Waits for a signal, and gives the function that withdraws the wait. The waiters of the latest
   * step are served first, because an older one has most likely lost a race with a timer.
   */
  wait(name: string, waiter: Waiter): () => void {
    const unread = this.#unread.get(name);
    const waiters = this.#waiters.get(name) ?? [];
    if (unread?.size) {
      waiter.receive(decodeValue(unread.first));
      unread.remove();
    } else {
      waiters.splice(waiters.findLastIndex(({ step }) => step < waiter.step) + 1, 0, waiter);
      this.#waiters.set(name, waiters);
    }
    return () => {
      if (waiters.includes(waiter)) waiters.splice(waiters.indexOf(waiter), 1);
    };
  }

  /** The next run's input, with the unread signals in it, so that continuing as new loses none. */
  carryOver(input: string | undefined, limit: ValueLimit): string | undefined {
    const signals: Carried['signals'][number][] = [];
    for (const [name, queue] of this.#unread) {
      // Each goes round to the back, since SWF may refuse the decision and ask again.
      for (let left = queue.size; left > 0; left--) {
        signals.push({ name, input: queue.first });
        queue.push(queue.first);
        queue.remove();
      }
    }
    if (!signals.length) return input;
    const text = CARRIED + JSON.stringify({ input, signals });
    return checkLength('The input of continueAsNew with the unread signals', text, limit);
  }

  /** Takes in the signals of {@link carryOver}'s text, and gives the input proper. */
  takeOver(text: string | undefined): string | undefined {
    if (!text?.startsWith(CARRIED)) return text;
    const { input, signals } = JSON.parse(text.slice(CARRIED.length)) as Carried;
    for (const signal of signals) this.deliver(signal.name, signal.input);
    return input;
  }
}
