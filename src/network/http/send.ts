import { iterate } from '../../core/async/iterate.js';
import { checkDuration, checkLimit } from '../../core/checks/check.js';
import { limitExceeded } from '../../core/checks/limit.js';
import { causeChain, messageOf } from '../../core/errors/causes.js';
import { SundryError } from '../../core/errors/sundry-error.js';
import { jitterRng } from '../../promise/backoff.js';
import { retry } from '../../promise/retry.js';
import type { Awaitable } from '../../promise/thenable.js';
import { timeout } from '../../promise/timeout.js';
import { collectBytes, limitBytes } from './body.js';
import { badResponse, responseError, type HttpError } from './errors.js';
import type { HttpOptions } from './options.js';

/** A response, with ways to read it that keep to the limit and fail with a `SundryError`. */
export interface Received {
  readonly response: Response;
  bytes(): Promise<Uint8Array>;
  text(): Promise<string>;
  json(options?: { mayBeEmpty: boolean }): Promise<unknown>;
  /** The response with its body unread. The timeout ends, but the caller's signal still holds. */
  stream(): Response;
  /** The error that stands for this response. It reads the body. */
  error(): Promise<HttpError>;
}

/** One request of a client. */
export interface Exchange<T> {
  /** Names the client in the errors for bad options. */
  readonly action: string;
  readonly url: string;
  /** Its headers give way to those of the options, so that a user can replace `User-Agent`. */
  readonly init?: RequestInit;
  /** Whether it may be sent again. By default, unless it is a POST or a PATCH. */
  readonly idempotent?: boolean;
  /** Runs before each attempt, and may change that attempt's headers. */
  readonly before?: (headers: Headers) => unknown;
  /** Runs on each attempt's response, and gives the one to use. */
  readonly after?: (response: Response, headers: Headers) => Awaitable<Response>;
  /** Which responses `read` gets. The others become errors. By default, those that are `ok`. */
  readonly accepts?: (response: Response) => boolean;
  /** Makes the result, within the attempt's time. What it throws may be retried too. */
  readonly read: (received: Received) => Awaitable<T>;
  /** Replaces {@link isTransient}. An error's `retryAfter` property sets the wait. */
  readonly shouldRetry?: (error: unknown) => boolean;
}

/** Whether the same request may well succeed later. */
export function isTransient(error: unknown): boolean {
  const { httpStatus, code } = Object(error) as HttpError;
  return httpStatus
    ? [408, 429, 502, 503, 504].includes(httpStatus)
    : code === 'ERR_NETWORK' || code === 'ERR_TIMEOUT';
}

/** The headers of all the sets. Of one name, the last wins. */
export function mergeHeaders(...sets: HttpOptions['headers'][]): Headers {
  const merged = new Headers();
  for (const set of sets.filter(Boolean) as object[]) {
    const entries = Symbol.iterator in set ? [...(set as Headers)] : Object.entries(set);
    const given = new Headers(entries.filter(([, value]) => value != null));
    given.forEach((value, name) => merged.set(name, value));
  }
  return merged;
}

export function networkError(label: string, cause: unknown): never {
  if (cause instanceof SundryError) throw cause;
  const root = causeChain(cause).pop() as { code?: string };
  const message = `${label} failed: ${messageOf(root) || root.code}`;
  throw new SundryError('ERR_NETWORK', message, { status: 'UNAVAILABLE', cause });
}

function receive(label: string, response: Response, options: HttpOptions): Received {
  const { signal, maxResponseBytes: limit = 67_108_864 } = options;
  const { body } = response;
  const tooLarge = (): Error =>
    limitExceeded(label, { what: 'the response', option: 'maxResponseBytes', limit });
  const bytes = async (): Promise<Uint8Array> =>
    body
      ? collectBytes(limitBytes(iterate(body), limit, tooLarge)).catch((cause) =>
          networkError(label, cause),
        )
      : new Uint8Array();
  const text = async (): Promise<string> => new TextDecoder().decode(await bytes());
  return {
    response,
    bytes,
    text,
    async json({ mayBeEmpty } = { mayBeEmpty: false }) {
      const source = await text();
      if (mayBeEmpty && !source) return undefined;
      try {
        return JSON.parse(source);
      } catch (cause) {
        const message = `${label} did not answer with JSON: ${messageOf(cause)}`;
        throw badResponse(message, cause);
      }
    },
    stream: () =>
      signal && body
        ? new Response(body.pipeThrough(new TransformStream(), { signal }), response)
        : response,
    error: async () => responseError(label, response, await text().catch(() => '')),
  };
}

/** Makes a request with a timeout and, if it is idempotent, retries. Every client goes through it. */
export async function send<T>(exchange: Exchange<T>, options: HttpOptions = {}): Promise<T> {
  const {
    action,
    url,
    init = {},
    before,
    after,
    accepts,
    read,
    shouldRetry = isTransient,
  } = exchange;
  const { fetch = globalThis.fetch, timeout: ms = 30_000, maxRetryAfter = 60_000 } = options;
  const { method = 'GET' } = init;
  checkDuration(action, { timeout: ms, maxRetryAfter });
  checkLimit(action, { maxResponseBytes: options.maxResponseBytes ?? 1 });
  // The query may hold secrets, so errors leave it out.
  const label = `${method} ${url.split('?')[0]}`;
  // A stream can be sent only once.
  const repeats = (exchange.idempotent ?? !/^P[OA]/.test(method)) && !('duplex' in init);

  async function attempt({ signal }: { signal: AbortSignal }): Promise<T> {
    const headers = mergeHeaders(init.headers, options.headers);
    if (before) await before(headers);
    let response = await fetch(url, { ...init, headers, signal }).catch((cause) =>
      networkError(label, cause),
    );
    if (after) response = await after(response, headers);
    const received = receive(label, response, options);
    if (!(accepts?.(response) ?? response.ok)) throw await received.error();
    return read(received);
  }

  const message = `${label} timed out after ${ms} ms`;
  return retry(({ signal }) => timeout(attempt, ms, { signal, message }), {
    ...options,
    rng: options.rng ?? jitterRng(),
    shouldRetry: (error) =>
      repeats && shouldRetry(error) && !((error as HttpError).retryAfter! > maxRetryAfter),
  });
}
