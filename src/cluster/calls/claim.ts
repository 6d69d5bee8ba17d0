// A thread and its manager share one cell, which holds the id of the call that is on offer. Whoever
// clears it has the call: the thread to begin it, or the manager to give it to another.

export const newCell = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** Ids outgrow 32 bits, and 0 stands for no call. */
const markOf = (id: number): number => (id % 0x7fffffff) + 1;

export const putOnOffer = (cell: Int32Array, id: number): number =>
  Atomics.store(cell, 0, markOf(id));

export const claim = (cell: Int32Array, id: number): boolean =>
  Atomics.compareExchange(cell, 0, markOf(id), 0) === markOf(id);
