import { createRng } from './create.js';
import type { Rng } from './types.js';
import { Xoshiro } from './xoshiro.js';

/**
 * A generator with a fresh seed, unless one is given. workerd gives no entropy while a worker starts, which is when
 * programs make their samplers and clients, so there it takes its seed when it is first used.
 */
export function freshRng(seed?: string): Rng {
  try {
    return createRng(seed);
  } catch {
    let started: Rng | undefined;
    const start = (): Xoshiro => (started ??= createRng()) as Xoshiro;
    return Object.create(Xoshiro.prototype, {
      seed: { get: () => start().seed, set: (seed) => (started = createRng(seed)) },
      words: { get: () => start().words },
    }) as Rng;
  }
}
