import { toRegion, type BoundsInput } from '../geometry/bounds-input.js';
import { centerOf, type Bounds } from '../geometry/box.js';
import { geometryOf } from '../geometry/build.js';
import type { OsmFeature } from '../geometry/geojson.js';
import { locate } from '../geometry/region.js';
import { boundsOf } from '../geometry/shape.js';
import { formatTime, keyOf, membersOf, NO_TAGS } from './element.js';
import type { Element, Lookup, OsmType } from './element.js';
import type { OsmMembership, ParentIndex } from './parents.js';

/** The last edit of an object. A field that the source lacks is absent. */
export interface OsmMeta {
  /** When it was made, as in `2020-01-31T12:00:00Z`. */
  readonly timestamp?: string;
  /** The version that it made. */
  readonly version?: number;
  /** Its changeset. */
  readonly changeset?: number;
  /** The name of its author. */
  readonly user?: string;
  /** The id of its author. */
  readonly uid?: number;
}

/** A member of a relation, or a node of a way. */
export interface OsmMember {
  /** Its id, such as `n1`. */
  readonly id: string;
  /** Its type. */
  readonly type: OsmType;
  /** Its number. */
  readonly ref: number;
  /** Its role, which is empty in a way. */
  readonly role: string;
  /** The member itself, if the `members` option was set and found it. */
  readonly object?: OsmObject;
}

/** A node, a way or a relation. */
export interface OsmObject {
  /** The first letter of the type, and the number: `n1`, `w2`, `r-3`. */
  readonly id: string;
  /** The number, which is negative for an object that is not uploaded yet. */
  readonly osmId: number;
  /** The kind of object. */
  readonly type: OsmType;
  /** The tags. They are frozen, since the source keeps them. */
  readonly tags: Readonly<Record<string, string>>;
  /** The last edit, if it is known. */
  readonly meta: OsmMeta | undefined;
  /** The {@link OsmProperties} that were loaded. From a file, all that it has count as loaded. */
  readonly properties: number;
  /** The box around what is known of the object. */
  readonly bounds: Bounds | undefined;
  /** The place of a node, or the centre of `bounds`. */
  readonly center: { readonly lat: number; readonly lon: number } | undefined;
  /** The members of a relation, or the nodes of a way. */
  readonly members: readonly OsmMember[];
  /** Its places in the ways and relations that the file or the cache has. */
  readonly memberOf: readonly OsmMembership[];
  /** Whether the whole geometry is known. */
  readonly complete: boolean;
  /** The `name`, `operator` or `ref` tag, or else the id. */
  title(): string;
  /** Whether its outline meets an area. Undefined if too little of the geometry is known to say. */
  intersects(bounds: BoundsInput): boolean | undefined;
  /** An RFC 7946 feature. */
  toGeoJSON(): OsmFeature;
}

/** What an object needs of its source. */
export interface Surroundings {
  readonly lookup: Lookup;
  readonly parents: ParentIndex;
  /** The members that were asked for, by id. */
  readonly members?: ReadonlyMap<string, OsmObject>;
}

export function metaOf({ time, version, changeset, user, uid }: Element): OsmMeta | undefined {
  const timestamp = time === undefined ? undefined : formatTime(time);
  const known = Object.entries({ timestamp, version, changeset, user, uid }).filter(
    ([, value]) => value !== undefined,
  );
  return known.length ? Object.fromEntries(known) : undefined;
}

/** Gives the exporters an object's record, whichever build of the SDK made it. */
export const RECORD = /* @__PURE__ */ Symbol.for('sundrykit.osmRecord');

export class ElementView implements OsmObject {
  readonly id: string;
  readonly osmId: number;
  readonly type: OsmType;
  readonly tags: Readonly<Record<string, string>>;
  readonly properties: number;
  readonly #element: Element;
  readonly #around: Surroundings;
  #members?: readonly OsmMember[];

  constructor(element: Element, properties: number, around: Surroundings) {
    this.id = keyOf(element);
    this.osmId = element.id;
    this.type = element.type;
    this.tags = Object.freeze(element.tags ?? NO_TAGS);
    this.properties = properties;
    this.#element = element;
    this.#around = around;
  }

  get [RECORD](): { element: Element; lookup: Lookup } {
    return { element: this.#element, lookup: this.#around.lookup };
  }

  get meta(): OsmMeta | undefined {
    return metaOf(this.#element);
  }

  get bounds(): Bounds | undefined {
    const bounds = boundsOf(this.#element, this.#around.lookup);
    return bounds && { ...bounds };
  }

  get center(): OsmObject['center'] {
    const { bounds } = this;
    const center = this.#element.center ?? (bounds && centerOf(bounds));
    return center && { lat: center[1], lon: center[0] };
  }

  get members(): readonly OsmMember[] {
    return (this.#members ??= membersOf(this.#element).map((member) => {
      const id = keyOf(member);
      const object = this.#around.members?.get(id);
      return {
        id,
        type: member.type,
        ref: member.id,
        role: member.role,
        ...(object && { object }),
      };
    }));
  }

  get memberOf(): readonly OsmMembership[] {
    return this.#around.parents(this.id);
  }

  get complete(): boolean {
    return geometryOf(this.#element, this.#around.lookup).complete;
  }

  title(): string {
    return this.tags.name || this.tags.operator || this.tags.ref || this.id;
  }

  intersects(bounds: BoundsInput): boolean | undefined {
    return locate(toRegion('intersects', bounds), this.#element, this.#around.lookup);
  }

  toGeoJSON(): OsmFeature {
    const id = `${this.type}/${this.osmId}`;
    const { geometry, complete, isCenter } = geometryOf(this.#element, this.#around.lookup);
    const properties: OsmFeature['properties'] = { ...this.tags, '@id': id };
    for (const [name, value] of Object.entries(this.meta ?? {})) properties[`@${name}`] = value;
    if (!complete) properties['@incomplete'] = true;
    if (isCenter) properties['@geometry'] = 'center';
    return { type: 'Feature', id, properties, geometry: structuredClone(geometry) };
  }
}
