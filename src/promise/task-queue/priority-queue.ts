/** What a {@link PriorityQueue} holds. It keeps `order` and `index` itself. */
export interface Ranked {
  readonly priority: number;
  order: number;
  index: number;
}

const goesBefore = (a: Ranked, b: Ranked): boolean =>
  a.priority === b.priority ? a.order < b.order : a.priority > b.priority;

/** A binary heap: the highest priority first, and of equal ones the earliest. Any entry can leave. */
export class PriorityQueue<Entry extends Ranked> {
  readonly #heap: Entry[] = [];
  #added = 0;

  get size(): number {
    return this.#heap.length;
  }

  get first(): Entry | undefined {
    return this.#heap[0];
  }

  /** `order` places it among entries of equal priority. By default it goes after them. */
  push(entry: Entry, order = this.#added++): void {
    entry.order = order;
    this.#rise(entry, this.#heap.push(entry) - 1);
  }

  /** The entry must be in the queue. */
  remove(entry: Entry): void {
    const heap = this.#heap;
    const last = heap.pop()!;
    if (last === entry) return;
    // The gap sinks to the bottom, which is where the last entry most likely belongs.
    let gap = entry.index;
    for (let child = 2 * gap + 1; child < heap.length; child = 2 * gap + 1) {
      if (child + 1 < heap.length && goesBefore(heap[child + 1], heap[child])) child++;
      this.#put(heap[child], gap);
      gap = child;
    }
    this.#rise(last, gap);
  }

  #rise(entry: Entry, from: number): void {
    let index = from;
    for (let parent; index > 0; index = parent) {
      parent = (index - 1) >> 1;
      if (!goesBefore(entry, this.#heap[parent])) break;
      this.#put(this.#heap[parent], index);
    }
    this.#put(entry, index);
  }

  #put(entry: Entry, index: number): void {
    this.#heap[index] = entry;
    entry.index = index;
  }
}
