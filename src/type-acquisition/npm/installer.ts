import { getOwn } from '../../core/values/record.js';
import { failure, hasCode } from '../errors.js';
import { typesNameOf } from '../specifier.js';
import type { JsDelivr, NpmPackage } from './jsdelivr.js';
import type { Resolver } from './resolver.js';
import { fits, Folder, type Slot, type Wanted } from './tree.js';

/** An import of a package. */
export interface PackageImport extends Wanted {
  readonly name: string;
  readonly subpath: string;
  readonly from: Folder;
}

interface Choice {
  readonly slot: Slot;
  /** The package that has the declarations. */
  readonly pkg: NpmPackage;
  readonly isTypes: boolean;
  readonly files: readonly string[];
}

/** Chooses versions, and lays the packages out as npm does: at the top, unless that is taken. */
export class Installer {
  readonly root = new Folder('');

  constructor(
    private readonly registry: JsDelivr,
    private readonly resolver: Resolver,
    private readonly projectRanges: Readonly<Record<string, string>>,
  ) {}

  /** Finds the declarations for an import. It changes nothing, so many may run at once. */
  async choose(request: PackageImport): Promise<Choice> {
    const { name, from } = request;
    const seen = from.holderOf(name)?.slots.get(name);
    if (seen && fits(seen, request)) return this.#chooseIn(seen, request);

    const range = this.#prefer(name, request.range, request);
    const typesRange = this.#prefer(typesNameOf(name), request.typesRange, request);
    const wanted = { ...request, typesRange };
    // Who asks for `@types/estree` alone does not mean whatever npm has as `estree`.
    const asksForTypesAlone = range === undefined && request.typesRange !== undefined;
    if (name === 'node' || asksForTypesAlone) return this.#chooseIn({}, wanted);
    try {
      const { name: source, version } = await this.registry.resolve(name, range);
      const isLatest = !range || range === 'latest' || range === '*';
      return await this.#chooseIn({ source, version, isLatest }, wanted);
    } catch (error) {
      if (!hasCode(error, 'ERR_NO_SUCH_PACKAGE')) throw error;
      return this.#chooseIn({}, wanted).catch((second: unknown) => {
        throw hasCode(second, 'ERR_NO_TYPES') ? error : second;
      });
    }
  }

  /** Gives an import's package a folder. Calls must take turns, so that the layout is repeatable. */
  async install(request: PackageImport): Promise<{ folder: Folder; files: readonly string[] }> {
    const { name, from } = request;
    const { slot, pkg, isTypes, files } = await this.choose(request);
    let holder = from.holderOf(name) ?? this.root;
    const seen = holder.slots.get(name) ?? slot;
    const isSame = isTypes && seen.types ? seen.types === pkg : seen.version === slot.version;
    const isOther = !isSame || (!isTypes && seen.source !== slot.source);
    if (isOther || (name !== 'node' && from.mayHide(name, seen, holder))) holder = from;
    if (!holder.slots.has(name)) holder.slots.set(name, { ...slot });
    if (isTypes) holder.slots.get(name)!.types ??= pkg;
    return { folder: holder.child(isTypes ? typesNameOf(name) : name, { pkg, name }), files };
  }

  /** The project's own range holds for the project, for peers, and where an importer gives none. */
  #prefer(name: string, range: string | undefined, { isShared }: Wanted): string | undefined {
    const own = getOwn(this.projectRanges, name);
    return isShared || range === '*' ? (own ?? range) : (range ?? own);
  }

  async #chooseIn(slot: Slot, request: PackageImport): Promise<Choice> {
    const { registry, resolver } = this;
    const { name, subpath, typesRange } = request;
    const { source, version } = slot;
    const lookup = { name, specifier: name + subpath };
    const id = `${name}${version ? `@${version}` : ''}${subpath}`;
    let fault: unknown = failure('ERR_NO_TYPES', `${id} has no types, of its own or in @types`);
    try {
      if (source && version) {
        const pkg = await registry.open({ name: source, version });
        const files = await resolver.resolve(pkg, lookup, registry);
        if (files.length > 0) return { slot, pkg, isTypes: false, files };
      }
    } catch (error) {
      if (!hasCode(error, 'ERR_PACKAGE_TOO_LARGE')) throw error;
      fault = error;
    }
    try {
      const wanted = { range: typesRange, version: slot.isLatest ? undefined : version };
      const pkg = slot.types ?? (await registry.openTypes(name, wanted));
      const files = await resolver.resolve(pkg, lookup, registry);
      if (files.length > 0) return { slot, pkg, isTypes: true, files };
    } catch (error) {
      if (!hasCode(error, 'ERR_NO_SUCH_PACKAGE')) throw error;
    }
    throw fault;
  }
}
