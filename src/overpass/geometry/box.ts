/** A longitude and a latitude, in GeoJSON's order. */
export type Position = [longitude: number, latitude: number];

/** A box in degrees. One whose `west` is above its `east` spans the antimeridian. */
export interface Bounds {
  /** The lowest latitude. */
  readonly south: number;
  /** The longitude of the left edge. */
  readonly west: number;
  /** The highest latitude. */
  readonly north: number;
  /** The longitude of the right edge. */
  readonly east: number;
}

/** What is wrong with a box, if anything. */
export function faultOfBox({ south, west, north, east }: Bounds): string | undefined {
  if (![south, west, north, east].every(Number.isFinite)) return 'a box must have four numbers';
  if (south < -90 || north > 90) return 'latitudes must be from -90 to 90';
  if (Math.abs(west) > 180 || Math.abs(east) > 180) return 'longitudes must be from -180 to 180';
  return south > north ? 'south must not be above north' : undefined;
}

/** Brings longitudes beyond ±180, as a panned map gives, back into range. */
export function wrapBox(box: Bounds): Bounds {
  if (box.east - box.west >= 360) return { ...box, west: -180, east: 180 };
  const wrap = (lon: number): number =>
    Math.abs(lon) > 180 ? lon - 360 * Math.round(lon / 360) : lon;
  return { ...box, west: wrap(box.west), east: wrap(box.east) };
}

/** The box itself, or its halves on each side of the antimeridian. The functions below take these. */
export function splitBox(box: Bounds): Bounds[] {
  if (box.west <= box.east) return [box];
  return [
    { ...box, east: 180 },
    { ...box, west: -180 },
  ];
}

export const overlaps = (a: Bounds, b: Bounds): boolean =>
  a.west <= b.east && a.east >= b.west && a.south <= b.north && a.north >= b.south;

export const contains = (outer: Bounds, inner: Bounds): boolean =>
  outer.west <= inner.west &&
  outer.east >= inner.east &&
  outer.south <= inner.south &&
  outer.north >= inner.north;

/** Whether each of `inner` lies in one of `outer`. */
export const containsAll = (outer: readonly Bounds[], inner: readonly Bounds[]): boolean =>
  inner.every((box) => outer.some((each) => contains(each, box)));

/** Whether taking `hole` from `box` leaves less of it. */
export const cuts = (hole: Bounds, box: Bounds): boolean =>
  contains(hole, box) ||
  (box.west < hole.east &&
    box.east > hole.west &&
    box.south < hole.north &&
    box.north > hole.south);

/** Up to four strips that cover what is in `box` and not in `hole`. */
export function subtract(box: Bounds, hole: Bounds): Bounds[] {
  if (!cuts(hole, box)) return [box];
  const south = Math.max(box.south, hole.south);
  const north = Math.min(box.north, hole.north);
  const strips = [];
  if (box.south < south) strips.push({ ...box, north: south });
  if (box.north > north) strips.push({ ...box, south: north });
  if (box.west < hole.west) strips.push({ south, west: box.west, north, east: hole.west });
  if (box.east > hole.east) strips.push({ south, west: hole.east, north, east: box.east });
  return strips;
}

export function boxAround(lines: readonly (readonly Position[])[]): Bounds | undefined {
  let [south, west, north, east] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (const [lon, lat] of line) {
      south = Math.min(south, lat);
      west = Math.min(west, lon);
      north = Math.max(north, lat);
      east = Math.max(east, lon);
    }
  }
  return south <= north ? { south, west, north, east } : undefined;
}

/** As `boxAround`, but across the antimeridian if that takes less than half of the globe. */
export function narrowBoxAround(lines: readonly (readonly Position[])[]): Bounds | undefined {
  const box = boxAround(lines);
  if (!box || box.east - box.west <= 180) return box;
  let [west, east] = [180, -180];
  for (const [lon] of lines.flat()) {
    if (lon >= 0) west = Math.min(west, lon);
    else east = Math.max(east, lon);
  }
  const width = east + 360 - west;
  // With no width, it has corners at both edges of the map, and so spans the world.
  return width > 0 && width < 180 ? { ...box, west, east } : box;
}

export const cornersOf = ({ south, west, north, east }: Bounds): Position[] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];

export function centerOf({ south, west, north, east }: Bounds): Position {
  const lon = (west + east) / 2;
  return [west <= east ? lon : lon + (lon > 0 ? -180 : 180), (south + north) / 2];
}
