// Marsaglia and Tsang's ziggurat: 256 layers of equal area cover the density. A point drawn in a
// layer nearly always lies under the layer above, and is then accepted at once.
import { log } from '../../core/math/log.js';
import type { Rng } from '../../core/rng/types.js';
import { scramble } from '../../core/rng/xoshiro.js';

const NORMAL_TAIL = 3.654152885361009;
const EXPONENTIAL_TAIL = 7.69711747013105;

/** Each layer's width, and from index 257 the height of its floor. */
const normalLayers = /* @__PURE__ */ new Float64Array(514);
const exponentialLayers = /* @__PURE__ */ new Float64Array(514);

/** Stacks the layers on the lowest, which holds the tail. The top has width 0 and height 1. */
function stack(layers: Float64Array, area: number, height: number, inverse: typeof log): void {
  if (layers[0]) return;
  layers[0] = area / height;
  for (let i = 1; i < 256; i++) {
    layers[257 + i] = height;
    height += area / (layers[i] = inverse(height));
  }
  layers[513] = 1;
}

/** The logarithm of a random height within a layer. */
function logHeight(layers: Float64Array, layer: number, rng: Rng): number {
  const floor = layers[257 + layer];
  return log(floor + rng.float() * (layers[258 + layer] - floor));
}

/** A number in (-1, 1), never 0, from the top 24 bits of `word` and 28 bits of the next draw. */
function signedFraction(word: number, next: number): number {
  return ((word >> 8) + ((next >>> 4) + 0.5) / (1 << 28)) / (1 << 23);
}

/** Prepares {@link standardNormal}. */
export function stackNormalLayers(): void {
  stack(normalLayers, 0.004928673233974655, 0.0012602859304985975, (y) => Math.sqrt(-2 * log(y)));
}

/** A draw with mean 0 and deviation 1. Call {@link stackNormalLayers} first. */
export function standardNormal(rng: Rng): number {
  const word = rng.uint32() | 0;
  const layer = word & 255;
  const x = signedFraction(word, rng.uint32()) * normalLayers[layer];
  // The plus tells the engine that both branches give a double, so that it boxes neither.
  return Math.abs(x) < normalLayers[layer + 1] ? x : +normalEdge(rng, layer, x);
}

/**
 * Writes the draws of {@link standardNormal} from index `i`, with the generator in registers. It stops
 * before a rare case, and says where.
 */
export function fillNormals(
  s: Int32Array,
  array: Float64Array,
  i: number,
  mean: number,
  sd: number,
): number {
  let a = s[0];
  let b = s[1];
  let c = s[2];
  let d = s[3];
  for (; i < array.length; i++) {
    const word = scramble(b);
    const layer = word & 255;
    const nextB = a ^ b ^ c;
    const x = signedFraction(word, scramble(nextB)) * normalLayers[layer];
    if (Math.abs(x) >= normalLayers[layer + 1]) break;
    array[i] = mean + sd * x;
    c ^= a;
    d ^= b;
    a ^= d;
    c ^= (b << 9) ^ a;
    d = ((d << 11) | (d >>> 21)) ^ nextB;
    b = nextB ^ c;
    a ^= d;
    c ^= nextB << 9;
    d = (d << 11) | (d >>> 21);
  }
  s.set([a, b, c, d]);
  return i;
}

/** The rare cases, kept apart so that the common one is small enough to be inlined. */
function normalEdge(rng: Rng, layer: number, x: number): number {
  if (layer > 0)
    return logHeight(normalLayers, layer, rng) < -0.5 * x * x ? x : standardNormal(rng);
  for (;;) {
    const beyond = -log(1 - rng.float()) / NORMAL_TAIL;
    if (-2 * log(1 - rng.float()) > beyond * beyond) return Math.sign(x) * (NORMAL_TAIL + beyond);
  }
}

/** A draw with mean 1. It is never 0. */
export function standardExponential(rng: Rng): number {
  const layers = exponentialLayers;
  if (!layers[0]) stack(layers, 0.003949659822581557, 0.00045413435384149677, (y) => -log(y));
  const word = rng.uint32() | 0;
  const layer = word & 255;
  const x = Math.abs(signedFraction(word, rng.uint32())) * layers[layer];
  if (x < layers[layer + 1]) return x;
  if (layer === 0) return EXPONENTIAL_TAIL + standardExponential(rng);
  return logHeight(layers, layer, rng) < -x ? x : +standardExponential(rng);
}
