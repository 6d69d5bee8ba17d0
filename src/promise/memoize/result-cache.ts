import { Queue } from '../queue.js';

interface Kept {
  readonly result: unknown;
  readonly expiry: number;
  place: ReturnType<Queue<unknown>['push']>;
}

/** Results by key. It holds no timer: those that have expired go as new ones come. */
export class ResultCache {
  readonly #kept = new Map<unknown, Kept>();
  readonly #ttl: number;
  readonly #maxSize: number;
  /** The keys, from the least recently used. */
  #byUse = new Queue<unknown>();
  #nextSweep = 0;

  constructor(ttl: number, maxSize: number) {
    this.#ttl = ttl;
    this.#maxSize = maxSize;
  }

  get(key: unknown): Kept | undefined {
    const kept = this.#kept.get(key);
    if (!kept) return undefined;
    if (kept.expiry < Infinity && kept.expiry <= performance.now()) return void this.delete(key);
    this.#byUse.remove(kept.place);
    kept.place = this.#byUse.push(key);
    return kept;
  }

  set(key: unknown, result: unknown): void {
    if (this.#ttl === 0) return;
    const now = performance.now();
    if (now >= this.#nextSweep) this.#sweep(now);
    this.delete(key);
    this.#kept.set(key, { result, expiry: now + this.#ttl, place: this.#byUse.push(key) });
    if (this.#kept.size > this.#maxSize) this.delete(this.#byUse.first);
  }

  delete(key: unknown): boolean {
    const kept = this.#kept.get(key);
    if (kept) this.#byUse.remove(kept.place);
    return this.#kept.delete(key);
  }

  clear(): void {
    this.#kept.clear();
    this.#byUse = new Queue();
  }

  #sweep(now: number): void {
    this.#nextSweep = now + this.#ttl;
    for (const [key, { expiry }] of this.#kept) if (expiry <= now) this.delete(key);
  }
}
