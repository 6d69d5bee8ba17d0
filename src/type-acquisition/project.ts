import type { SundryError } from '../core/errors/sundry-error.js';
import { onAbort, raceSignal } from '../promise/abort.js';
import { acquire } from './acquire.js';
import { DownloadCache, Downloads } from './downloads.js';
import { hasCode, hasStatus } from './errors.js';
import { commentedRanges, isPinned } from './pins.js';
import type { Import } from './scan.js';
import type { Settings } from './settings.js';
import { DownloadStorage } from './storage.js';
import type { AcquiredTypes } from './types.js';
import { Walk } from './walk.js';

const PROGRESS_STEP = 5;

/** What tells two imports apart, wherever they stand in the text. */
export const importKey = ({ specifier, kind, version, types }: Import): string =>
  JSON.stringify([specifier, kind, version, types]);

/** Whether an error only says that an optional module is not there. */
function isExcused(error: SundryError, imports: readonly Import[]): boolean {
  const causes = imports.filter(({ specifier }) => specifier === error.details.specifier);
  const isAbsent = hasCode(error, 'ERR_NO_TYPES') || hasStatus(error, 404);
  return isAbsent && causes.length > 0 && causes.every(({ isOptional }) => isOptional);
}

/** The sources so far, and the files that their imports need. */
export class Project {
  readonly #cache: DownloadCache;
  /** The imports by file. Those of sources without a name add up under undefined. */
  #sources = new Map<string | undefined, readonly Import[]>();
  #last?: Walk;
  /** The imports that the files answer in full. */
  #settledKey = '';

  constructor(private readonly settings: Settings) {
    this.#cache = new DownloadCache(new DownloadStorage(settings));
  }

  /** A copy of what has been acquired. */
  snapshot(): Pick<AcquiredTypes, 'files' | 'rootFiles' | 'packages'> {
    const { files, rootFiles = [], packages } = this.#last ?? {};
    return {
      files: new Map(files),
      rootFiles: [...rootFiles].sort(),
      packages: [...(packages?.values() ?? [])].sort((a, b) => (a.path < b.path ? -1 : 1)),
    };
  }

  /** Brings the files up to date with a source. An abort leaves everything as it was. */
  async update(
    file: string | undefined,
    imports: readonly Import[],
    signal: AbortSignal,
  ): Promise<AcquiredTypes['errors']> {
    const kept = file === undefined ? (this.#sources.get(file) ?? []) : [];
    const specifiers = new Set(imports.map(({ specifier }) => specifier));
    const earlier = kept.filter(({ specifier }) => !specifiers.has(specifier));
    const sources = new Map(this.#sources).set(file, [...earlier, ...imports]);
    const all = [...sources.values()].flat();
    const key = [...new Set(all.map(importKey))].sort().join();
    if (key === this.#settledKey) {
      this.#sources = sources;
      return [];
    }

    const walk = await this.#walk(all, signal);
    const errors = [...walk.errors.values()].filter((error) => !isExcused(error, all));
    await raceSignal(this.#cache.save(errors.length > 0), signal);
    if (!walk.isOverLimit) {
      // A name that was mistyped once is not asked for again, unless a source still has it.
      const unknown = errors.filter(({ status }) => /NOT_FOUND|INVALID|DENIED/.test(status));
      const lost = new Set(unknown.map(({ details }) => details.specifier));
      const unnamed = sources.get(undefined)?.filter(({ specifier }) => !lost.has(specifier));
      this.#sources = sources.set(undefined, unnamed ?? []);
      this.#deliver(walk, errors.length > 0 ? '?' : key);
    }
    for (const error of errors) {
      this.settings.logger?.error?.(error.message);
      this.settings.delegate?.errorMessage?.(error.message, error);
    }
    return errors;
  }

  async #walk(imports: readonly Import[], signal: AbortSignal): Promise<Walk> {
    const { settings } = this;
    const { delegate, logger } = settings;
    const controller = new AbortController();
    let unreported: [done: number, total: number] | undefined;
    const ranges = { ...settings.dependencies, ...commentedRanges(imports) };
    const downloads = new Downloads(this.#cache, {
      ...settings,
      // Pinned versions keep what they led to, as with a lock file.
      maxAge: imports.every((each) => isPinned(each, ranges)) ? Infinity : settings.cacheMaxAge,
      signal: controller.signal,
      onActivity(done, total, url) {
        if (url) {
          if (total === 1) delegate?.started?.();
          logger?.log?.(`Downloading ${url}`);
        } else if (!signal.aborted) {
          unreported = done % PROGRESS_STEP ? [done, total] : undefined;
          if (!unreported) delegate?.progress?.(done, total);
        }
      },
    });
    const walk = new Walk(settings, downloads, controller);
    await acquire(walk, imports).finally(onAbort(signal, () => controller.abort(signal.reason)));
    signal.throwIfAborted();
    if (unreported) delegate?.progress?.(...unreported);
    return walk;
  }

  #deliver(walk: Walk, key: string): void {
    const { delegate } = this.settings;
    const before = this.#last?.files ?? new Map<string, string>();
    for (const path of before.keys()) if (!walk.files.has(path)) delegate?.removedFile?.(path);
    for (const [path, code] of walk.files) {
      if (before.get(path) !== code) delegate?.receivedFile?.(code, path);
    }
    this.#last = walk;
    this.#settledKey = key;
  }
}
