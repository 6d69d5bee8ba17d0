import type TS from 'typescript';
import type { TypeScript } from '../scan.js';
import type { JsDelivr, NpmPackage } from './jsdelivr.js';

/** Where a specifier is written: in a file of the package, or outside it. */
export interface Lookup {
  readonly specifier: string;
  /** The name that the package is imported by. */
  readonly name: string;
  readonly from?: string;
}

type Mode = readonly [TS.CompilerOptions, TS.ResolutionMode];

/** The files must serve whichever way the user compiles. An import comes first. */
function modesOf({ ModuleKind, ModuleResolutionKind }: TypeScript): Mode[] {
  const under = (moduleResolution: TS.ModuleResolutionKind): TS.CompilerOptions => ({
    moduleResolution,
    resolveJsonModule: true,
  });
  const { Bundler, NodeNext, Node10 } = ModuleResolutionKind;
  return [
    [under(Bundler), ModuleKind.ESNext],
    [under(NodeNext), ModuleKind.ESNext],
    [under(NodeNext), ModuleKind.CommonJS],
    [under(Node10), undefined],
  ];
}

/** Finds declarations in a package by giving its file listing to the compiler's own resolver. */
export class Resolver {
  /** Results that outlast a call, since a published version never changes. */
  readonly #found = new Map<string, string[]>();

  constructor(private readonly ts: TypeScript) {}

  /** The files that a specifier may mean, with the package.json files that led to them. */
  async resolve(pkg: NpmPackage, lookup: Lookup, registry: JsDelivr): Promise<string[]> {
    const key = JSON.stringify([pkg.name, pkg.version, lookup]);
    const manifests = new Map<string, string | undefined>();
    while (!this.#found.has(key)) {
      const files = this.#attempt(pkg, lookup, manifests);
      // The resolver cannot wait, so what it wanted to read is fetched and it is run again.
      const unread = [...manifests.keys()].filter((path) => manifests.get(path) === undefined);
      for (const path of unread) manifests.set(path, (await registry.file(pkg, path)).text);
      if (unread.length === 0)
        this.#found.set(key, files[0] ? [...files, ...manifests.keys()] : []);
    }
    return this.#found.get(key)!;
  }

  #attempt(pkg: NpmPackage, lookup: Lookup, manifests: Map<string, string | undefined>): string[] {
    const { ts } = this;
    const root = `/node_modules/${lookup.name}`;
    const host: TS.ModuleResolutionHost = {
      getCurrentDirectory: () => '/',
      fileExists: (path) => path.startsWith(`${root}/`) && pkg.listing.has(path.slice(root.length)),
      readFile(path) {
        const inside = path.slice(root.length);
        manifests.set(inside, manifests.get(inside));
        return manifests.get(inside) ?? '{}';
      },
    };
    const importer = lookup.from ? root + lookup.from : '/index.ts';
    const files = new Set<string>();
    for (const [options, mode] of modesOf(ts)) {
      const { resolvedModule } = ts.resolveModuleName(
        lookup.specifier,
        importer,
        options,
        host,
        undefined,
        undefined,
        mode,
      );
      const path = resolvedModule?.resolvedFileName ?? '';
      if (/\.([cm]?ts|tsx|json)$/.test(path)) files.add(path.slice(root.length));
    }
    return [...files];
  }
}
