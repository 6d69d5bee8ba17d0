import { checkFunction } from '../core/checks/check.js';

type Listener = (...args: never[]) => unknown;

/** Listeners by name. What one throws is an uncaught exception, and does not stop the others. */
export class Listeners {
  readonly #byName = new Map<string, Set<Listener>>();

  add(name: string, listener: Listener): () => void {
    checkFunction('on', { listener });
    this.#byName.set(name, (this.#byName.get(name) ?? new Set<Listener>()).add(listener));
    return () => this.remove(name, listener);
  }

  remove(name: string, listener: Listener): void {
    const listeners = this.#byName.get(name);
    if (listeners?.delete(listener) && !listeners.size) this.#byName.delete(name);
  }

  emit(name: string, ...args: unknown[]): void {
    for (const listener of [...(this.#byName.get(name) ?? [])]) {
      try {
        listener(...(args as never[]));
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
