import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { decodeNamed } from '../../text/encoding/decode-named.js';
import { hostFault } from '../api/host.js';
import type { BodyLimit, Incoming } from '../api/incoming.js';
import { refusal } from '../api/problem.js';
import { LightHeaders } from './light-headers.js';
import { disconnected, readMessage } from './read-message.js';
import { responseSource } from './response-source.js';

/** What all the requests of a server share. */
export interface ServerSettings {
  readonly maxBodyBytes: number | undefined;
  readonly sendTimeout: number;
  readonly closing: AbortSignal;
}

/** A target that a URL parser would leave as it is, which saves running one. */
const PLAIN_TARGET = /^(?:\/(?!\.|%2e)[\w!$%&'()*+,.:;=@~-]*)+(?:\?[^#]*)?$/i;

/** Node's request, read no further than the handler asks. */
export class NodeIncoming implements Incoming {
  readonly method: string;
  readonly hasBody: boolean;
  path = '/';
  search = '';
  fault: Error | undefined;
  #host: string;
  #controller?: AbortController;
  #abort?: () => void;
  #hasRequest?: boolean;
  #hasContinued?: boolean;
  #chunks?: AsyncIterableIterator<Uint8Array>;

  constructor(
    private readonly message: IncomingMessage,
    readonly outgoing: ServerResponse,
    readonly settings: ServerSettings,
  ) {
    const { method = 'GET', url = '/', headers } = message;
    this.method = method;
    this.hasBody =
      method !== 'GET' &&
      method !== 'HEAD' &&
      (Number(headers['content-length']) > 0 || 'transfer-encoding' in headers);
    this.#host = headers.host ?? 'localhost';
    this.fault = hostFault(this.#host);
    if (this.fault) {
      this.#host = 'localhost';
    } else if (PLAIN_TARGET.test(url)) {
      const mark = url.indexOf('?');
      this.path = mark < 0 ? url : url.slice(0, mark);
      if (mark >= 0) this.search = url.slice(mark);
    } else if (url === '*' && method === 'OPTIONS') {
      this.path = url;
    } else {
      this.#parseTarget(url[0] === '/' ? `http://${this.#host}${url}` : url);
    }
  }

  get origin(): string {
    return new URL(`http://${this.#host}`).origin;
  }

  get maxBodyBytes(): number | undefined {
    return this.settings.maxBodyBytes;
  }

  get closing(): AbortSignal {
    return this.settings.closing;
  }

  get remoteAddress(): string | undefined {
    return this.message.socket.remoteAddress;
  }

  get signal(): AbortSignal {
    if (this.#controller) return this.#controller.signal;
    const { outgoing, message } = this;
    const controller = (this.#controller = new AbortController());
    // Bound, so that what the abort's listeners log has the request's ids.
    this.#abort = AsyncResource.bind(() => outgoing.writableEnded || controller.abort());
    if (message.socket.destroyed) this.#abort();
    else onClose(outgoing, this.#abort);
    return controller.signal;
  }

  /** Aborts the signal, as when the client has left. */
  abort(): void {
    if (!this.signal.aborted) this.#abort!();
  }

  decodeText(bytes: Uint8Array, charset: string): string {
    if (charset === 'utf-8' && Buffer.isBuffer(bytes)) {
      const text = bytes.toString();
      // Bad bytes and byte-order marks take the slower way.
      if (text[0] !== '\ufeff' && !text.includes('\ufffd')) return text;
    }
    return decodeNamed('validate', bytes, charset);
  }

  newHeaders(): Headers {
    // Deno takes whatever is an instance of its class to have that class's insides.
    return 'Deno' in globalThis ? new Headers() : LightHeaders.create();
  }

  sourceOf(response: Response): string | Uint8Array | undefined {
    return responseSource(response);
  }

  headerList(): [string, unknown][] {
    return Object.entries(this.message.headers).map(([name, value]) => [name, String(value)]);
  }

  readBody(limit: BodyLimit): Promise<Uint8Array> {
    if (!this.hasBody) return Promise.resolve(new Uint8Array());
    this.#askForBody();
    return readMessage(this.message, limit);
  }

  /** A streamed answer may read the body only after its head has gone, when it is too late to ask. */
  beforeStream(): void {
    if (this.#hasRequest && this.hasBody) this.#askForBody();
  }

  header(name: string): string | undefined {
    const { headers } = this.message;
    return Object.hasOwn(headers, name) ? String(headers[name]) : undefined;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    const { message, outgoing } = this;
    this.#askForBody();
    this.#chunks = message.iterator({ destroyOnReturn: false });
    // The connection serves no other request until the unread rest has been dropped.
    outgoing.once('finish', () => this.#chunks!.return!().then(() => message.resume()));
    try {
      yield* this.#chunks;
    } catch {
      throw disconnected();
    }
  }

  toRequest(init: RequestInit | undefined): Request {
    const { method, signal } = this;
    this.#hasRequest = true;
    const headers = this.message.headers as Record<string, string>;
    const url = `http://${this.#host}${this.path === '*' ? '' : this.path}${this.search}`;
    const request = new Request(url, { ...init, method, headers, signal });
    // Node's Request follows the signal only while something holds the Request itself.
    return Object.defineProperty(request, 'signal', { value: signal });
  }

  /** Done as late as can be, so that a request which is refused never sends its body. */
  #askForBody(): void {
    if (!this.message.headers.expect || this.#hasContinued || this.outgoing.headersSent) return;
    this.#hasContinued = true;
    this.outgoing.writeContinue();
  }

  #parseTarget(target: string): void {
    if (/^https?:/i.test(target) && URL.canParse(target)) {
      ({ host: this.#host, pathname: this.path, search: this.search } = new URL(target));
    } else {
      this.fault = refusal(400, 'MALFORMED_URL', 'The target must be a path or an HTTP URL');
    }
  }
}

/** Calls back when a response has ended or its connection has. */
export function onClose(outgoing: ServerResponse, listener: () => void): void {
  outgoing.once('close', listener);
  if (outgoing.socket) return;
  // A pipelined response that still waits for its turn is told nothing of a disconnect.
  const { socket } = outgoing.req;
  socket.setMaxListeners(0).once('close', listener);
  outgoing.once('socket', () => socket.off('close', listener));
}
