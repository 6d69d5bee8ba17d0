import { startTimer } from '../../promise/timer.js';

interface Alarm {
  readonly due: number;
  ring(): void;
}

/** The engine's time and its alarms, which ring in the order in which they are due. */
export class Clock {
  /** The latest first, so that the next is taken from the end. */
  readonly #alarms: Alarm[] = [];
  /** The time of a clock that skips. It stands still between alarms. */
  #skipped: number | undefined;
  #armed: { readonly alarm: Alarm; cancel(): void } | undefined;

  constructor(skipFrom: number | undefined) {
    this.#skipped = skipFrom;
  }

  get skips(): boolean {
    return this.#skipped !== undefined;
  }

  /** When the next alarm is due. */
  get next(): number {
    return this.#alarms.at(-1)?.due ?? Infinity;
  }

  now(): number {
    return this.#skipped ?? Date.now();
  }

  /** Sets an alarm, and gives the function that clears it. */
  at(due: number, ring: () => void): () => void {
    const alarm = { due, ring };
    this.#alarms.splice(this.#placeOf(due), 0, alarm);
    return () => {
      const index = this.#alarms.indexOf(alarm, this.#placeOf(due));
      if (index >= 0) this.#alarms.splice(index, 1);
    };
  }

  /** Moves a skipping clock forward, and rings what is due. */
  skipTo(time: number): void {
    if (this.skips) this.#skipped = Math.max(this.now(), time);
    while (this.next <= this.now()) this.#alarms.pop()!.ring();
  }

  /** Says whether the next alarm is waited for in real time. Call it after each change. */
  waitInRealTime(waits: boolean): void {
    const alarm = waits ? this.#alarms.at(-1) : undefined;
    if (alarm === this.#armed?.alarm) return;
    this.#armed?.cancel();
    this.#armed = alarm && {
      alarm,
      cancel: startTimer(Math.max(alarm.due - this.now(), 0), () => {
        this.#armed = undefined;
        this.skipTo(alarm.due);
        // A timeout can come a little before the time of day that it stands for.
        if (!this.skips) this.waitInRealTime(true);
      }),
    };
  }

  /** The index of the first alarm that is due at this time or sooner. */
  #placeOf(due: number): number {
    let [low, high] = [0, this.#alarms.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#alarms[middle].due > due) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
