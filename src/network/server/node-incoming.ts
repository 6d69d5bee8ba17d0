import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { decodeNamed } from '../../text/encoding/decode-named.js';
import type { Incoming } from '../api/context.js';
import { hostFault } from '../api/host.js';
import { refusal } from '../api/problem.js';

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
  #signal?: AbortSignal;
  #chunks?: AsyncIterableIterator<Uint8Array>;

  constructor(
    private readonly message: IncomingMessage,
    private readonly outgoing: ServerResponse,
    readonly maxBodyBytes: number | undefined,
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
    } else {
      this.#parseTarget(url[0] === '/' ? `http://${this.#host}${url}` : url);
    }
  }

  get remoteAddress(): string | undefined {
    return this.message.socket.remoteAddress;
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const { outgoing, message } = this;
    const controller = new AbortController();
    // Bound, so that what the abort's listeners log has the request's ids.
    const abort = AsyncResource.bind(() => outgoing.writableEnded || controller.abort());
    if (message.socket.destroyed) abort();
    else onClose(outgoing, abort);
    return (this.#signal = controller.signal);
  }

  decodeText(bytes: Uint8Array, charset: string): string {
    return decodeNamed('validate', bytes, charset);
  }

  header(name: string): string | undefined {
    const { headers } = this.message;
    return Object.hasOwn(headers, name) ? String(headers[name]) : undefined;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    const { message, outgoing } = this;
    // Asked for only now, so that a request which is refused never sends its body.
    if (message.headers.expect && !outgoing.headersSent) outgoing.writeContinue();
    this.#chunks = message.iterator({ destroyOnReturn: false });
    // The connection serves no other request until the unread rest has been dropped.
    outgoing.once('finish', () => this.#chunks!.return!().then(() => message.resume()));
    try {
      yield* this.#chunks;
    } catch {
      throw refusal(499, 'CANCELLED', 'The client disconnected before the end of the body');
    }
  }

  toRequest(init: RequestInit | undefined): Request {
    const { method, signal } = this;
    const headers = this.message.headers as Record<string, string>;
    const url = `http://${this.#host}${this.path}${this.search}`;
    const request = new Request(url, { ...init, method, headers, signal });
    // Node's Request follows the signal only while something holds the Request itself.
    return Object.defineProperty(request, 'signal', { value: signal });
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
