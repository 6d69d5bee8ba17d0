import { randomBytes, randomInt } from 'node:crypto';
import type { Rng } from '../../core/rng/types.js';

/** The draws that the planner makes, from the secure source: no past transfer tells of the next. */
export const secureRng = {
  uint32: () => randomBytes(4).readUInt32BE(),
  float: () => Number(randomBytes(8).readBigUInt64BE() >> 11n) / 0x20000000000000,
  int: (min, max) => randomInt(min, max + 1),
} satisfies Partial<Rng> as Rng;
