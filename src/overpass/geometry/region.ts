import type { Element, Lookup } from '../model/element.js';
import { boxAround, containsAll, cornersOf, overlaps, splitBox, wrapBox } from './box.js';
import type { Bounds, Position } from './box.js';
import { segmentsMeet, someSegment, surrounds } from './plane.js';
import { extentOf, linesOf, pathsOf } from './shape.js';
import { chordBetween, chordOf, cosine, EARTH_RADIUS, RADIANS, toVector } from './sphere.js';

/** A part of the map. */
export interface Region {
  /** Boxes that cover it. */
  readonly boxes: readonly Bounds[];
  /** Whether it is all of those boxes. */
  readonly isBox: boolean;
  /** Whether a line, or a lone position, has a point in it. */
  meets(line: readonly Position[]): boolean;
}

const holds = (box: Bounds, lon: number, lat: number): boolean =>
  lat >= box.south && lat <= box.north && lon >= box.west && lon <= box.east;

const crosses = (line: readonly Position[], ring: readonly Position[]): boolean =>
  someSegment(line, (a, b) => someSegment(ring, (c, d) => segmentsMeet(a, b, c, d)));

export function boxRegion(bounds: Bounds): Region {
  const boxes = splitBox(bounds);
  const meets = (line: readonly Position[]): boolean =>
    boxes.some(
      (box) => line.some(([lon, lat]) => holds(box, lon, lat)) || crosses(line, cornersOf(box)),
    );
  return { boxes, isBox: true, meets };
}

/** Each polygon is an outer ring and its holes. */
export function polygonRegion(polygons: readonly (readonly (readonly Position[])[])[]): Region {
  const closed = polygons.map((rings) => rings.map((ring) => [...ring, ring[0]]));
  const meets = (line: readonly Position[]): boolean =>
    closed.some(
      (rings) =>
        rings.filter((ring) => surrounds(ring, line[0])).length % 2 === 1 ||
        rings.some((ring) => crosses(line, ring)),
    );
  return { boxes: closed.map((rings) => boxAround(rings)!), isBox: false, meets };
}

function boxWithin(metres: number, line: readonly Position[]): Bounds {
  const box = boxAround([line])!;
  const width = (box.east - box.west) * RADIANS;
  const reach = metres / EARTH_RADIUS / RADIANS + 1e-7;
  // A great circle bulges towards the pole, by less than this.
  const rise = reach + (width * width) / 6 / RADIANS;
  const south = Math.max(box.south - rise, -90);
  const north = Math.min(box.north + rise, 90);
  const spread = width > Math.PI ? 360 : reach / cosine(Math.max(-south, north) * RADIANS);
  return wrapBox({ south, west: box.west - spread, north, east: box.east + spread });
}

/** All within some metres of a line, or of a lone position. */
export function aroundRegion(metres: number, centre: readonly Position[]): Region {
  const vectors = centre.map(toVector);
  const chord = chordOf(metres);
  const meets = (line: readonly Position[]): boolean =>
    someSegment(line.map(toVector), (a, b) =>
      someSegment(vectors, (c, d) => chordBetween(a, b, c, d) <= chord),
    );
  return { boxes: splitBox(boxWithin(metres, centre)), isBox: false, meets };
}

/** Whether an object's outline meets a region. Undefined if its missing parts might. */
export function locate(region: Region, element: Element, lookup: Lookup): boolean | undefined {
  const { lat, lon } = element;
  if (lat !== undefined) {
    const isNear = region.boxes.some((box) => holds(box, lon!, lat));
    return isNear && (region.isBox || region.meets([[lon!, lat]]));
  }
  const paths = pathsOf(element, lookup);
  const isWhole = !paths.some((path) => path.includes(null));
  const extent = extentOf(element, lookup);
  if (!extent || !region.boxes.some((box) => overlaps(box, extent))) {
    return isWhole || element.bounds ? false : undefined;
  }
  if (element.bounds && region.isBox && containsAll(region.boxes, [extent])) return true;
  return linesOf(paths).some(region.meets) || (isWhole ? false : undefined);
}

/** As `locate`, but an object with no known point is judged by its box, or else by its centre. */
export function isInRegion(region: Region, element: Element, lookup: Lookup): boolean {
  const located = locate(region, element, lookup);
  if (located !== undefined) return located;
  const extent = extentOf(element, lookup);
  if (!extent || linesOf(pathsOf(element, lookup)).length) return false;
  return region.boxes.some(
    (box) =>
      overlaps(box, extent) && (region.meets(cornersOf(extent)) || containsAll([extent], [box])),
  );
}
