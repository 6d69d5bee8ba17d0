import validVersion from 'semver/functions/valid.js';
import { getOwn, isRecord } from '../../core/values/record.js';
import type { Download, Downloads } from '../downloads.js';
import { failure, hasCode, hasStatus } from '../errors.js';
import { isSafePath, parsePackage, typesNameOf } from '../specifier.js';

/** One version of a package. */
export interface NpmPackage {
  readonly name: string;
  readonly version: string;
  /** The paths of its files, each with a leading slash. */
  readonly listing: ReadonlySet<string>;
  /** Its package.json. */
  readonly manifest: Readonly<Record<string, unknown>>;
}

/** The range that a package's package.json gives for another, and whether that is a peer. */
export function rangeIn(pkg: NpmPackage, name: string): { range?: string; isPeer?: boolean } {
  for (const field of ['peerDependencies', 'dependencies', 'optionalDependencies']) {
    const ranges = pkg.manifest[field];
    const range = isRecord(ranges) && getOwn(ranges, name);
    if (typeof range === 'string') return { range, isPeer: field === 'peerDependencies' };
  }
  return {};
}

/** The ranges to try in turn. DefinitelyTyped follows a package's major and minor version. */
function typesRanges(version: string | undefined): string[] {
  const [major, minor] = version?.split('.') ?? [];
  return version ? [`${major}.${minor}`, major, `<${major}`, 'latest'] : ['latest'];
}

/** npm's packages, as jsDelivr serves them. */
export class JsDelivr {
  readonly #packages = new Map<string, Promise<NpmPackage>>();

  constructor(
    private readonly downloads: Downloads,
    private readonly urls: { readonly dataUrl: string; readonly cdnUrl: string },
  ) {}

  /** The version that a range or tag stands for. */
  async resolve(name: string, range = 'latest'): Promise<{ name: string; version: string }> {
    if (range.startsWith('npm:')) {
      const alias = parsePackage(range.slice(4));
      return this.resolve(alias.name, alias.range);
    }
    // A workspace, a folder or a repository is not in the registry.
    const specifier = /[:/]/.test(range) ? 'latest' : range || '*';
    const url = `${this.urls.dataUrl}/v1/packages/npm/${name}/resolved?specifier=${encodeURIComponent(specifier)}`;
    const { version } = await this.downloads
      .json<{ version: string | null }>(
        url,
        'lookup',
        (json) => json.version === null || validVersion(json.version) === json.version,
      )
      .catch((error: unknown) => {
        throw hasStatus(error, 404) ? failure('ERR_NO_SUCH_PACKAGE', `npm has no ${name}`) : error;
      });
    if (version) return { name, version };
    throw failure('ERR_NO_MATCHING_VERSION', `No version of ${name} matches ${specifier}`);
  }

  /** The same object for the same version. */
  open({ name, version }: { name: string; version: string }): Promise<NpmPackage> {
    const id = `${name}@${version}`;
    if (!this.#packages.has(id)) this.#packages.set(id, this.#list(name, version));
    return this.#packages.get(id)!;
  }

  /** The `@types` package at a range, or else the one nearest to a version of the package. */
  async openTypes(name: string, wanted: { range?: string; version?: string }): Promise<NpmPackage> {
    const ranges = wanted.range === undefined ? typesRanges(wanted.version) : [wanted.range];
    for (;;) {
      try {
        return await this.open(await this.resolve(typesNameOf(name), ranges.shift()));
      } catch (error) {
        if (ranges.length === 0 || !hasCode(error, 'ERR_NO_MATCHING_VERSION')) throw error;
      }
    }
  }

  file(pkg: NpmPackage, path: string): Promise<Download> {
    return this.downloads.get(this.#fileUrl(pkg, path), 'file');
  }

  #fileUrl({ name, version }: { name: string; version: string }, path: string): string {
    const encoded = encodeURI(path).replace(/[?#]/g, encodeURIComponent);
    return `${this.urls.cdnUrl}/npm/${name}@${version}${encoded}`;
  }

  async #list(name: string, version: string): Promise<NpmPackage> {
    const url = `${this.urls.dataUrl}/v1/packages/npm/${name}@${version}?structure=flat`;
    const { files } = await this.downloads
      .json<{ files: { name: string }[] }>(url, 'listing', (json) =>
        json.files.every((file) => typeof file.name === 'string'),
      )
      .catch((error: unknown) => {
        if (!hasStatus(error, 403)) throw error;
        throw failure(
          'ERR_PACKAGE_TOO_LARGE',
          `jsDelivr finds ${name}@${version} too large to list`,
        );
      });
    const listing = new Set(files.map((file) => file.name).filter(isSafePath));
    const manifestUrl = this.#fileUrl({ name, version }, '/package.json');
    const manifest = listing.has('/package.json')
      ? await this.downloads.json<Record<string, unknown>>(manifestUrl, 'file', isRecord)
      : {};
    return { name, version, listing, manifest };
  }
}
