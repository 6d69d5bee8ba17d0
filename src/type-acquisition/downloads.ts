import { limitExceeded } from '../core/checks/limit.js';
import { badResponse, responseError } from '../network/http/errors.js';
import type { HttpOptions } from '../network/http/options.js';
import { send, type Received } from '../network/http/send.js';
import { raceSignal } from '../promise/abort.js';
import { limit, type Limiter } from '../promise/limit.js';
import { decodeText } from '../text/encoding/decode.js';
import { ACTION, hasCode, hasStatus } from './errors.js';
import { hasExactVersion } from './pins.js';
import type { DownloadStorage, Stored } from './storage.js';

/** A response that was read. */
export interface Download {
  readonly text: string;
  readonly size: number;
  /** Where it came from, after the redirects that `fetch` followed. */
  readonly url: string;
  readonly contentType: string;
  /** Its `X-TypeScript-Types`. */
  readonly types: string | null;
  /** Where it redirects to. */
  readonly location: string | null;
}

/** What outlasts a call. */
export class DownloadCache {
  readonly done = new Map<string, Download>();
  /** Packages that do not exist, so that each keystroke does not ask for them again. */
  readonly missing = new Map<string, { error: unknown; until: number }>();
  /** Those of `done` that came from the storage. */
  readonly restored = new WeakSet<Download>();

  constructor(readonly storage: DownloadStorage) {}

  /** Stores the new downloads. An absence that may have caused an error is not kept. */
  save(hasErrors: boolean): Promise<void> {
    const isAbsence = (download: Download | null): boolean =>
      !download || (parsed.get(download) as { version?: unknown } | undefined)?.version === null;
    return this.storage.save((download) => !(hasErrors && isAbsence(download)));
  }
}

export interface DownloadOptions extends HttpOptions {
  readonly signal: AbortSignal;
  readonly concurrency: number;
  readonly maxFiles: number;
  readonly maxBytes: number;
  /** The milliseconds for which a stored answer holds, if it is one that can change. */
  readonly maxAge: number;
  readonly identity: Record<string, string>;
  /** Called as each request is queued, with its URL, and as each ends. */
  readonly onActivity: (done: number, total: number, url?: string) => void;
}

/** A `file` counts towards `maxFiles`. A `remote` file's redirects are left to the caller. */
type Kind = 'lookup' | 'listing' | 'file' | 'remote';

const MISSING_FOR = 60_000;

/** A package takes at most this many lookups and listings, its `@types` included. */
const REQUESTS_PER_FILE = 8;

const isRedirect = ({ status }: Response): boolean => [301, 302, 303, 307, 308].includes(status);

/** The downloads of one call. Each URL is asked for once, and counted once towards the limits. */
export class Downloads {
  readonly #asked = new Map<string, Promise<Download>>();
  readonly #inTurn: Limiter;
  #files = 0;
  #bytes = 0;
  #done = 0;
  #total = 0;

  constructor(
    private readonly cache: DownloadCache,
    private readonly options: DownloadOptions,
  ) {
    this.#inTurn = limit(options.concurrency);
  }

