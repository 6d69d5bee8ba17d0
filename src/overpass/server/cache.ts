import type { OsmFilter } from '../filter/tree.js';
import type { Bounds } from '../geometry/box.js';
import type { Element } from '../model/element.js';
import { indexParents, type ParentIndex } from '../model/parents.js';
import { hasAll } from '../model/properties.js';
import type { Loaded } from '../source.js';

/** The server's word that just these objects match a filter in some boxes. */
export interface Area {
  readonly filter: OsmFilter;
  /** Null for a query without bounds. */
  readonly boxes: readonly Bounds[] | null;
  /** In the server's order, so that the last tells where the next page starts. */
  readonly ids: string[];
  /** Whether the last page has come. */
  complete: boolean;
  readonly fetched: number;
}

export interface CachedObject {
  /** Null if the server has no such object. */
  readonly loaded: Loaded | null;
  readonly fetched: number;
}

export interface CacheLimits {
  readonly maxObjects: number;
  readonly maxAreas: number;
  readonly maxAge: number;
}

/**
 * Objects, and the areas that list them. The two are dropped apart, the least recently used first:
 * an object that an area lists and the cache has lost is fetched again by id.
 */
export class Cache {
  readonly objects = new Map<string, CachedObject>();
  readonly areas = new Set<Area>();
  readonly #limits: CacheLimits;
  #parents: ParentIndex | undefined;

  constructor(limits: CacheLimits) {
    this.#limits = limits;
  }

  isFresh({ fetched }: { fetched: number }): boolean {
    return Date.now() - fetched < this.#limits.maxAge;
  }

  /** Undefined if the object is unknown, or lacks some of the properties. */
  find(key: string, properties: number): Loaded | null | undefined {
    const cached = this.objects.get(key);
    if (!cached || !this.isFresh(cached)) return undefined;
    this.objects.delete(key);
    this.objects.set(key, cached);
    return cached.loaded && !hasAll(cached.loaded.properties, properties)
      ? undefined
      : cached.loaded;
  }

  /** Replaces what was known of an object: parts of two answers might be of two versions. */
  put(key: string, loaded: Loaded | null, fetched = Date.now()): void {
    this.remove(key);
    this.objects.set(key, { loaded, fetched });
  }

  remove(key: string): void {
    this.objects.delete(key);
    this.#parents = undefined;
  }

  /** Adds an area, or marks it as just used. */
  use(area: Area): void {
    this.areas.delete(area);
    this.areas.add(area);
  }

  /** Drops what is over the limits. */
  trim(): void {
    const { maxObjects, maxAreas } = this.#limits;
    for (const key of this.objects.keys()) {
      if (this.objects.size <= maxObjects) break;
      this.remove(key);
    }
    // An id is far smaller than an object, and several areas may list one object.
    let spare = 4 * maxObjects;
    let count = 0;
    for (const area of [...this.areas].reverse()) {
      if (!this.isFresh(area) || count >= maxAreas || area.ids.length > spare)
        this.areas.delete(area);
      else [spare, count] = [spare - area.ids.length, count + 1];
    }
  }

  clear(): void {
    this.objects.clear();
    this.areas.clear();
    this.#parents = undefined;
  }

  readonly parents: ParentIndex = (key) => {
    const elements = (): Element[] =>
      [...this.objects.values()].flatMap(({ loaded }) => loaded?.element ?? []);
    return (this.#parents ??= indexParents(elements()))(key);
  };
}
