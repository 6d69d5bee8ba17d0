import { limitExceeded } from '../../core/checks/limit.js';
import { scopeStorage, type LogScope } from '../../core/log/context.js';
import { parseTraceparent, startSpan, traceFields, type Trace } from '../../core/log/trace.js';
import type { LogFields } from '../../core/log/types.js';
import { secureHex } from '../../core/values/bytes.js';
import { createCookies, type Cookies } from '../cookies/cookies.js';
import { collectBytes, limitBytes } from '../http/body.js';
import type { Incoming } from './incoming.js';
import { withStatusCode } from './problem.js';
import { Reply } from './reply.js';
import { toByteStream } from './stream.js';
import type {
  QueryValues,
  RequestContext,
  RequestLocals,
  WorkerContext,
  WorkerEnv,
} from './types.js';

/** What the router, `validate` and `trustProxy` have found out about a request. */
interface Findings {
  params: Record<string, string>;
  query?: QueryValues;
  headers?: unknown;
  body?: unknown;
  maxBodyBytes: number;
  clientAddress?: string;
  origin?: string;
}

/**
 * The scope of one request, and of its log lines. Whatever costs time is made on first use. A
 * logger shows an object's own fields, so only those that hold no secret are such.
 */
export class Context implements RequestContext, LogScope {
  readonly method: string;
  readonly path: string;
  readonly #incoming: Incoming;
  readonly #found: Findings;
  readonly #response: Reply = new Reply(this);
  readonly #outer = scopeStorage().getStore();
  #locals?: RequestLocals;
  #cookies?: Cookies;
  #closing?: AbortSignal;
  #request?: Request;
  #bytes?: Promise<Uint8Array>;
  #requestId?: string;
  #trace?: Trace;

  constructor(incoming: Incoming) {
    this.method = incoming.method;
    this.path = incoming.path;
    this.#incoming = incoming;
    this.#found = { params: {}, body: undefined, maxBodyBytes: incoming.maxBodyBytes ?? 1_048_576 };
  }

  get incoming(): Incoming {
    return this.#incoming;
  }

  get found(): Findings {
    return this.#found;
  }

  get response(): Reply {
    return this.#response;
  }

  get params(): Record<string, string> {
    return this.#found.params;
  }

  get headers(): unknown {
    return this.#found.headers;
  }

  get body(): unknown {
    return this.#found.body;
  }

  set body(body: unknown) {
    this.#found.body = body;
  }

  get maxBodyBytes(): number {
    return this.#found.maxBodyBytes;
  }

  get origin(): string {
    return this.#found.origin ?? this.incoming.origin;
  }

  get signal(): AbortSignal {
    return this.incoming.signal;
  }

  get closing(): AbortSignal {
    return (this.#closing ??= this.incoming.closing ?? new AbortController().signal);
  }

  get remoteAddress(): string | undefined {
    return this.incoming.remoteAddress;
  }

  get clientAddress(): string | undefined {
    return this.#found.clientAddress ?? this.remoteAddress;
  }

  get env(): WorkerEnv | undefined {
    return this.incoming.env;
  }

  get ctx(): WorkerContext | undefined {
    return this.incoming.ctx;
  }

  get header(): RequestContext['header'] {
    return (name) => this.incoming.header(name.toLowerCase());
  }

  get query(): QueryValues {
    return (this.#found.query ??= Object.fromEntries(new URLSearchParams(this.incoming.search)));
  }

  set query(query: QueryValues) {
    this.#found.query = query;
  }

  get cookies(): Cookies {
    return (this.#cookies ??= createCookies(this));
  }

  get locals(): RequestLocals {
    return (this.#locals ??= {});
  }

  get requestId(): string {
    return (this.#requestId ??=
      /^[\w.:=+/-]{1,128}$/.exec(this.header('x-request-id') ?? '')?.[0] ?? secureHex(8));
  }

  get trace(): Trace {
    return (this.#trace ??= startSpan(
      parseTraceparent(this.header('traceparent')) ?? this.#outer?.trace,
    ));
  }

  get fields(): LogFields {
    return { ...this.#outer?.fields, ...traceFields(this.trace), requestId: this.requestId };
  }

  get request(): Request {
    const { incoming } = this;
    return (this.#request ??= incoming.toRequest(
      incoming.hasBody
        ? ({ body: toByteStream(this.#chunks(this.#bytes)), duplex: 'half' } as RequestInit)
        : undefined,
    ));
  }

  /** The whole body. `request` can still be read afterwards. */
  bytes(): Promise<Uint8Array> {
    return (this.#bytes ??= this.#request
      ? this.#request
          .clone()
          .arrayBuffer()
          .then((buffer) => new Uint8Array(buffer))
      : (this.incoming.readBody?.(this) ?? collectBytes(this.#chunks())));
  }

  tooLarge(): Error {
    const limit = { what: 'the body', option: 'maxBodyBytes', limit: this.maxBodyBytes };
    return withStatusCode(limitExceeded('request', limit), 413);
  }

  /** What a logger shows. The query, the headers and the body may all hold secrets. */
  toJSON(): object {
    const { method, path, requestId, clientAddress } = this;
    return { method, path, requestId, clientAddress };
  }

  async *#chunks(read?: Promise<Uint8Array>): AsyncGenerator<Uint8Array> {
    if (read) yield read;
    else if (this.incoming.hasBody) {
      yield* limitBytes(this.incoming.chunks(), this.maxBodyBytes, () => this.tooLarge());
    }
  }
}
