import type { Bounds } from '../geometry/box.js';

/** What a file or a server says about its data. */
export interface OsmInfo {
  /** The program that wrote it. */
  generator?: string;
  /** The time up to which it has OpenStreetMap's edits. */
  timestamp?: string;
  /** Its credit and licence. */
  copyright?: string;
  /** The box around the areas that a file says it covers. */
  bounds?: Bounds;
  /** A remark of the server that is no error. */
  remark?: string;
}
