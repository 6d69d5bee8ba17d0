import type { AbortOptions } from '../../core/async/lifecycle.js';
import type { BackoffOptions } from '../../promise/backoff.js';
import type { RetryEvent } from '../../promise/retry.js';

/** The part of the standard `fetch` that the SDK's clients call. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** How a client of the SDK makes its requests. */
export interface HttpOptions extends BackoffOptions, AbortOptions {
  /** Makes each request. By default, the global `fetch`. */
  readonly fetch?: Fetch;
  /** Headers to send. One that is undefined is not given. */
  readonly headers?: RequestInit['headers'] | Readonly<Record<string, string | undefined>>;
  /** The milliseconds that each attempt may take. @defaultValue 30000 */
  readonly timeout?: number;
  /** The most attempts at an idempotent request, the first included. @defaultValue 3 */
  readonly attempts?: number;
  /** The longest `Retry-After` to wait for, in milliseconds. A longer one fails the request. @defaultValue 60000 */
  readonly maxRetryAfter?: number;
  /** The most bytes of a response that is read whole. @defaultValue 67108864 */
  readonly maxResponseBytes?: number;
  /** Called before each wait between attempts. */
  readonly onRetry?: (event: RetryEvent) => unknown;
}
