import { isStream } from '../../core/async/iterate.js';
import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { isBlob, isResponse } from '../../core/values/kind.js';
import { isBinary, isJsonType, toJson } from '../http/body.js';
import type { Context } from './context.js';
import { log } from './problem.js';
import { toByteStream, whenOpen } from './stream.js';
import type { ResponseBody, ResponseDraft } from './types.js';

/** What `html`, `sse` and the like give. Each brings its own code, so a bundle has only those in use. */
export interface SelfWriting {
  $write(reply: Reply, context: Context): Promise<void> | void;
}

export const isSelfWriting = (value: object): value is SelfWriting =>
  typeof (value as SelfWriting).$write === 'function';

export const logBrokenStream = (err: unknown): void =>
  log('error', 'response stream failed', { err });

/** A response as plain fields, since a standard `Response` costs more to make than to send. */
export class Reply implements ResponseDraft {
  status: number | undefined = undefined;
  content: ResponseBody = null;
  result: unknown = undefined;
  /** The `Content-Type`, unless the headers have one. */
  type: string | undefined = undefined;
  /** The headers, once something has used them. */
  usedHeaders: Headers | undefined = undefined;
  /** A response that switches protocols, which a runtime needs back as it made it. */
  upgrade?: Response;
  /** The body that middleware has last asked for. */
  #lent?: ResponseBody;
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  get headers(): Headers {
    return (this.usedHeaders ??= this.#context.incoming.newHeaders?.() ?? new Headers());
  }

  get contentType(): string | undefined {
    return this.usedHeaders?.get('content-type') ?? this.type;
  }

  get body(): ResponseBody {
    return (this.#lent = this.content);
  }

  set body(body: ResponseBody) {
    const old = this.content;
    if (body === old) return;
    this.#dropHeaders('content-length', 'etag');
    this.content = body;
    this.#release(old);
  }

  /** Takes what a handler or middleware returned. It gives a promise if a file must first open. */
  write(result: unknown): Promise<void> | void {
    const old = this.content;
    if (result === undefined) return this.#settle(null);
    if (this.result !== undefined) {
      this.#dropHeaders('content-length', 'etag', 'content-encoding');
      if (this.contentType === this.type) this.#dropHeaders('content-type');
    }
    this.result = result;
    const opening = this.#writeValue(result);
    return opening ? opening.then(() => this.#settle(old)) : this.#settle(old);
  }

  dropBody(): void {
    const old = this.content;
    this.content = null;
    this.#release(old);
  }

  /** The headers to send, with the type among them. */
  allHeaders(): Headers {
    const { headers, type } = this;
    if (type && !headers.has('content-type')) headers.set('content-type', type);
    return headers;
  }

  #settle(old: ResponseBody): void {
    this.#release(old);
    this.status ??= this.content === null ? 204 : 200;
  }

  /** Ends a stream that has been replaced, unless the new stream may be going to read it. */
  #release(old: ResponseBody): void {
    if (old === null || (old === this.#lent && isStream(this.content))) return;
    (old as ReadableStream).cancel?.().catch(() => {});
  }

  #dropHeaders(...names: string[]): void {
    for (const name of names) this.usedHeaders?.delete(name);
  }

  #writeValue(value: unknown): Promise<void> | void {
    if (typeof value === 'object' && value) {
      if (isSelfWriting(value)) return value.$write(this, this.#context);
      if (isResponse(value)) return this.#writeResponse(value);
      if (isBinary(value)) return this.#writeBinary(value);
    }
    const type = typeof value === 'string' && this.usedHeaders?.get('content-type');
    this.content = type && !isJsonType(type) ? (value as string) : (toJson(value) ?? null);
    this.type = 'application/json';
  }

  #writeBinary(value: object): Promise<void> | void {
    this.type = 'application/octet-stream';
    if (isBlob(value)) {
      this.type = value.type || this.type;
      this.headers.set('content-length', `${value.size}`);
      value = value.stream();
    }
    this.content =
      'byteLength' in value
        ? toBytes('route', value as Bytes)
        : toByteStream(value as ReadableStream, logBrokenStream);
    return whenOpen(value);
  }

  #writeResponse(response: Response): void {
    const { status, headers, body, url } = response;
    if (status === 101) this.upgrade = response;
    this.status = status;
    this.type = headers.get('content-type') ?? undefined;
    this.content =
      body && (this.#context.incoming.sourceOf?.(response) ?? toByteStream(body, logBrokenStream));
    for (const [name, value] of headers) {
      // A response from `fetch` is decoded already, and came over another connection.
      if (url && /^(co(nnection|ntent-(encoding|length))|keep-alive|transfer-enc)/.test(name)) {
        continue;
      }
      this.headers[name === 'set-cookie' || name === 'vary' ? 'append' : 'set'](name, value);
    }
  }
}
