import type { AbortOptions } from '../core/async/lifecycle.js';
import type { SundryError } from '../core/errors/sundry-error.js';
import type { Bytes } from '../core/values/bytes.js';
import type { Fetch, HttpOptions } from '../network/http/options.js';

/** The `typescript` module, version 5 or later. */
export interface TypeScriptModule {
  /** Its version. */
  readonly version: string;
  /** Its parser, which finds the imports. */
  readonly createSourceFile: (...args: never[]) => unknown;
  /** Its resolver, which finds a package's declarations. */
  readonly resolveModuleName: (...args: never[]) => unknown;
}

/** The callbacks of {@link setupTypeAcquisition}. */
export interface TypeAcquisitionDelegate {
  /** A file is new or has changed. */
  receivedFile?(code: string, path: string): void;
  /** A file no longer belongs, as when an import names another version. */
  removedFile?(path: string): void;
  /** A call has begun to download. */
  started?(): void;
  /** Called after every fifth download, and after the last. `total` grows as imports are found. */
  progress?(downloaded: number, total: number): void;
  /** Something could not be acquired. The rest goes on. */
  errorMessage?(message: string, error: SundryError): void;
  /** Called once for every call, however it ends, with all the files so far. */
  finished?(files: Map<string, string>): void;
}

/** Where downloads are kept between runs: any store of texts by key. A `Map` fits. */
export interface TypeCache {
  /** The text that was set for a key, or nothing. */
  get(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  /** Keeps a text. A promise that it returns is waited for. */
  set(key: string, text: string): unknown;
}

/** Options for {@link setupTypeAcquisition}. */
export interface TypeAcquisitionOptions extends Omit<HttpOptions, 'signal' | 'maxResponseBytes'> {
  /** The `typescript` module. Use the one that will compile the files. */
  readonly typescript: TypeScriptModule;
  /** Names your tool in `User-Agent`, outside browsers. */
  readonly projectName?: string;
  /** The callbacks. */
  readonly delegate?: TypeAcquisitionDelegate;
  /** Gets a line for each download and each failure. `console` fits. */
  readonly logger?: { log?(message: string): void; error?(message: string): void };
  /** Another name for `fetch`. */
  readonly fetcher?: Fetch;
  /** The project's version ranges by package, as in its package.json. By default, the latest. */
  readonly dependencies?: Readonly<Record<string, string>>;
  /** The package behind JSX, where a source has no comment that names one. @defaultValue 'react' */
  readonly jsxImportSource?: string;
  /** The milliseconds that a call waits for a newer one to replace it. @defaultValue 0 */
  readonly debounce?: number;
  /** Keeps the downloads for later runs. By default they are in memory alone. */
  readonly cache?: TypeCache;
  /** The milliseconds for which `cache` answers for a range or a tag, unless all imports are pinned. @defaultValue 86400000 */
  readonly cacheMaxAge?: number;
  /** The most requests at once. @defaultValue 8 */
  readonly concurrency?: number;
  /** The most files that the imports may need. @defaultValue 5000 */
  readonly maxFiles?: number;
  /** The most bytes that the imports may need, listings included. @defaultValue 67108864 */
  readonly maxBytes?: number;
  /**
   * Where URL imports may lead, or a test of each URL. A host stands for its `https` origin; for
   * `http`, give the whole origin. By default, the well-known module CDNs.
   */
  readonly allowedHosts?: readonly string[] | ((url: URL) => boolean);
  /** jsDelivr's data API. @defaultValue 'https://data.jsdelivr.com' */
  readonly dataUrl?: string;
  /** jsDelivr's files. @defaultValue 'https://cdn.jsdelivr.net' */
  readonly cdnUrl?: string;
  /** The JSR registry. @defaultValue 'https://jsr.io' */
  readonly jsrUrl?: string;
}

/** Options for one call of {@link AcquireTypes}. */
export interface AcquireTypesOptions extends AbortOptions {
  /** Names the source. A call replaces the earlier one for its file, and aborts its downloads. */
  readonly file?: string;
}

/** A package whose files were acquired. */
export interface AcquiredPackage {
  /** Where it is from. */
  readonly registry: 'npm' | 'jsr';
  /** Its name. */
  readonly name: string;
  /** The version that was chosen. */
  readonly version: string;
  /** Its folder among the files. */
  readonly path: string;
}

/** All that has been acquired, by this call and the ones before it. */
export interface AcquiredTypes {
  /** The text of each file, by its absolute path. */
  readonly files: Map<string, string>;
  /** The files that a compiler must be given by name, since no import leads to them. */
  readonly rootFiles: readonly string[];
  /** The packages, with the versions that were chosen. */
  readonly packages: readonly AcquiredPackage[];
  /** What this call could not acquire. The next call tries again. */
  readonly errors: readonly SundryError[];
  /** Whether a newer call replaced this one before it was done. */
  readonly superseded: boolean;
}

/** Acquires the types for a source's imports. A failed download does not make it reject. */
export type AcquireTypes = (
  source: string | Bytes,
  options?: AcquireTypesOptions,
) => Promise<AcquiredTypes>;
