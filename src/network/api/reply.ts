import { toBytes, type Bytes } from '../../core/values/bytes.js';
import { isBlob, isResponse } from '../../core/values/kind.js';
import { isBinary, toJson } from '../http/body.js';
import { log } from './problem.js';
import { toByteStream } from './stream.js';
import type { ResponseDraft } from './types.js';

const logBrokenStream = (err: unknown): void => log('error', 'response stream failed', { err });

/** A response as plain fields, since a standard `Response` costs more to make than to send. */
export class Reply implements ResponseDraft {
  status: number | undefined = undefined;
  body: string | Uint8Array | ReadableStream<Uint8Array> | null = null;
  /** The `Content-Type`, unless the headers have one. */
  type: string | undefined = undefined;
  /** The headers, once something has used them. */
  usedHeaders: Headers | undefined = undefined;
  /** A response that switches protocols, which a runtime needs back as it made it. */
  upgrade?: Response;

  get headers(): Headers {
    return (this.usedHeaders ??= new Headers());
  }

  /** Takes what a handler or middleware returned. */
  write(result: unknown): void {
    if (result !== undefined) {
      this.dropBody();
      if (isResponse(result)) {
        this.#writeResponse(result);
      } else if (typeof result === 'object' && result && isBinary(result)) {
        this.#writeBinary(result);
      } else {
        this.body = toJson(result) ?? null;
        this.type = 'application/json';
      }
    }
    this.status ??= this.body === null ? 204 : 200;
  }

  dropBody(): void {
    (this.body as ReadableStream | null)?.cancel?.().catch(() => {});
    this.body = null;
  }

  /** The headers to send, with the type among them. */
  allHeaders(): Headers {
    const { headers, type } = this;
    if (type && !headers.has('content-type')) headers.set('content-type', type);
    return headers;
  }

  #writeBinary(result: object): void {
    this.type = 'application/octet-stream';
    if (isBlob(result)) {
      this.type = result.type || this.type;
      this.headers.set('content-length', `${result.size}`);
      result = result.stream();
    }
    this.body =
      'byteLength' in result
        ? toBytes('route', result as Bytes)
        : toByteStream(result as ReadableStream, logBrokenStream);
  }

  #writeResponse(response: Response): void {
    const { status, headers, body, url } = response;
    if (status === 101) this.upgrade = response;
    this.status = status;
    this.type = undefined;
    this.body = body && toByteStream(body, logBrokenStream);
    headers.forEach((value, name) => {
      // A response from `fetch` is decoded already, and came over another connection.
      if (url && /^(co(nnection|ntent-(encoding|length))|keep-alive|transfer-enc)/.test(name))
        return;
      this.headers[name === 'set-cookie' || name === 'vary' ? 'append' : 'set'](name, value);
    });
  }
}
