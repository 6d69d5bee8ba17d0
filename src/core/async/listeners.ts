import { checkFunction } from '../checks/check.js';

type Listener<Args extends unknown[]> = (...args: Args) => unknown;

/** The listeners of one event. Each hears of it, whatever the others do. */
export class ListenerSet<Args extends unknown[] = []> {
  /** With whether each is for one event only. */
  readonly #listeners = new Map<Listener<Args>, boolean>();

  get size(): number {
    return this.#listeners.size;
  }

  /** Returns the function that removes the listener. */
  add(listener: Listener<Args>, { action = 'on', once = false } = {}): () => void {
    checkFunction(action, { listener });
    this.#listeners.set(listener, once);
    return () => void this.delete(listener);
  }

  has(listener: Listener<Args>): boolean {
    return this.#listeners.has(listener);
  }

  delete(listener: Listener<Args>): boolean {
    return this.#listeners.delete(listener);
  }

  clear(): void {
    this.#listeners.clear();
  }

  /** For an event from outside, which has no caller: what a listener throws is an uncaught error. */
  emit(...args: Args): void {
    this.#callAll(args).forEach(throwApart);
  }

  /** Like `emit`, but once the present work is done. It goes to those who listen now. */
  emitLater(...args: Args): void {
    for (const listener of this.#takeAudience()) queueMicrotask(() => listener(...args));
  }

  /** For an event that a call causes: the first error of a listener is thrown to that caller. */
  emitOrThrow(...args: Args): void {
    const errors = this.#callAll(args);
    errors.slice(1).forEach(throwApart);
    if (errors.length > 0) throw errors[0];
  }

  #takeAudience(): Listener<Args>[] {
    const audience = [...this.#listeners.keys()];
    for (const [listener, once] of this.#listeners) if (once) this.delete(listener);
    return audience;
  }

  #callAll(args: Args): unknown[] {
    const errors = [];
    for (const listener of this.#takeAudience()) {
      try {
        listener(...args);
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }
}

function throwApart(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

/** A {@link ListenerSet} for each name. It keeps nothing for a name that nobody listens to. */
export class NamedListeners {
  readonly #byName = new Map<string, ListenerSet<never[]>>();

  add(name: string, listener: Listener<never[]>): () => void {
    const listeners = this.#byName.get(name) ?? new ListenerSet();
    listeners.add(listener);
    this.#byName.set(name, listeners);
    return () => this.remove(name, listener);
  }

  remove(name: string, listener: Listener<never[]>): void {
    const listeners = this.#byName.get(name);
    if (listeners?.delete(listener) && listeners.size === 0) this.#byName.delete(name);
  }

  emit(name: string, ...args: unknown[]): void {
    this.#byName.get(name)?.emit(...(args as never[]));
  }
}
