// Requests and responses as a few fields. Whole, Node's hold their socket and their raw headers.
import { isRequest, isResponse } from '../values/kind.js';
import { REDACTED } from './redact.js';

const SECRET_NAME = /auth|cookie|token|secret|password|signature|(^|api|[-_])key$/i;

/** What Node's incoming and outgoing messages have, and Fetch's. */
interface Message {
  readonly method?: string;
  readonly url?: string;
  readonly originalUrl?: string;
  readonly path?: string;
  readonly status?: number;
  readonly statusCode?: number;
  readonly headers?: Headers | object;
  readonly rawHeaders?: unknown;
  readonly socket?: { readonly remoteAddress?: string };
  getHeaders?(): object;
}

export function isHttpMessage(value: Message): boolean {
  const isNodeMessage = 'socket' in value && (value.rawHeaders || value.getHeaders);
  return !!isNodeMessage || isRequest(value) || isResponse(value);
}

/** `isHidden` says which further names of headers and of query parameters hold secrets. */
export function httpSummary(message: Message, isHidden?: (name: string) => boolean): object {
  const hide = (name: string, value: unknown): unknown =>
    SECRET_NAME.test(name) || isHidden?.(name) ? REDACTED : value;
  const headers = message.getHeaders?.() ?? message.headers ?? {};
  const entries = Symbol.iterator in headers ? [...(headers as Headers)] : Object.entries(headers);
  return {
    method: message.method ?? undefined,
    url: (message.originalUrl || message.url || message.path)?.replace(
      /([?&])([^=&]*)=([^&]*)/g,
      (_, mark, name, value) => `${mark}${name}=${hide(name, value)}`,
    ),
    statusCode: message.method ? undefined : (message.statusCode ?? message.status),
    headers: Object.fromEntries(entries.map(([name, value]) => [name, hide(name, value)])),
    remoteAddress: message.socket?.remoteAddress,
  };
}
