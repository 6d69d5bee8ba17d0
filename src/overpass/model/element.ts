// The record in which every reader and the cache hold an object. `OsmObject` is its public face.
import { invalidArgument } from '../../core/checks/check.js';
import type { Bounds, Position } from '../geometry/box.js';

/** The three kinds of OpenStreetMap object. */
export type OsmType = 'node' | 'way' | 'relation';

export const TYPES: readonly OsmType[] = ['node', 'way', 'relation'];

/** A way's positions, with null for each node whose place is unknown. */
export type Path = (Position | null)[];

export interface Reference {
  readonly type: OsmType;
  readonly id: number;
}

export interface Member extends Reference {
  readonly role: string;
  /** Its positions, where the source gave them inside the relation. */
  path?: Path;
}

export interface Element extends Reference {
  tags?: Record<string, string>;
  lat?: number;
  lon?: number;
  version?: number;
  /** Milliseconds since 1970. */
  time?: number;
  changeset?: number;
  uid?: number;
  user?: string;
  nodes?: number[];
  path?: Path;
  members?: Member[];
  bounds?: Bounds;
  center?: Position;
  deleted?: boolean;
}

/** Finds the other objects of a source. */
export type Lookup = (type: OsmType, id: number) => Element | undefined;

export const NO_TAGS: Readonly<Record<string, string>> = /* @__PURE__ */ Object.freeze({});

/** An element with room for a node's fields, so that millions of them share one compact shape. */
export function newElement(type: OsmType, id: number): Element {
  return {
    type,
    id,
    tags: undefined,
    lat: undefined,
    lon: undefined,
    version: undefined,
    time: undefined,
    changeset: undefined,
    uid: undefined,
    user: undefined,
  };
}

/** The later of two records of an object, completed by what only the earlier one has. */
export function mergeElements(earlier: Element, later: Element): Element {
  const known = Object.entries(later).filter(([, value]) => value !== undefined);
  return { ...earlier, ...Object.fromEntries(known) };
}

/** The short id, such as `n1`. */
export const keyOf = ({ type, id }: Reference): string => type[0] + id;

/** Reads `n1` or `node/1`. */
export function parseKey(action: string, key: string): Reference {
  const match = typeof key === 'string' && /^(n|w|r|node\/|way\/|relation\/)(-?\d+)$/i.exec(key);
  if (!match || !Number.isSafeInteger(+match[2])) {
    throw invalidArgument(action, 'an id must be like "n1", "w2" or "relation/3"', key);
  }
  return { type: TYPES['nwr'.indexOf(key[0].toLowerCase())], id: +match[2] };
}

/** The order of the Overpass engine: nodes, ways, relations, and each by id. */
export function compareReferences(a: Reference, b: Reference): number {
  return a.type === b.type ? a.id - b.id : TYPES.indexOf(a.type) - TYPES.indexOf(b.type);
}

/** The members of a relation, or the nodes of a way. */
export function membersOf({ nodes, members }: Element): readonly Member[] {
  return members ?? nodes?.map((id) => ({ type: 'node', id, role: '' })) ?? [];
}

export const formatTime = (time: number): string =>
  new Date(time).toISOString().replace('.000Z', 'Z');

/** The milliseconds of an ISO 8601 time, or NaN. One without a zone is in UTC. */
export function parseTime(text: string): number {
  if (!/^\d{4}-\d\d-\d\d/.test(text)) return NaN;
  return Date.parse(/[T ][\d:.]+$/.test(text) ? `${text}Z` : text);
}
