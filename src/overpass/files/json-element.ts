// An object as Overpass JSON has it, read and written.
import { isRecord, setOwn } from '../../core/values/record.js';
import type { Position } from '../geometry/box.js';
import {
  newElement,
  type Element,
  type Member,
  type OsmType,
  type Path,
} from '../model/element.js';
import { metaOf, type OsmMeta } from '../model/object.js';
import type { FieldReader, Fields } from './sink.js';

/** A place in Overpass JSON. */
export interface OsmJsonPlace {
  /** The latitude. */
  lat: number;
  /** The longitude. */
  lon: number;
}

/** An object in Overpass JSON. */
export interface OsmJsonElement extends OsmMeta, Partial<OsmJsonPlace> {
  /** The kind of object. */
  type: OsmType;
  /** Its number. */
  id: number;
  /** Its tags, if it has any. */
  tags?: Record<string, string>;
  /** The nodes of a way. */
  nodes?: number[];
  /** The places of those nodes, with null for an unknown one. */
  geometry?: (OsmJsonPlace | null)[];
  /** The members of a relation. */
  members?: (Partial<OsmJsonPlace> & {
    type: OsmType;
    ref: number;
    role: string;
    geometry?: (OsmJsonPlace | null)[];
  })[];
  /** The bounding box, if the source gave one. */
  bounds?: { minlat: number; minlon: number; maxlat: number; maxlon: number };
  /** The centre, if the source gave one. */
  center?: OsmJsonPlace;
}

function listOf(read: FieldReader, name: string, value: unknown): unknown[] {
  return Array.isArray(value) ? value : read.fail(`${name} must be a list`);
}

function fieldsOf(read: FieldReader, name: string, value: unknown): Fields {
  return isRecord(value) ? value : read.fail(`${name} must be an object`);
}

function readPath(read: FieldReader, value: unknown): Path {
  return listOf(read, 'geometry', value).map(
    (place) => read.position(fieldsOf(read, 'a place', place ?? {})) ?? null,
  );
}

function readMember(read: FieldReader, value: unknown): Member {
  const fields = fieldsOf(read, 'a member', value);
  // osmtogeojson puts this prefix into the data that it is given, and people then save that data.
  const ref = typeof fields.ref === 'string' ? fields.ref.replace(/^_fullGeom/, '') : fields.ref;
  const [type, id] = [read.type(fields.type), read.integer('ref', ref)];
  const member: Member = { type, id, role: read.text(`${fields.role ?? ''}`) };
  const position = read.position(fields);
  if (position) member.path = [position];
  else if (fields.geometry) member.path = readPath(read, fields.geometry);
  return member;
}

export function fromJsonElement(read: FieldReader, value: unknown): Element {
  const fields = fieldsOf(read, 'an element', value);
  const { tags, nodes, geometry, members, bounds, center } = fields;
  const element = read.fill(
    newElement(read.type(fields.type), read.integer('id', fields.id)),
    fields,
  );
  for (const [key, text] of tags ? Object.entries(fieldsOf(read, 'tags', tags)) : []) {
    if (typeof text === 'object') read.fail(`the tag "${key}" must be text`);
    setOwn((element.tags ??= {}), key, read.text(`${text}`));
  }
  if (element.type === 'way') {
    if (nodes) element.nodes = listOf(read, 'nodes', nodes).map((id) => read.integer('a node', id));
    if (geometry) element.path = readPath(read, geometry);
  } else if (element.type === 'relation' && members) {
    element.members = listOf(read, 'members', members).map((member) => readMember(read, member));
  }
  if (bounds) element.bounds = read.bounds(fieldsOf(read, 'bounds', bounds));
  if (center) element.center = read.position(fieldsOf(read, 'center', center));
  return element;
}

const toPlace = ([lon, lat]: Position): OsmJsonPlace => ({ lat, lon });
const toPlaces = (path: Path): (OsmJsonPlace | null)[] => path.map((each) => each && toPlace(each));

export function toJsonElement(element: Element): OsmJsonElement {
  const { type, id, lat, lon, tags, nodes, path, members, bounds, center } = element;
  const json: OsmJsonElement = {
    type,
    id,
    ...(lat !== undefined && { lat, lon }),
    ...metaOf(element),
  };
  if (bounds) {
    json.bounds = {
      minlat: bounds.south,
      minlon: bounds.west,
      maxlat: bounds.north,
      maxlon: bounds.east,
    };
  }
  if (center) json.center = toPlace(center);
  if (nodes) json.nodes = [...nodes];
  if (path) json.geometry = toPlaces(path);
  if (members) {
    json.members = members.map(({ type, id, role, path }) => ({
      type,
      ref: id,
      role,
      ...(type === 'node' ? path?.[0] && toPlace(path[0]) : path && { geometry: toPlaces(path) }),
    }));
  }
  if (tags) json.tags = { ...tags };
  return json;
}
