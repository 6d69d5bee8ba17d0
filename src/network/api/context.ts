import { limitExceeded } from '../../core/checks/limit.js';
import { scopeStorage, type LogScope } from '../../core/log/context.js';
import { parseTraceparent, startSpan, traceFields, type Trace } from '../../core/log/trace.js';
import type { LogFields } from '../../core/log/types.js';
import { secureHex } from '../../core/values/bytes.js';
import { collectBytes, limitBytes } from '../http/body.js';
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

/** A request as a server hands it over. */
export interface Incoming {
  readonly method: string;
  /** Still encoded, with its dot segments resolved. */
  readonly path: string;
  readonly search: string;
  readonly signal: AbortSignal;
  readonly remoteAddress: string | undefined;
  readonly env?: WorkerEnv;
  readonly ctx?: WorkerContext;
  readonly hasBody: boolean;
  readonly maxBodyBytes?: number;
  /** Set when the server could not make sense of the request. */
  readonly fault?: Error;
  /** Takes a name in lower case. */
  header(name: string): string | undefined;
  /** Reads a body's text, where the runtime's own decoder is not to be trusted. */
  readonly decodeText?: (bytes: Uint8Array, charset: string) => string;
  chunks(): AsyncIterable<Uint8Array>;
  toRequest(init: RequestInit | undefined): Request;
}

/** The scope of one request, and of its log lines. Whatever costs time is made on first use. */
export class Context implements RequestContext, LogScope {
  readonly params: Record<string, string> = {};
  readonly response = new Reply();
  body: unknown = undefined;
  maxBodyBytes: number;
  readonly #outer = scopeStorage().getStore();
  #query?: QueryValues;
  #locals?: RequestLocals;
  #request?: Request;
  #bytes?: Promise<Uint8Array>;
  #requestId?: string;
  #trace?: Trace;

  constructor(readonly incoming: Incoming) {
    this.maxBodyBytes = incoming.maxBodyBytes ?? 1_048_576;
  }

  get method(): string {
    return this.incoming.method;
  }

  get path(): string {
    return this.incoming.path;
  }

  get signal(): AbortSignal {
    return this.incoming.signal;
  }

  get remoteAddress(): string | undefined {
    return this.incoming.remoteAddress;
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
    return (this.#query ??= Object.fromEntries(new URLSearchParams(this.incoming.search)));
  }

  set query(query: QueryValues) {
    this.#query = query;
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
      : collectBytes(this.#chunks()));
  }

  tooLarge(): Error {
    const limit = { what: 'the body', option: 'maxBodyBytes', limit: this.maxBodyBytes };
    return withStatusCode(limitExceeded('request', limit), 413);
  }

  async *#chunks(read?: Promise<Uint8Array>): AsyncGenerator<Uint8Array> {
    if (read) yield read;
    else if (this.incoming.hasBody) {
      yield* limitBytes(this.incoming.chunks(), this.maxBodyBytes, () => this.tooLarge());
    }
  }
}
