// An object's outline, as the Overpass engine sees it: its own points and lines, and those of its
// direct members.
import type { Element, Lookup, Member, Path } from '../model/element.js';
import { boxAround, narrowBoxAround, type Bounds, type Position } from './box.js';

function placeOf(node: Element | undefined): Position | null {
  return node?.lat === undefined ? null : [node.lon!, node.lat];
}

/** The positions of a node or a way. */
export function pathOf(element: Element | undefined, lookup: Lookup): Path {
  if (element?.type !== 'way') return [placeOf(element)];
  const { path, nodes } = element;
  return nodes?.map((id, i) => path?.[i] ?? placeOf(lookup('node', id))) ?? path ?? [null];
}

export function memberPath({ type, id, path }: Member, lookup: Lookup): Path {
  if (path && !path.includes(null)) return path;
  const own = pathOf(lookup(type, id), lookup);
  return path && own.includes(null) ? path : own;
}

export function pathsOf(element: Element, lookup: Lookup): Path[] {
  if (element.type !== 'relation') return [pathOf(element, lookup)];
  const drawn = element.members?.filter(({ type }) => type !== 'relation');
  return drawn?.map((member) => memberPath(member, lookup)) ?? [[null]];
}

/** The unbroken stretches of some paths. No line is drawn across a missing node. */
export function linesOf(paths: readonly Path[]): Position[][] {
  const lines: Position[][] = [];
  for (const path of paths) {
    let line: Position[] | undefined;
    for (const position of path) {
      if (!position) line = undefined;
      else if (line) line.push(position);
      else lines.push((line = [position]));
    }
  }
  return lines;
}

export function boundsOf(element: Element, lookup: Lookup): Bounds | undefined {
  const { lat, lon, bounds } = element;
  if (lat !== undefined) return { south: lat, west: lon!, north: lat, east: lon! };
  return bounds ?? narrowBoxAround(linesOf(pathsOf(element, lookup)));
}

/** The box under which an object is indexed. That of an object with only a centre is a point. */
export function extentOf(element: Element, lookup: Lookup): Bounds | undefined {
  const bounds = boundsOf(element, lookup) ?? (element.center && boxAround([[element.center]]));
  return bounds && bounds.west > bounds.east ? { ...bounds, west: -180, east: 180 } : bounds;
}
