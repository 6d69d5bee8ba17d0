import { failure } from '../errors.js';
import type { Import, Scan } from '../scan.js';
import { isNodeModule, isRelative, parsePackage } from '../specifier.js';
import type { Walk } from '../walk.js';
import { Installer, type PackageImport } from './installer.js';
import { JsDelivr, rangeIn } from './jsdelivr.js';
import { wantedBy, type Folder } from './tree.js';

/** An import that waits for its package. */
interface Pending extends PackageImport {
  /** How errors name it: as it is written, after the package that has it. */
  readonly label: string;
  /** Whether the project's own source has it. */
  readonly isOwn?: boolean;
  /** Gets the first of its entry files. */
  readonly onEntry?: (scan: Scan, path: string) => void;
}

const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|woff2?|wasm)$|\?/;

const keyOf = ({ from, name, subpath }: Pending): string => `${from.path} ${name}${subpath}`;

/** The declarations from npm: each entry point, and all that it leads to. */
export class NpmModules {
  readonly #registry: JsDelivr;
  readonly #installer: Installer;
  readonly #asked = new Set<string>();
  #pending: Pending[] = [];

  constructor(
    private readonly walk: Walk,
    projectRanges: Readonly<Record<string, string>>,
    /** Takes an import with a scheme. */
    private readonly onUrl: (found: Import) => void,
  ) {
    this.#registry = new JsDelivr(walk.downloads, walk.settings);
    this.#installer = new Installer(this.#registry, walk.settings.resolver, projectRanges);
  }

  get root(): Folder {
    return this.#installer.root;
  }

  /** Queues a bare or `node:` import of a package, or of the project when `from` is the root. */
  addBare({ specifier, kind }: Import, from = this.root): void {
    if (ASSET.test(specifier)) return;
    const isNodeUrl = specifier.startsWith('node:');
    const { name, subpath } = parsePackage(isNodeUrl ? 'node' : specifier);
    const pkg = from.content?.pkg;
    // A package that depends on npm's `buffer` means that one.
    const isNode = name === 'node' || (isNodeModule(name) && !(pkg && rangeIn(pkg, name).range));
    const module = isNode ? { name: 'node', subpath: '' } : { name, subpath };
    const wanted = pkg ? wantedBy(pkg, module.name) : {};
    // Node's types declare globals and modules, so there is one copy, which must be a root.
    const isGlobal = isNode || (kind === 'types' && !pkg);
    this.add({
      ...module,
      ...wanted,
      ...(isNode && { isShared: true }),
      from: isNode ? this.root : from,
      label: pkg ? `${pkg.name} > ${specifier}` : specifier,
      isOwn: !pkg,
      onEntry: isGlobal ? (_, path) => this.walk.rootFiles.add(path) : undefined,
    });
  }

  add(request: Pending): void {
    const key = `${keyOf(request)} ${!request.onEntry}`;
    if (!this.#asked.has(key)) this.#pending.push(request);
    this.#asked.add(key);
  }

  /** Installs what is queued, and starts on its files. It tells whether there was anything. */
  async installPending(): Promise<boolean> {
    // Sorted, so that the layout does not depend on which download came first.
    const order = (request: Pending): string => `${request.isOwn ? 0 : 1}${keyOf(request)}`;
    const requests = this.#pending.sort((a, b) => (order(a) < order(b) ? -1 : 1));
    this.#pending = [];
    await Promise.allSettled(requests.map((request) => this.#installer.choose(request)));
    for (const request of requests) {
      await this.walk.attempt(request.label, () => this.#install(request));
    }
    return requests.length > 0;
  }

  async #install(request: Pending): Promise<void> {
    const { walk } = this;
    const { folder, files } = await this.#installer.install(request);
    const { pkg } = folder.content!;
    const { name, version } = pkg;
    walk.packages.set(folder.path, { registry: 'npm', name, version, path: folder.path });
    for (const file of files) this.#take(folder, file);
    walk.spawn(`${name}${files[0]}`, async () => {
      const [entry] = files;
      request.onEntry?.(
        walk.scan(await this.#registry.file(pkg, entry), entry),
        folder.path + entry,
      );
    });
  }

  #take(folder: Folder, file: string): void {
    const { pkg } = folder.content!;
    if (folder.visited.has(file) || !pkg.listing.has(file)) return;
    folder.visited.add(file);
    // The nearest package.json says whether a file is an ES module.
    for (const { index } of file.matchAll(/\//g)) {
      this.#take(folder, `${file.slice(0, index)}/package.json`);
    }
    this.walk.spawn(pkg.name + file, async () => {
      const download = await this.#registry.file(pkg, file);
      this.walk.write(folder.path + file, download.text);
      for (const found of this.walk.scan(download, file).imports) {
        this.walk.spawn(found.specifier, () => this.#follow(found, folder, file));
      }
    });
  }

  async #follow(found: Import, folder: Folder, from: string): Promise<void> {
    const { specifier, kind } = found;
    const { pkg, name } = folder.content!;
    if (/^(npm|jsr|https?):/.test(specifier)) return this.onUrl(found);
    const isInside = kind === 'path' || isRelative(specifier) || specifier[0] === '#';
    const isSelf = specifier === name || specifier.startsWith(`${name}/`);
    if (!isInside && !isSelf) {
      // Node's types import their own modules, and other schemes belong to some runtime.
      const isAmbient =
        name === 'node'
          ? !rangeIn(pkg, specifier.split('/')[0]).range
          : /^(?!node:)\w+:/.test(specifier);
      return isAmbient ? undefined : this.addBare(found, folder);
    }
    const relative = kind === 'path' && !isRelative(specifier) ? `./${specifier}` : specifier;
    const lookup = { specifier: relative, name, from };
    const files = await this.walk.settings.resolver.resolve(pkg, lookup, this.#registry);
    for (const file of files) this.#take(folder, file);
    if (files.length === 0 && kind === 'path') {
      throw failure(
        'ERR_NO_TYPES',
        `${pkg.name}${from} refers to ${specifier}, which is not in it`,
      );
    }
  }
}
