import type { SchemaInput, StandardSchema } from '../../core/checks/standard-schema.js';
import type { Api, HttpMethod, Route } from '../api/types.js';
import type { OptionsArgument, ParamsOption, UrlOptions } from '../http/build-url.js';
import type { HttpOptions } from '../http/options.js';

/** Options for {@link createClient}, which each call can override. */
export interface ClientOptions extends HttpOptions {
  /** Whether a browser sends cookies, as for `fetch`. */
  readonly credentials?: RequestInit['credentials'];
}

/** The options of any call. */
export interface CallOptions extends ClientOptions {
  /** Whether the request may be sent again. By default, unless it is a POST or a PATCH. */
  readonly idempotent?: boolean;
}

/** A type as it comes out of JSON: a `Date` or a bigint is a string, and methods are gone. */
export type Jsonified<T> = unknown extends T
  ? unknown
  : T extends { toJSON(): infer Json }
    ? Json
    : T extends bigint
      ? string
      : T extends readonly unknown[]
        ? { [Index in keyof T]: Jsonified<T[Index]> }
        : T extends ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
          ? Record<string, never>
          : T extends object
            ? {
                [K in keyof T as T[K] extends (...args: never) => unknown ? never : K]: Jsonified<
                  T[K]
                >;
              }
            : T;

/** What a call gives for the value that its handler returns. */
export type CallResult<Returned> = unknown extends Returned
  ? unknown
  : Returned extends Response
    ? unknown
    : Returned extends
          AsyncIterable<unknown> | ReadableStream | Blob | ArrayBuffer | ArrayBufferView
      ? Response
      : Jsonified<Returned>;

/** The `query` option, as a handler's schema wants it. */
export type QueryOption<Handler> = Handler extends {
  schemas: { query: infer S extends StandardSchema };
}
  ? object extends SchemaInput<S>
    ? { readonly query?: SchemaInput<S> }
    : { readonly query: SchemaInput<S> }
  : { readonly query?: object };

/** The `body` option, as a handler's schema wants it. */
export type BodyOption<Handler> = Handler extends {
  schemas: { body: infer S extends StandardSchema };
}
  ? undefined extends SchemaInput<S>
    ? { readonly body?: SchemaInput<S> }
    : { readonly body: SchemaInput<S> }
  : Handler extends { schemas: { form: StandardSchema } }
    ? { readonly body: FormData | URLSearchParams }
    : { readonly body?: unknown };

/** The handlers of a method, by path. Routes without types take any path. */
export type Endpoints<R extends Route, Method extends HttpMethod> = string extends R['path']
  ? Record<string, () => unknown>
  : {
      [
        Each in R as Method extends keyof Each['handlers'] ? Each['path'] : never
      ]: Each['handlers'][Method & keyof Each['handlers']];
    };

/** All that a call of one handler takes. */
export type EndpointOptions<Path extends string, Handler> = CallOptions &
  ParamsOption<Path> &
  QueryOption<Handler> &
  BodyOption<Handler>;

/** Calls the routes that have a method. */
export interface ClientMethod<Paths> {
  /** Gives the response with its body unread. */
  <const Path extends keyof Paths & string>(
    path: Path,
    options: EndpointOptions<NoInfer<Path>, Paths[NoInfer<Path>]> & { readonly raw: true },
  ): Promise<Response>;
  /** Gives the value of a JSON response, undefined for a 204, and any other response unread. */
  <const Path extends keyof Paths & string>(
    path: Path,
    ...options: OptionsArgument<EndpointOptions<NoInfer<Path>, Paths[NoInfer<Path>]>>
  ): Promise<Paths[Path] extends (context: never) => infer R ? CallResult<Awaited<R>> : unknown>;
}

/** A client of an API, with a function for each method: `get`, `post` and so on. */
export type Client<A extends Api = Api> = {
  readonly [Method in Exclude<HttpMethod, 'HEAD'> as Lowercase<Method>]: ClientMethod<
    Endpoints<A['routes'][number], Method>
  >;
} & {
  /** Gives the response to a HEAD request. */
  head<const Path extends A['routes'][number]['path']>(
    path: Path,
    ...options: OptionsArgument<UrlOptions<Path> & CallOptions>
  ): Promise<Response>;
  /** The whole URL of a route. */
  url<const Path extends A['routes'][number]['path']>(
    path: Path,
    ...options: OptionsArgument<UrlOptions<Path>>
  ): string;
};
