import { invalidArgument } from '../../core/checks/check.js';
import { isRecord } from '../../core/values/record.js';
import { toFeatureCollection } from '../export.js';
import { fromJsonElement, type OsmJsonElement } from '../files/json-element.js';
import { FieldReader, invalidOsm } from '../files/sink.js';
import { Table } from '../files/table.js';
import type { OsmFeatureCollection } from '../geometry/geojson.js';
import { TYPES, type OsmType } from '../model/element.js';
import type { OsmObject } from '../model/object.js';
import { indexParents } from '../model/parents.js';
import { ALL } from '../model/properties.js';
import { view } from '../source.js';

/** An element that is no object of the map: an area, a count, or what `make` or `convert` gave. */
export interface OsmDerivedElement {
  /** `area`, `count`, or the name that the program chose. */
  type: string;
  /** Its number. */
  id: number;
  /** Its tags, or the figures of a count as text. */
  tags?: Record<string, string>;
  /** The GeoJSON geometry that the program gave it. */
  geometry?: { type: string };
}

/** What a program printed: `elements`, or `csv` if it has `[out:csv(…)]`. */
export interface OsmAnswer {
  /** The elements of the engine's JSON, in the order of the `out` statements. */
  readonly elements?: (OsmJsonElement | OsmDerivedElement)[];
  /** The text of the table. */
  readonly csv?: string;
  /** The nodes, ways and relations, by type and id. One that was printed twice has what both gave. */
  toObjects(): OsmObject[];
  /** The same as features, less those with no tags that are only a part of another. */
  toGeoJSON(): OsmFeatureCollection;
}

/** `convert` may name its results `node` or `way` too, but gives them a GeoJSON geometry. */
const isMapObject = ({ type, geometry }: OsmJsonElement | OsmDerivedElement): boolean =>
  TYPES.includes(type as OsmType) && !isRecord(geometry);

export class Answer implements OsmAnswer {
  declare readonly elements: OsmAnswer['elements'];
  declare readonly csv: OsmAnswer['csv'];

  constructor(content: Pick<OsmAnswer, 'elements' | 'csv'>) {
    Object.assign(this, content);
  }

  toObjects(): OsmObject[] {
    return this.#objects('toObjects');
  }

  toGeoJSON(): OsmFeatureCollection {
    const objects = this.#objects('toGeoJSON');
    return toFeatureCollection(
      objects.filter((each) => Object.keys(each.tags).length > 0 || each.memberOf.length === 0),
    );
  }

  #objects(action: string): OsmObject[] {
    if (!this.elements) throw invalidArgument(action, 'the program must ask for JSON', '[out:csv]');
    const read = new FieldReader((reason) => {
      throw invalidOsm(action, reason);
    });
    const elements = this.elements.filter(isMapObject).map((each) => fromJsonElement(read, each));
    const { rows, lookup } = new Table(elements);
    const around = { lookup, parents: indexParents(rows) };
    return rows.map((element) => view({ element, properties: ALL }, around));
  }
}
