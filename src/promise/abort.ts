import { noop, type Awaitable } from './thenable.js';

interface Waits {
  readonly listeners: Set<() => void>;
  /** It needs neither `this` nor the event's target, which older workerd does not set. */
  readonly dispatch: () => void;
}

// All waits on a signal share one listener: Node warns at the eleventh, and adds each in linear time.
const waitsOf = /* @__PURE__ */ new WeakMap<AbortSignal, Waits>();

function newWaits(): Waits {
  const listeners = new Set<() => void>();
  return { listeners, dispatch: () => listeners.forEach((listener) => listener()) };
}

/**
 * Calls a listener when the signal aborts, or now if it has. Call the result on every way out, an
 * abort included. Each wait needs a listener function of its own, which must not throw.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  if (!signal || signal.aborted) return noop;
  if (!waitsOf.has(signal)) waitsOf.set(signal, newWaits());
  const { listeners, dispatch } = waitsOf.get(signal)!;
  signal.addEventListener('abort', dispatch);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (!listeners.size) signal.removeEventListener('abort', dispatch);
  };
}

/**
 * Settles as `work` does, unless the signal aborts first: then it calls `cancel` and rejects with
 * the reason. It leaves no listener, and a late rejection of `work` counts as handled.
 */
export function raceSignal<T>(
  work: Awaitable<T>,
  signal: AbortSignal | undefined,
  cancel?: () => void,
): Promise<T> {
  let unlisten: (() => void) | undefined;
  return new Promise<T>((resolve, reject) => {
    Promise.resolve(work).then(resolve, reject);
    unlisten = onAbort(signal, () => {
      cancel?.();
      reject(signal!.reason);
    });
  }).finally(unlisten);
}
