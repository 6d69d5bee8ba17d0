import type {
  SchemaInput,
  SchemaOutput,
  StandardSchema,
} from '../../core/checks/standard-schema.js';
import type { Api, HttpMethod, RawResult, Route } from '../api/types.js';
import type { ResponseSchema } from '../api/validate-types.js';
import type { OptionsArgument, ParamsOption, UrlOptions } from '../http/build-url.js';
import type { HttpOptions } from '../http/options.js';
import type { EventStream } from '../replies/sse.js';

/** An attempt, as a hook sees it. */
export interface OutgoingRequest {
  /** Its method. */
  readonly method: string;
  /** Its whole URL. */
  readonly url: string;
  /** Its headers, which `onRequest` may change. */
  readonly headers: Headers;
}

/** Options for {@link createClient}, which each call can override. */
export interface ClientOptions extends HttpOptions {
  /** Whether a browser sends cookies, as for `fetch`. */
  readonly credentials?: RequestInit['credentials'];
  /** Whether a redirect is followed, given as the `Response`, or thrown. @defaultValue 'follow' */
  readonly redirect?: 'follow' | 'manual' | 'error';
  /** Runs before each attempt, and is awaited. A call's runs after the client's. */
  readonly onRequest?: (request: OutgoingRequest) => unknown;
  /** Runs on each attempt's response, whatever its status. A `Response` that it returns replaces that. */
  readonly onResponse?: (response: Response, request: OutgoingRequest) => unknown;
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
    : Returned extends RawResult
      ? Response
      : Jsonified<Returned>;

/** The value that is sent under a schema of an answer. */
export type ResponseOutput<Schema> = Schema extends StandardSchema ? SchemaOutput<Schema> : void;

/** The schemas of the answers that a call gives. Those from 400 up are thrown. */
export type SuccessSchema<Schemas> = Schemas extends { responses: infer ByStatus }
  ? {
      [Status in keyof ByStatus]: `${Status & number}` extends `${4 | 5}${string}`
        ? never
        : ByStatus[Status];
    }[keyof ByStatus]
  : ResponseSchema<Schemas>;

/** What a handler sends: what its schemas make of its result, or else that result. */
export type SentBy<Handler> = Handler extends (context: never) => infer Result
  ? Handler extends { schemas: infer Schemas extends { response: object } | { responses: object } }
    ? ResponseOutput<SuccessSchema<Schemas>> | Extract<Awaited<Result>, RawResult>
    : Awaited<Result>
  : unknown;

/** An event that a server has sent. */
export interface ReceivedEvent<Data = unknown> {
  /** Its type, which is `message` unless the server named one. */
  readonly event: string;
  /** The value that `sse` was given, after JSON. From any other server, the text. */
  readonly data: Data;
  /** The last id that the stream has named. */
  readonly id: string | undefined;
}

/** The data of the events that a handler sends. */
export type EventData<Handler> = [Extract<SentBy<Handler>, EventStream>] extends [never]
  ? unknown
  : Extract<SentBy<Handler>, EventStream> extends EventStream<infer Data>
    ? Jsonified<Data>
    : unknown;

/** Options for reading an event stream. */
export interface EventsOptions {
  /** The id of the last event that an earlier reader had. */
  readonly lastEventId?: string;
  /** Whether to come back after a break, or an end that `sse` did not mean. @defaultValue true */
  readonly reconnect?: boolean;
  /** The milliseconds of silence, without even a heartbeat, that count as a break. @defaultValue Infinity */
  readonly idleTimeout?: number;
}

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
  ): Promise<CallResult<SentBy<Paths[Path]>>>;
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
  /** Reads a route's server-sent events. After a break it resumes from the last id. */
  events<const Path extends keyof Endpoints<A['routes'][number], 'GET'> & string>(
    path: Path,
    ...options: OptionsArgument<
      EndpointOptions<NoInfer<Path>, Endpoints<A['routes'][number], 'GET'>[NoInfer<Path>]> &
        EventsOptions
    >
  ): AsyncIterableIterator<ReceivedEvent<EventData<Endpoints<A['routes'][number], 'GET'>[Path]>>>;
  /** The whole URL of a route. */
  url<const Path extends A['routes'][number]['path']>(
    path: Path,
    ...options: OptionsArgument<UrlOptions<Path>>
  ): string;
};
