import { invalidArgument, showValue } from '../checks/check.js';
import { hashSeed, normalizeSeed } from './seed.js';
import type { Rng, RngState, Seed, TypedArray } from './types.js';

const TWO_32 = 0x100000000;

/** 27 bits of one draw and 26 of the next, over 2^53. */
const toFloat = (high: number, low: number): number =>
  ((high >>> 5) * (1 << 26) + (low >>> 6)) / TWO_32 / (1 << 21);

/** The generator's output for the second word of its state. */
export function scramble(word: number): number {
  const x = Math.imul(word, 5);
  return Math.imul((x << 7) | (x >>> 25), 9);
}

function badRange(action: string, kind: string, min: unknown, max: unknown): Error {
  return invalidArgument(action, `expected ${kind} in order`, [min, max].map(showValue).join());
}

/** xoshiro128** 1.1, by Blackman and Vigna. */
export class Xoshiro implements Rng {
  seed: string | number;
  // A typed array, because engines with 31-bit small integers would box plain fields.
  readonly words: Int32Array;

  constructor(seed: string | number, words = hashSeed(String(seed))) {
    this.seed = seed;
    this.words = words;
  }

  uint32(): number {
    const s = this.words;
    const a = s[0];
    const b = s[1];
    const c = s[2] ^ a;
    const d = s[3] ^ b;
    s[0] = a ^ d;
    s[1] = b ^ c;
    s[2] = c ^ (b << 9);
    s[3] = (d << 11) | (d >>> 21);
    return scramble(b) >>> 0;
  }

  float(min?: unknown, _max?: unknown, list?: unknown): number {
    // As a callback of `map`, it is given an item, an index and the list.
    if (typeof min === 'number' && !list)
      throw invalidArgument('rng.float', 'expected no range', min);
    return toFloat(this.uint32(), this.uint32());
  }

  int(min: number, max: number): number {
    if (!(Number.isSafeInteger(min) && Number.isSafeInteger(max) && min <= max)) {
      throw badRange('rng.int', 'safe integers', min, max);
    }
    const size = max - min + 1;
    if (size > TWO_32) return wideInt(this, min, max);
    // Lemire's method: the high word of draw × size, unless the low word shows a biased draw.
    for (;;) {
      const draw = this.uint32();
      const low = Math.imul(draw, size) >>> 0;
      if (low >= size || low >= TWO_32 % size) {
        // By halves of the draw, while integers can hold the parts.
        if (size < 0x8000)
          return min + (((draw >>> 16) * size + (((draw & 0xffff) * size) >>> 16)) >>> 16);
        // The product may be rounded, but by far less than the half that is added.
        return min + (((draw * size - low) / TWO_32 + 0.5) >>> 0);
      }
    }
  }

  bigint(min: bigint, max: bigint): bigint {
    if (!(typeof min === 'bigint' && typeof max === 'bigint' && min <= max)) {
      throw badRange('rng.bigint', 'bigints', min, max);
    }
    const bits = (max - min).toString(2).length;
    for (;;) {
      let draw = 0n;
      for (let i = 0; i < bits; i += 32) draw = (draw << 32n) | BigInt(this.uint32());
      draw = min + BigInt.asUintN(bits, draw);
      if (draw <= max) return draw;
    }
  }

  bytes(length: number): Uint8Array<ArrayBuffer> {
    if (!(Number.isSafeInteger(length) && length >= 0)) {
      throw invalidArgument('rng.bytes', 'expected a length', length);
    }
    return this.fill(new Uint8Array(length));
  }

  fill<T extends TypedArray>(array: T): T {
    if (!ArrayBuffer.isView(array))
      throw invalidArgument('rng.fill', 'expected a typed array', array);
    const type = array[Symbol.toStringTag];
    if (type === 'Float32Array') {
      // 24 bits, so that nothing rounds up to 1.
      for (let i = 0; i < array.length; i++) array[i] = (this.uint32() >>> 8) / (1 << 24);
    } else if (type === 'Float64Array') {
      fillFloats(this.words, array as Float64Array);
    } else {
      fillBits(this, new DataView(array.buffer, array.byteOffset, array.byteLength));
    }
    return array;
  }

  state(): RngState {
    return { version: 1, seed: this.seed, words: [...new Uint32Array(this.words)] };
  }

  fork(label: Seed): Rng {
    // JSON keeps the parts apart: fork('a').fork('b') is not fork('ab').
    const path = JSON.stringify([this.seed, normalizeSeed('rng.fork', label)].map(String));
    return new Xoshiro(new Uint32Array(hashSeed(path)).join('-'));
  }
}

/** The draws of `bigint`, done in doubles while they are exact. */
function wideInt(rng: Xoshiro, min: number, max: number): number {
  const span = max - min;
  if (!Number.isSafeInteger(span)) return Number(rng.bigint(BigInt(min), BigInt(max)));
  const mask = -1 >>> Math.clz32(span / TWO_32);
  for (;;) {
    const draw = (rng.uint32() & mask) * TWO_32 + rng.uint32();
    if (draw <= span) return min + draw;
  }
}

/** Writes the draws of `uint32`, low byte first, with the state kept in registers. */
function fillBits(rng: Xoshiro, view: DataView): void {
  const s = rng.words;
  const end = view.byteLength;
  let a = s[0];
  let b = s[1];
  let c = s[2];
  let d = s[3];
  let i = 0;
  for (; i < end - 3; i += 4) {
    view.setInt32(i, scramble(b), true);
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = (d << 11) | (d >>> 21);
  }
  s.set([a, b, c, d]);
  for (let word = i < end ? rng.uint32() : 0; i < end; word >>>= 8) view.setUint8(i++, word);
}

/** Writes the draws of `float`, each from two steps of the generator worked into one. */
function fillFloats(s: Int32Array, array: Float64Array): void {
  let a = s[0];
  let b = s[1];
  let c = s[2];
  let d = s[3];
  for (let i = 0; i < array.length; i++) {
    c ^= a;
    d ^= b;
    const nextB = b ^ c;
    array[i] = toFloat(scramble(b), scramble(nextB));
    a ^= d;
    c ^= (b << 9) ^ a;
    d = ((d << 11) | (d >>> 21)) ^ nextB;
    b = nextB ^ c;
    a ^= d;
    c ^= nextB << 9;
    d = (d << 11) | (d >>> 21);
  }
  s.set([a, b, c, d]);
}
