import type { Import } from '../scan.js';
import { isRelative } from '../specifier.js';
import type { Walk } from '../walk.js';
import { resolveJsr } from './jsr.js';
import { locate, parseUrl, type RemoteFile } from './locate.js';
import { pathOf, relativePath, REMOTE_ROOT } from './paths.js';

/** Like Deno, the compiler should use a remote module's types without finding fault with it. */
const NO_CHECK = '// @ts-nocheck\n';

export const isRemote = (specifier: string): boolean => /^(https?|jsr):/i.test(specifier);

/** The modules of `https:` and `jsr:` imports. Their own imports are rewritten as relative paths. */
export class RemoteModules {
  readonly #visited = new Set<string>();

  constructor(
    private readonly walk: Walk,
    /** Takes an import that leads to npm or to Node. */
    private readonly onPackage: (found: Import) => void,
  ) {}

  /** Finds the file for an import, and queues the walk of it. */
  async add(found: Import, base?: URL): Promise<RemoteFile> {
    const { walk } = this;
    const specifier = found.types ?? found.specifier;
    const isTypes = !!found.types || found.kind !== 'import';
    const url = specifier.startsWith('jsr:') ? await this.#resolveJsr(specifier) : specifier;
    const file = await locate(walk, parseUrl(url, base), isTypes);
    if (!this.#visited.has(file.path)) {
      this.#visited.add(file.path);
      walk.spawn(file.url.href, () => this.#visit(file));
    }
    return file;
  }

  async #resolveJsr(specifier: string): Promise<string> {
    const { downloads, settings, packages } = this.walk;
    const { jsrUrl } = settings;
    const { name, version, base, url } = await resolveJsr(specifier.slice(4), {
      downloads,
      jsrUrl,
    });
    const path = pathOf(new URL(base));
    packages.set(path, { registry: 'jsr', name, version, path });
    return url;
  }

  async #visit(file: RemoteFile): Promise<void> {
    const { path, text, scan } = file;
    const targets = await Promise.all(scan.imports.map((found) => this.#targetOf(found, file)));
    let code = '';
    let copied = 0;
    for (const [index, { start, end }] of scan.imports.entries()) {
      if (!targets[index]) continue;
      code += text.slice(copied, start) + relativePath(path, targets[index].path);
      copied = end;
    }
    code = (code + text.slice(copied)).replace(/^#!/, '//');
    this.walk.write(`${REMOTE_ROOT}/package.json`, '{ "type": "module" }\n');
    this.walk.write(path, path.endsWith('.json') ? code : NO_CHECK + code);
  }

  async #targetOf(found: Import, { url }: RemoteFile): Promise<RemoteFile | undefined> {
    const specifier = found.types ?? found.specifier;
    if (found.kind === 'path' || isRelative(specifier) || isRemote(specifier)) {
      return this.walk.attempt(specifier, () => this.add(found, url));
    }
    this.onPackage(found);
    return undefined;
  }
}
