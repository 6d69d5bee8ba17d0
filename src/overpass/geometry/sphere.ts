// Distances on the Overpass engine's sphere. Sines come from series, so every engine gives the same
// bits, and an object on the edge of a circle is in or out everywhere alike.
import type { Position } from './box.js';

/** The engine takes a quarter of a meridian to be 10,000 km. */
export const EARTH_RADIUS = 2e7 / Math.PI;
export const RADIANS = Math.PI / 180;

export type Vector = readonly [number, number, number];

/** The sine of an angle from -3π/2 to 3π/2. */
function sine(angle: number): number {
  const x = Math.abs(angle) > Math.PI / 2 ? Math.sign(angle) * Math.PI - angle : angle;
  let sum = 1;
  for (let n = 22; n > 0; n -= 2) sum = 1 - (sum * x * x) / (n * (n + 1));
  return x * sum;
}

export const cosine = (angle: number): number => sine(Math.PI / 2 - Math.abs(angle));

/** The straight distance through the unit sphere that spans some metres on the ground. */
export const chordOf = (metres: number): number =>
  2 * sine(Math.min(metres / EARTH_RADIUS, Math.PI) / 2);

function angleOf(chord: number): number {
  // Halving the arc keeps the series of the arcsine short.
  if (chord > 0.02) {
    return 2 * angleOf(chord / Math.sqrt(2 + Math.sqrt(Math.max(4 - chord * chord, 0))));
  }
  const square = (chord * chord) / 4;
  return chord * (1 + square * (1 / 6 + square * (3 / 40 + (square * 15) / 336)));
}

export function toVector([lon, lat]: Position): Vector {
  const ring = cosine(lat * RADIANS);
  return [ring * cosine(lon * RADIANS), ring * sine(lon * RADIANS), sine(lat * RADIANS)];
}

const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const size = (a: Vector): number => Math.sqrt(dot(a, a));
const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
/** The normal of an arc's plane. Subtracting first keeps the digits of a short arc. */
const normalOf = (a: Vector, b: Vector): Vector => cross(a, minus(b, a));

/** The length of a line in metres. */
export function lengthOf(line: readonly Position[]): number {
  const vectors = line.map(toVector);
  let angle = 0;
  for (let i = 1; i < line.length; i++) angle += angleOf(size(minus(vectors[i], vectors[i - 1])));
  return angle * EARTH_RADIUS;
}

function chordToArc(point: Vector, a: Vector, b: Vector): number {
  const normal = normalOf(a, b);
  const isAbreast = dot(normalOf(a, point), normal) > 0 && dot(normalOf(point, b), normal) > 0;
  if (!isAbreast) return Math.min(size(minus(point, a)), size(minus(point, b)));
  const height = Math.abs(dot(minus(point, a), normal)) / size(normal);
  return height * Math.sqrt(2 / (1 + Math.sqrt(Math.max(1 - height * height, 0))));
}

function arcsCross(a: Vector, b: Vector, c: Vector, d: Vector): boolean {
  const [ab, cd] = [normalOf(a, b), normalOf(c, d)];
  const side = dot(ab, minus(d, a));
  return (
    side * dot(ab, minus(c, a)) < 0 &&
    side * dot(cd, minus(a, c)) > 0 &&
    side * dot(cd, minus(b, c)) < 0
  );
}

/** The shortest chord between the arcs ab and cd. */
export function chordBetween(a: Vector, b: Vector, c: Vector, d: Vector): number {
  if (a === b) return chordToArc(a, c, d);
  if (c === d) return chordToArc(c, a, b);
  if (arcsCross(a, b, c, d)) return 0;
  return Math.min(
    chordToArc(a, c, d),
    chordToArc(b, c, d),
    chordToArc(c, a, b),
    chordToArc(d, a, b),
  );
}
