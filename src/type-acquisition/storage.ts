// The downloads that outlive the page or the process, in the user's storage.
import { messageOf } from '../core/errors/causes.js';
import { isRecord } from '../core/values/record.js';
import { limit, type Limiter } from '../promise/limit.js';
import type { Download } from './downloads.js';
import type { Settings } from './settings.js';

const VERSION = 1;

/** A server's answer to a URL. */
export interface Stored {
  /** Milliseconds since 1970. */
  readonly fetched: number;
  /** Null for a package that does not exist. */
  readonly download: Download | null;
}

/** With the version in the key, two releases can share one storage. */
const keyOf = (url: string): string => `sundrykit-types:${VERSION}:${url}`;

function isStored(value: unknown): value is Stored {
  if (!isRecord(value) || value.version !== VERSION || !Number.isFinite(value.fetched))
    return false;
  const { download } = value;
  if (!isRecord(download)) return download === null;
  const { text, url, contentType, types, location, size } = download;
  const texts = [text, url, contentType, types ?? '', location ?? ''];
  return Number.isFinite(size) && texts.every((each) => typeof each === 'string');
}

/** Reads and writes the `cache` option. A fault of the storage costs only a download. */
export class DownloadStorage {
  readonly #inTurn: Limiter;
  readonly #unsaved = new Map<string, Stored>();
  /** Their stored answers have proved useless. */
  readonly #distrusted = new Set<string>();

  constructor(private readonly settings: Pick<Settings, 'cache' | 'concurrency' | 'logger'>) {
    this.#inTurn = limit(settings.concurrency);
  }

  async read(url: string): Promise<Stored | undefined> {
    const { cache } = this.settings;
    if (!cache || this.#distrusted.has(url)) return undefined;
    try {
      const text = await this.#inTurn(async () => cache.get(keyOf(url)));
      const value: unknown = text && JSON.parse(text);
      return isStored(value) ? value : undefined;
    } catch (error) {
      this.#report(`read ${url} from`, error);
      return undefined;
    }
  }

  /** Notes an answer for {@link DownloadStorage.save}. */
  keep(url: string, download: Download | null): void {
    if (this.settings.cache) this.#unsaved.set(url, { fetched: Date.now(), download });
  }

  distrust(url: string): void {
    this.#distrusted.add(url);
    this.#unsaved.delete(url);
  }

  /** Writes the new answers that pass a test, and drops the others. */
  async save(isWorthKeeping: (download: Download | null) => boolean): Promise<void> {
    const entries = [...this.#unsaved].filter(([, { download }]) => isWorthKeeping(download));
    this.#unsaved.clear();
    const writes = entries.map(([url, stored]) =>
      this.#inTurn(async () =>
        this.settings.cache!.set(keyOf(url), JSON.stringify({ version: VERSION, ...stored })),
      ).catch((error: unknown) => this.#report(`write ${url} to`, error)),
    );
    await Promise.all(writes);
  }

  #report(action: string, error: unknown): void {
    this.settings.logger?.error?.(`Could not ${action} the cache: ${messageOf(error)}`);
  }
}
