import type { WorkerContext, WorkerEnv } from './types.js';

/** How much of a body may be read, and the error for more. */
export interface BodyLimit {
  readonly maxBodyBytes: number;
  tooLarge(): Error;
}

/** A request as a server hands it over. The optional methods are a server's own quicker ways. */
export interface Incoming {
  readonly method: string;
  /** The scheme, host and port that were asked for. */
  readonly origin: string;
  /** Still encoded, with its dot segments resolved. It is `*` for `OPTIONS *`. */
  readonly path: string;
  readonly search: string;
  readonly signal: AbortSignal;
  readonly closing?: AbortSignal;
  readonly remoteAddress: string | undefined;
  readonly env?: WorkerEnv;
  readonly ctx?: WorkerContext;
  readonly hasBody: boolean;
  readonly maxBodyBytes?: number;
  /** Set when the server could not make sense of the request. */
  readonly fault?: Error;
  /** Takes a name in lower case. */
  header(name: string): string | undefined;
  headerList(): Iterable<[string, unknown]>;
  chunks(): AsyncIterable<Uint8Array>;
  toRequest(init: RequestInit | undefined): Request;
  /** Reads a body's text, where the runtime's own decoder is not to be trusted. */
  readonly decodeText?: (bytes: Uint8Array, charset: string) => string;
  readBody?(limit: BodyLimit): Promise<Uint8Array>;
  newHeaders?(): Headers;
  /** The text or bytes that a response was made from, where they can be had without its stream. */
  sourceOf?(response: Response): string | Uint8Array | undefined;
}
