import { invalidArgument } from '../../core/checks/check.js';
import { currentTrace, formatTraceparent } from '../../core/log/trace.js';
import { isBlob, isFormData, isSearchParams } from '../../core/values/kind.js';
import { withoutUndefined } from '../../core/values/record.js';
import { METHODS } from '../api/router.js';
import { toByteStream } from '../api/stream.js';
import type { Api } from '../api/types.js';
import { baseUrl } from '../http/base-url.js';
import { isBinary, isJsonType, toJson } from '../http/body.js';
import { buildUrl, type UrlOptions } from '../http/build-url.js';
import { mergeHeaders, send, type Received } from '../http/send.js';
import type { CallOptions, Client, ClientOptions } from './types.js';

type AnyCall = CallOptions & UrlOptions<string> & { body?: unknown; raw?: boolean };

function encodeBody(body: unknown): RequestInit {
  if (body === undefined) return {};
  if (isFormData(body) || isSearchParams(body)) return { body };
  const value = Object(body);
  if (!isBinary(value)) {
    return { body: toJson(body), headers: { 'content-type': 'application/json' } };
  }
  return isBlob(value) || 'byteLength' in value
    ? { body: value }
    : ({ body: toByteStream(value), duplex: 'half' } as RequestInit);
}

function readResult({ response, json, stream }: Received): unknown {
  if (response.status === 204 || response.status === 205) return undefined;
  return isJsonType(response.headers.get('content-type')) ? json() : stream();
}

/**
 * Makes a client that is typed from an API's routes. Given the API itself in place of a URL, it
 * calls the handlers without a server.
 *
 * @example
 * ```ts
 * const client = createClient<typeof api>('https://example.com/v1');
 * const post = await client.get('/posts/:postId', { params: { postId: 7 } });
 * ```
 */
export function createClient<A extends Api = Api>(
  target: string | URL | A,
  options: ClientOptions = {},
): Client<A> {
  const { fetch } = Object(target) as Partial<Api>;
  const base = fetch ? 'http://localhost' : baseUrl('createClient', target as string);
  const url = (path: string, parts?: UrlOptions<string>): string => {
    if (path?.[0] !== '/') throw invalidArgument('client', 'path must start with /', path);
    return base + buildUrl(path, parts);
  };

  async function call(method: string, path: string, given: AnyCall = {}): Promise<unknown> {
    const settings = { fetch, ...withoutUndefined(options), ...withoutUndefined(given) };
    const init = { method, credentials: settings.credentials, ...encodeBody(given.body) };
    if (init.body && /GET|HEAD/.test(method)) {
      throw invalidArgument('client', `a ${method} takes no body`, given.body);
    }
    const trace = currentTrace();
    const traced = trace && { traceparent: formatTraceparent(trace) };
    const isRaw = given.raw || method === 'HEAD';
    return send(
      {
        action: 'client',
        url: url(path, given),
        init,
        idempotent: given.idempotent,
        accepts: ({ status }) => status < 400,
        read: (received) => (isRaw ? received.stream() : readResult(received)),
      },
      { ...settings, headers: mergeHeaders(traced, options.headers, given.headers) },
    );
  }

  const methods = METHODS.map((method) => [method.toLowerCase(), call.bind(undefined, method)]);
  return { ...Object.fromEntries(methods), url };
}
