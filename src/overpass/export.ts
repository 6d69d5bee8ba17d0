import { invalidArgument } from '../core/checks/check.js';
import { escapeAttribute, NOT_XML } from '../core/syntax/markup.js';
import { plainDecimal } from '../core/syntax/notation.js';
import { toJsonElement, type OsmJsonElement } from './files/json-element.js';
import type { OsmFeatureCollection } from './geometry/geojson.js';
import { compareReferences, keyOf, membersOf, type Element } from './model/element.js';
import { RECORD, type ElementView, type OsmObject } from './model/object.js';

/** Options for {@link toOsmXml} and {@link toOsmJson}. */
export interface OsmExportOptions {
  /** Whether to add the loaded nodes and members that the objects are made of. @defaultValue true */
  readonly members?: boolean;
}

/** A document in Overpass JSON. */
export interface OsmJson {
  /** The version of the OSM data model. */
  version: 0.6;
  /** The program that wrote it. */
  generator: string;
  /** The nodes, the ways and the relations, each by id. */
  elements: OsmJsonElement[];
}

function viewsOf(action: string, objects: Iterable<OsmObject>): ElementView[] {
  const rule = 'objects must be a list of OsmObjects, as toArray() gives';
  if (!objects?.[Symbol.iterator]) throw invalidArgument(action, rule, objects);
  return Array.from(objects as Iterable<ElementView>, (object) => {
    if (!object?.[RECORD]) throw invalidArgument(action, rule, object);
    return object;
  });
}

function gather(
  action: string,
  objects: Iterable<OsmObject>,
  { members = true }: OsmExportOptions,
): OsmJsonElement[] {
  const records = new Map(viewsOf(action, objects).map((object) => [object.id, object[RECORD]]));
  // The loop also visits what it adds.
  for (const { element, lookup } of members ? records.values() : []) {
    for (const member of membersOf(element)) {
      const found = !records.has(keyOf(member)) && lookup(member.type, member.id);
      if (found) records.set(keyOf(member), { element: found, lookup });
    }
  }
  const elements: Element[] = Array.from(records.values(), ({ element }) => element);
  return elements.sort(compareReferences).map(toJsonElement);
}

/** The lines of an XML element. */
function markup(
  name: string,
  fields: object | null | undefined,
  children: string[] = [],
): string[] {
  let start = `<${name}`;
  for (const [key, value] of Object.entries(fields ?? {})) {
    if (value === undefined) continue;
    const text = typeof value === 'number' ? plainDecimal(value) : value;
    if (NOT_XML.test(text))
      throw invalidArgument('toOsmXml', 'XML cannot hold control characters', text);
    start += ` ${key}="${escapeAttribute(text)}"`;
  }
  return children.length
    ? [`${start}>`, ...children.map((line) => `  ${line}`), `</${name}>`]
    : [`${start}/>`];
}

function elementMarkup(element: OsmJsonElement): string[] {
  const { type, tags = {}, nodes, geometry, members = [], bounds, center, ...fields } = element;
  const points = nodes?.map((ref, i) => ({ ref, ...geometry?.[i] })) ?? geometry ?? [];
  return markup(type, fields, [
    ...(bounds ? markup('bounds', bounds) : []),
    ...(center ? markup('center', center) : []),
    ...points.flatMap((point) => markup('nd', point)),
    ...members.flatMap(({ geometry = [], ...member }) =>
      markup(
        'member',
        member,
        geometry.flatMap((point) => markup('nd', point)),
      ),
    ),
    ...Object.entries(tags).flatMap(([k, v]) => markup('tag', { k, v })),
  ]);
}

/** Writes objects as an OSM XML document, which {@link loadOsm} reads back. */
export function toOsmXml(objects: Iterable<OsmObject>, options: OsmExportOptions = {}): string {
  const elements = gather('toOsmXml', objects, options).flatMap(elementMarkup);
  const lines = markup('osm', { version: '0.6', generator: 'sundrykit' }, elements);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join('\n')}\n`;
}

/** Gives objects as an Overpass JSON document, for `JSON.stringify`. */
export function toOsmJson(objects: Iterable<OsmObject>, options: OsmExportOptions = {}): OsmJson {
  return { version: 0.6, generator: 'sundrykit', elements: gather('toOsmJson', objects, options) };
}

/** Gives objects as an RFC 7946 feature collection. */
export function toFeatureCollection(objects: Iterable<OsmObject>): OsmFeatureCollection {
  const features = viewsOf('toFeatureCollection', objects).map((object) => object.toGeoJSON());
  return { type: 'FeatureCollection', features };
}
