import type { Position } from './box.js';

/** An RFC 7946 geometry. */
export type OsmGeometry =
  | { type: 'Point'; coordinates: Position }
  | { type: 'MultiPoint'; coordinates: Position[] }
  | { type: 'LineString'; coordinates: Position[] }
  | { type: 'MultiLineString'; coordinates: Position[][] }
  | { type: 'Polygon'; coordinates: Position[][] }
  | { type: 'MultiPolygon'; coordinates: Position[][][] }
  | { type: 'GeometryCollection'; geometries: OsmGeometry[] };

/** An object as an RFC 7946 feature. */
export interface OsmFeature {
  /** Marks a feature. */
  type: 'Feature';
  /** The type and the number, as in `node/1`. */
  id: string;
  /** The tags, `@id`, the last edit as `@version` and the like, and `@incomplete` if parts are missing. */
  properties: Record<string, string | number | boolean>;
  /** What is known of the shape, or null if nothing is. */
  geometry: OsmGeometry | null;
}

/** Objects as an RFC 7946 feature collection. */
export interface OsmFeatureCollection {
  /** Marks a collection. */
  type: 'FeatureCollection';
  /** One feature for each object. */
  features: OsmFeature[];
}
