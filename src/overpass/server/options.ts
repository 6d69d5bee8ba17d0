import type { HttpOptions } from '../../network/http/options.js';

/** A request that was answered. */
export interface OverpassLoadEvent {
  /** The Overpass QL that was sent. */
  readonly query: string;
  /** How many objects came, or 0 for CSV. */
  readonly count: number;
}

/** Options for {@link createOverpass}. */
export interface OverpassOptions extends HttpOptions {
  /** The server's `interpreter` address. There is no default, since each public server has its own terms. */
  readonly url: string | URL;
  /** Names your program in `User-Agent`, best with a way to reach you. A browser sends its referrer instead. */
  readonly userAgent?: string;
  /** The milliseconds that the server may work on a request. A long time is less likely to be admitted. @defaultValue 60000 */
  readonly queryTimeout?: number;
  /** The milliseconds that each attempt may take. By default, `queryTimeout` and 30,000 for the server's queue and the transfer. */
  readonly timeout?: number;
  /** The milliseconds of backoff after the first failure other than a 429. @defaultValue 2000 */
  readonly baseDelay?: number;
  /** The least milliseconds between requests. @defaultValue 10 */
  readonly gap?: number;
  /** The least milliseconds to wait after a 429. The public servers ask for the default. @defaultValue 30000 */
  readonly rateLimitWait?: number;
  /** The longest wait for a free slot, in milliseconds. A longer one fails the request. @defaultValue 300000 */
  readonly maxRetryAfter?: number;
  /** The most objects in one answer to `query`. @defaultValue 1000 */
  readonly pageSize?: number;
  /** The size of one request by id, in which a node counts 1, a way 4 and a relation 64. @defaultValue 1000 */
  readonly batchSize?: number;
  /** The most objects in the cache. The least recently used go first. @defaultValue 100000 */
  readonly maxObjects?: number;
  /** The most areas in the cache. @defaultValue 1000 */
  readonly maxAreas?: number;
  /** The milliseconds after which the cache forgets an object or an area. @defaultValue Infinity */
  readonly maxAge?: number;
  /** Called with the Overpass QL of each request, before it is sent. */
  readonly onRequest?: (query: string) => void;
  /** Called after each request that succeeds. */
  readonly onLoad?: (event: OverpassLoadEvent) => void;
}
