// Makes polygons of a multipolygon's ways. Their order, direction and roles are often wrong in real
// data, so only their places count.
import { append } from '../../core/values/lists.js';
import { boxAround, contains, type Bounds, type Position } from './box.js';
import { isOnRing, samePlace, signedArea, surrounds } from './plane.js';

type Line = Position[];

const placeKey = ([lon, lat]: Position): string => `${lon} ${lat}`;

/** Cuts out the edges that two rings share, so that neighbouring holes, or parts, become one. */
function dropSharedEdges(lines: readonly Line[]): Line[] {
  const edgeKey = (a: Position, b: Position): string => [placeKey(a), placeKey(b)].sort().join();
  // A way that was drawn twice counts once, or it would cancel itself.
  const distinct = new Map<string, { line: Line; edges: string[] }>();
  for (const line of lines) {
    const edges = line.slice(1).map((end, i) => edgeKey(line[i], end));
    distinct.set([...edges].sort().join(), { line, edges });
  }
  const unpaired = new Set<string>();
  for (const { edges } of distinct.values()) {
    for (const key of edges) if (!unpaired.delete(key)) unpaired.add(key);
  }
  return [...distinct.values()].flatMap(({ line, edges }) => {
    const stretches: Line[] = [[line[0]]];
    edges.forEach((key, i) => {
      if (unpaired.delete(key)) stretches.at(-1)!.push(line[i + 1]);
      else stretches.push([line[i + 1]]);
    });
    return stretches.filter((stretch) => stretch.length > 1);
  });
}

/** Joins lines end to end. Undefined if any is left open. */
function joinRings(lines: readonly Line[]): Line[] | undefined {
  const unused = new Set(lines);
  const endingAt = new Map<string, Line[]>();
  for (const line of lines.filter((each) => !samePlace(each[0], each.at(-1)!))) {
    for (const key of [line[0], line.at(-1)!].map(placeKey)) {
      append(endingAt, key, line);
    }
  }

  const rings: Line[] = [];
  for (const first of unused) {
    const trail: Line = [];
    const visited = new Map<string, number>();
    let line: Line | undefined = first;
    do {
      unused.delete(line);
      const isForward: boolean = !trail.length || samePlace(line[0], trail.at(-1)!);
      for (const position of isForward ? line : [...line].reverse()) {
        const key = placeKey(position);
        const start = visited.get(key);
        if (start === undefined) {
          visited.set(key, trail.push(position) - 1);
          continue;
        }
        // Coming back to any place closes a ring, which parts rings that touch.
        const loop = trail.splice(start + 1);
        for (const each of loop) visited.delete(placeKey(each));
        if (loop.length > 1) rings.push([position, ...loop, position]);
      }
      if (trail.length === 1) break;
      line = endingAt.get(placeKey(trail.at(-1)!))?.find((each) => unused.has(each));
      if (!line) return undefined;
    } while (line);
  }
  return rings;
}

function isInside(inner: Line, outer: Line): boolean {
  const middles = (): Line =>
    inner.slice(1).map(([x, y], i) => [(x + inner[i][0]) / 2, (y + inner[i][1]) / 2]);
  const isClear = (point: Position): boolean => !isOnRing(outer, point);
  const witness = inner.find(isClear) ?? middles().find(isClear);
  return !!witness && surrounds(outer, witness);
}

/** Polygons wound as RFC 7946 asks. Undefined unless the lines close into rings with an area. */
export function assemblePolygons(lines: readonly Line[]): Line[][] | undefined {
  const rings = (joinRings(lines.length > 1 ? dropSharedEdges(lines) : lines) ?? [])
    .map((ring) => ({ ring, area: signedArea(ring) }))
    .filter(({ area }) => area)
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const polygons: Line[][] = [];
  const placed: { ring: Line; box: Bounds; polygon?: Line[] }[] = [];
  for (const { ring, area } of rings) {
    const box = boxAround([ring])!;
    // The smallest ring around this one. If that is a hole, this is an island.
    const around = placed.findLast((each) => contains(each.box, box) && isInside(ring, each.ring));
    const host = around?.polygon;
    if (area > 0 === !!host) ring.reverse();
    if (host) host.push(ring);
    else polygons.push([ring]);
    placed.push({ ring, box, polygon: host ? undefined : polygons.at(-1) });
  }
  return polygons.length ? polygons : undefined;
}
