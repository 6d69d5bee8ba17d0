import { invalidArgument } from '../../core/checks/check.js';

/** The parts of an object that a server is asked for. Combine them with `|`. */
export const OsmProperties = {
  /** The type and the id alone. */
  ID_ONLY: 0,
  /** The tags. */
  TAGS: 1,
  /** The version, timestamp, changeset and user. */
  META: 2,
  /** The nodes of a way, and the members of a relation. */
  MEMBERS: 4,
  /** The bounding box. */
  BBOX: 8,
  /** The whole geometry. */
  GEOM: 16,
  /** The centre of the bounding box. */
  CENTER: 32,
  /** Everything but `META`. */
  DEFAULT: 61,
  /** Everything. */
  ALL: 63,
} as const;

export const { TAGS, META, MEMBERS, BBOX, GEOM, CENTER, DEFAULT, ALL } = OsmProperties;

export const hasAll = (level: number, wanted: number): boolean => (level & wanted) === wanted;

export function checkProperties(action: string, values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) {
    if ((value & ALL) !== value) {
      throw invalidArgument(action, `${name} must be OsmProperties joined by |`, value);
    }
  }
}