  get(url: string, kind: Kind): Promise<Download> {
    if (!this.#asked.has(url)) this.#asked.set(url, this.#load(url, kind));
    return this.#asked.get(url)!;
  }

  /** Makes the next `get` ask the server, if the answer so far came from the storage. */
  renew(url: string): void {
    const { done, restored, storage } = this.cache;
    if (!restored.has(done.get(url)!)) return;
    storage.distrust(url);
    done.delete(url);
    this.#asked.delete(url);
  }

  overLimit(option: 'maxFiles' | 'maxBytes'): Error {
    const what = option === 'maxFiles' ? 'the number of files' : 'the size of the files';
    return limitExceeded(ACTION, { what, option, limit: this.options[option] });
  }

  async #load(url: string, kind: Kind): Promise<Download> {
    const { maxFiles, maxBytes } = this.options;
    const isFile = kind === 'file' || kind === 'remote';
    if ((isFile && ++this.#files > maxFiles) || this.#asked.size > maxFiles * REQUESTS_PER_FILE) {
      throw this.overLimit('maxFiles');
    }
    const missing = this.cache.missing.get(url);
    if (missing && missing.until > Date.now()) throw missing.error;
    const cached = this.cache.done.get(url);
    if (cached) this.#bytes += cached.size;
    const download = cached ?? (await this.#restoreOrFetch(url, kind));
    if (this.#bytes > maxBytes) throw this.overLimit('maxBytes');
    return download;
  }

  async #restoreOrFetch(url: string, kind: Kind): Promise<Download> {
    const { signal, maxAge } = this.options;
    const stored = await raceSignal(this.cache.storage.read(url), signal);
    if (!stored) return this.#fetch(url, kind);
    const isFixed = kind === 'remote' ? hasExactVersion(url) : kind !== 'lookup';
    if (isFixed || Date.now() - stored.fetched < maxAge) return this.#restore(url, stored);
    try {
      return await this.#fetch(url, kind);
    } catch (error) {
      // An old answer is better than none, while the server is out of reach.
      const isFinal =
        signal.aborted || hasStatus(error, 404) || hasCode(error, 'ERR_LIMIT_EXCEEDED');
      if (isFinal) throw error;
      return this.#restore(url, stored);
    }
  }

  #restore(url: string, { download }: Stored): Download {
    if (!download) throw responseError(`GET ${url}`, new Response(null, { status: 404 }), '');
    this.cache.done.set(url, download);
    this.cache.restored.add(download);
    this.#bytes += download.size;
    return download;
  }

  async #fetch(url: string, kind: Kind): Promise<Download> {
    const { onActivity, signal } = this.options;
    onActivity(this.#done, ++this.#total, url);
    try {
      const download = await this.#inTurn(() => this.#request(url, kind === 'remote'), { signal });
      this.cache.done.set(url, download);
      this.cache.storage.keep(url, download);
      return download;
    } catch (error) {
      if (kind === 'lookup' && hasStatus(error, 404)) {
        this.cache.missing.set(url, { error, until: Date.now() + MISSING_FOR });
        this.cache.storage.keep(url, null);
      }
      throw hasCode(error, 'ERR_LIMIT_EXCEEDED') ? this.overLimit('maxBytes') : error;
    } finally {
      onActivity(++this.#done, this.#total);
    }
  }

  async #request(url: string, isManual: boolean): Promise<Download> {
    const { identity, maxBytes, headers } = this.options;
    const maxResponseBytes = maxBytes - this.#bytes;
    if (maxResponseBytes <= 0) throw this.overLimit('maxBytes');
    const download = await send(
      {
        action: ACTION,
        url,
        init: {
          redirect: isManual ? 'manual' : 'follow',
          headers: identity,
        },
        accepts: (response) =>
          response.ok || (isManual && (isRedirect(response) || response.type === 'opaqueredirect')),
        read: (received) => read(url, received),
      },
      // The user's headers are for the registries, and may hold a token.
      { ...this.options, maxResponseBytes, headers: isManual ? undefined : headers },
    );
    // A browser hides where a redirect leads, so there it must be followed before it is checked.
    if (!download) return this.#request(url, false);
    this.#bytes += download.size;
    return download;
  }

  /** A JSON answer that has the right shape. Any other is forgotten, so that it is asked for again. */
  async json<T>(url: string, kind: Kind, isValid: (json: T) => unknown): Promise<T> {
    const download = await this.get(url, kind);
    try {
      const json = parsed.get(download) ?? JSON.parse(download.text);
      parsed.set(download, json);
      if (isValid(json)) return json;
    } catch {
      // Reported below, as an answer of the wrong shape is.
    }
    this.cache.done.delete(url);
    this.cache.storage.distrust(url);
    throw badResponse(`${url} did not answer with the JSON that was expected`);
  }
}

const parsed = /* @__PURE__ */ new WeakMap<Download, unknown>();

async function read(url: string, { response, bytes }: Received): Promise<Download | undefined> {
  if (response.type === 'opaqueredirect') return undefined;
  const { headers } = response;
  const body = await bytes();
  return {
    text: decodeText(body).text,
    size: body.length,
    url: response.redirected ? response.url : url,
    contentType: headers.get('content-type') ?? '',
    types: headers.get('x-typescript-types'),
    location: isRedirect(response) ? headers.get('location') : null,
  };
}
