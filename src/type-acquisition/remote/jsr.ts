import maxSatisfying from 'semver/ranges/max-satisfying.js';
import validVersion from 'semver/functions/valid.js';
import { getOwn, isRecord } from '../../core/values/record.js';
import type { Downloads } from '../downloads.js';
import { failure, hasStatus } from '../errors.js';
import { isSafePath, parsePackage } from '../specifier.js';

interface PackageMeta {
  readonly versions: Readonly<Record<string, { readonly yanked?: boolean } | null>>;
}

interface VersionMeta {
  readonly exports: Readonly<Record<string, unknown>>;
}

/** The module that a `jsr:` specifier stands for. */
export interface JsrModule {
  readonly name: string;
  readonly version: string;
  /** The URL of the version's folder, without a last slash. */
  readonly base: string;
  readonly url: string;
}

function chooseVersion({ versions }: PackageMeta, range: string | undefined): string | null {
  const all = Object.keys(versions).filter((version) => validVersion(version) === version);
  const current = all.filter((version) => !versions[version]?.yanked);
  if (range === undefined || range === 'latest') {
    return maxSatisfying(current, '*') ?? maxSatisfying(current, '*', { includePrerelease: true });
  }
  // A yanked version is still there for those who have no other choice.
  return maxSatisfying(current, range) ?? maxSatisfying(all, range);
}

/** Resolves `@scope/name@range/export` through the registry's two metadata files. */
export async function resolveJsr(
  specifier: string,
  { downloads, jsrUrl }: { downloads: Downloads; jsrUrl: string },
): Promise<JsrModule> {
  const { name, range, subpath } = parsePackage(specifier);
  if (name[0] !== '@') throw failure('ERR_BAD_SPECIFIER', `jsr:${name} needs a scope`);
  const metaUrl = `${jsrUrl}/${name}/meta.json`;
  const readMeta = (): Promise<PackageMeta> =>
    downloads
      .json<PackageMeta>(metaUrl, 'lookup', (json) => isRecord(json.versions))
      .catch((error: unknown) => {
        throw hasStatus(error, 404) ? failure('ERR_NO_SUCH_PACKAGE', `JSR has no ${name}`) : error;
      });
  let version = chooseVersion(await readMeta(), range);
  if (!version) {
    // A stored list may be older than the version.
    downloads.renew(metaUrl);
    version = chooseVersion(await readMeta(), range);
  }
  if (!version) {
    throw failure('ERR_NO_MATCHING_VERSION', `No version of ${name} matches ${range ?? '*'}`);
  }
  const base = `${jsrUrl}/${name}/${version}`;
  const { exports } = await downloads.json<VersionMeta>(`${base}_meta.json`, 'listing', (json) =>
    isRecord(json.exports),
  );
  const path = String(getOwn(exports, `.${subpath}`)).replace(/^\./, '');
  if (!isSafePath(path)) {
    const known = Object.keys(exports).slice(0, 20).join(', ');
    throw failure('ERR_NO_TYPES', `${name}@${version} does not export .${subpath}, only ${known}`);
  }
  return { name, version, base, url: base + path };
}
