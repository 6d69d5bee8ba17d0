/** `setTimeout` fires at once for anything longer. */
const LONGEST_TIMER = 0x7fffffff;

/** Calls back after any number of milliseconds, or never for `Infinity`. Returns a canceller. */
export function startTimer(ms: number, callback: () => void): () => void {
  let handle: ReturnType<typeof setTimeout> | undefined;
  const arm = (left: number): void => {
    handle =
      left > LONGEST_TIMER
        ? setTimeout(arm, LONGEST_TIMER, left - LONGEST_TIMER)
        : setTimeout(callback, left);
  };
  if (ms < Infinity) arm(ms);
  return () => clearTimeout(handle);
}

/** Gives the event loop a turn, on any engine. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
}
