import satisfies from 'semver/functions/satisfies.js';
import { typesNameOf } from '../specifier.js';
import { rangeIn, type NpmPackage } from './jsdelivr.js';

/** The versions of a module that an importer asks for. */
export interface Wanted {
  /** For the package itself. */
  readonly range?: string;
  /** For its `@types` package. */
  readonly typesRange?: string;
  /** Whether any copy that the importer can already see will do, as for a peer. */
  readonly isShared?: boolean;
}

/** A module's package and its `@types`. They share a place, since either hides the other. */
export interface Slot {
  /** Absent when only its `@types` were asked for. */
  readonly version?: string;
  readonly source?: string;
  /** Whether nobody named a version, so that its number says nothing about its `@types`. */
  readonly isLatest?: boolean;
  types?: NpmPackage;
}

export function wantedBy(pkg: NpmPackage, name: string): Wanted {
  const own = rangeIn(pkg, name);
  const types = rangeIn(pkg, typesNameOf(name));
  return { range: own.range, typesRange: types.range, isShared: own.isPeer || types.isPeer };
}

export function fits(slot: Slot, { range, typesRange, isShared }: Wanted): boolean {
  const within = (version: string | undefined, wanted: string): boolean =>
    !!version && satisfies(version, wanted, { includePrerelease: wanted === '*' });
  if (isShared) return true;
  if (typesRange !== undefined && slot.types) return within(slot.types.version, typesRange);
  return range === undefined ? typesRange === undefined : within(slot.version, range);
}

/** A folder that can have a node_modules: the root, a package, or the home of an `npm:` import. */
export class Folder {
  readonly slots = new Map<string, Slot>();
  readonly #children = new Map<string, Folder>();
  /** The files of the package that have been taken up. */
  readonly visited = new Set<string>();

  constructor(
    readonly path: string,
    readonly parent?: Folder,
    /** The package here, and the name that it is imported by. */
    readonly content?: { readonly pkg: NpmPackage; readonly name: string },
  ) {}

  /** The nearest folder, this one or above, whose node_modules has a module. */
  holderOf(name: string): Folder | undefined {
    return this.slots.has(name) ? this : this.parent?.holderOf(name);
  }

  /** Whether a package between here and the holder may yet hide its copy with another version. */
  mayHide(name: string, slot: Slot, holder: Folder): boolean {
    const { parent } = this;
    if (this === holder || !parent || parent === holder) return false;
    const differs = !!parent.content && !fits(slot, wantedBy(parent.content.pkg, name));
    return differs || parent.mayHide(name, slot, holder);
  }

  /** The folder of a package in this one's node_modules. */
  child(folderName: string, content: Folder['content']): Folder {
    if (!this.#children.has(folderName)) {
      const path = `${this.path}/node_modules/${folderName}`;
      this.#children.set(folderName, new Folder(path, this, content));
    }
    return this.#children.get(folderName)!;
  }
}
