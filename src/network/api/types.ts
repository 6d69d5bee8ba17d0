import type { Cookies } from '../cookies/cookies.js';
import type { ParamNames } from '../http/build-url.js';

/** The methods that a route can handle. */
export type HttpMethod = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS';

/** The parameters of a path: `/posts/:postId` gives `{ postId: string }`. */
export type PathParams<Path extends string> = Readonly<
  Record<string extends Path ? string : ParamNames<Path>, string>
>;

/** A query string's values. Of a repeated name, the last. */
export type QueryValues = Readonly<Record<string, string | undefined>>;

/** What middleware leaves for handlers. Add your own members by declaration merging. */
export interface RequestLocals {
  /** Anything that is not declared. */
  [name: string]: unknown;
}

/** A Cloudflare Worker's bindings. Add your own members by declaration merging. */
export interface WorkerEnv {
  /** Anything that is not declared. */
  [name: string]: unknown;
}

/** The execution context of a Cloudflare Worker. */
export interface WorkerContext {
  /** Keeps the Worker alive until the work has ended, even after the response. */
  waitUntil(work: Promise<unknown>): void;
  /** Sends the request on to the origin if the Worker throws. */
  passThroughOnException(): void;
}

/** A body as it is sent. */
export type ResponseBody = string | Uint8Array | ReadableStream<Uint8Array> | null;

/** The response in the making. */
export interface ResponseDraft {
  /** The status. Left unset, it becomes 200, or 204 when there is no body. */
  status: number | undefined;
  /** The headers. They are sent with a returned `Response` and with an error too. */
  readonly headers: Headers;
  /** After `next`, the body. Setting it keeps the type, and drops the old length and `ETag`. */
  body: ResponseBody;
  /** After `next`, the `Content-Type` that will be sent. */
  readonly contentType: string | undefined;
  /** After `next`, the value that the handler returned. */
  readonly result: unknown;
}

/** What a handler is given: the scope of one request. */
export interface RequestContext<Path extends string = string, Query = QueryValues, Body = unknown> {
  /** The request's method. */
  readonly method: string;
  /** The request's path, still encoded. */
  readonly path: string;
  /** The scheme, host and port that the client asked for, such as `https://example.com`. */
  readonly origin: string;
  /** The path's parameters, decoded. */
  readonly params: PathParams<Path>;
  /** The query string's values, or what {@link validate} made of them. */
  readonly query: Query;
  /** The body that {@link validate} accepted. Without a schema, read it from `request`. */
  readonly body: Body;
  /** Reads a header of the request. It is cheaper than `request.headers`. */
  readonly header: (name: string) => string | undefined;
  /** The standard request, which is made when it is first used. */
  readonly request: Request;
  /** The status and headers to send. */
  readonly response: ResponseDraft;
  /** Aborts when the client disconnects. */
  readonly signal: AbortSignal;
  /** Aborts when the server of `serve` begins to close, so that a long wait can end early. */
  readonly closing: AbortSignal;
  /** Reads the request's cookies, and sets the response's. */
  readonly cookies: Cookies;
  /** Values that live as long as the request. */
  readonly locals: RequestLocals;
  /** The id in this request's log lines: its `X-Request-Id`, or a new one. */
  readonly requestId: string;
  /** The address of the other end of the connection, on Node, Deno and Bun. */
  readonly remoteAddress: string | undefined;
  /** The client's address: `remoteAddress`, unless {@link trustProxy} has found another. */
  readonly clientAddress: string | undefined;
  /** The second argument of `api.fetch(request, env)`: in a Cloudflare Worker, its bindings. */
  readonly env?: WorkerEnv;
  /** In a Cloudflare Worker, its execution context. */
  readonly ctx?: WorkerContext;
}

/** A handler for each method. It returns a value to send as JSON, a `Response`, a stream or nothing. */
export type Handlers<Path extends string = string> = {
  readonly [Method in HttpMethod]?: (context: RequestContext<Path>) => unknown;
};

/**
 * Runs around a handler. `next` runs the rest, and rejects with what that throws. A returned value
 * is sent as a handler's would be.
 */
export type Middleware = (context: RequestContext, next: () => Promise<void>) => unknown;

/** Options for {@link route} and {@link createApi}. */
export interface RouteOptions {
  /** Runs around the handlers, the first outermost. */
  readonly middleware?: readonly Middleware[];
  /** The most bytes of a request's body. The setting nearest the handler wins. @defaultValue 1048576 */
  readonly maxBodyBytes?: number;
}

/** A path with its handlers. */
export interface Route<Path extends string = string, H = unknown> extends RouteOptions {
  /** The path's pattern. */
  readonly path: Path;
  /** The handlers by method. */
  readonly handlers: H;
  /** @internal Takes the methods that `handlers` cannot name, such as WebDAV's. */
  readonly otherMethods?: Handlers['GET'];
}

/** Anything that answers standard requests. */
export interface FetchHandler {
  /** Answers a request. */
  readonly fetch: (request: Request) => Response | Promise<Response>;
}

/** An HTTP API. */
export interface Api<R extends Route = Route> {
  /** Its routes, the mounted ones included. */
  readonly routes: readonly R[];
  /** A standard handler, as Deno and Workers take. It also takes a URL or path, as `fetch` does. */
  readonly fetch: {
    (request: Request): Promise<Response>;
    (request: Request, env: object, ctx?: WorkerContext): Promise<Response>;
    (url: string | URL, init?: RequestInit): Promise<Response>;
  };
}

/** An answer that `text`, `html`, `sse` or `sendFile` has made, for a handler to return. */
export interface Content<Kind extends string = string> {
  /** Which function made it. */
  readonly [Symbol.toStringTag]: `Content.${Kind}`;
}

/** The results that are not sent as JSON. */
export type RawResult =
  | Response
  | Content
  | Blob
  | ArrayBuffer
  | ArrayBufferView
  | ReadableStream
  | AsyncIterable<unknown>
  | IterableIterator<unknown>;
