// The HTTP side of a file: its headers, conditional requests and ranges, as in RFC 9110.
import mime from 'mime';
import type { Context } from '../../api/context.js';
import { logBrokenStream, type Reply } from '../../api/reply.js';
import { toByteStream } from '../../api/stream.js';
import { httpError } from '../../replies/http-error.js';

/** A file's content, wherever it is. */
export interface Entity {
  readonly type: string;
  readonly size: number;
  readonly etag?: string;
  /** As an HTTP date. */
  readonly modified?: string;
  /** The bytes from `start` up to `end`. Nothing may be opened before the first read. */
  read(start: number, end: number): Uint8Array | AsyncIterable<Uint8Array>;
}

/** The `Content-Type` for a file's name. Text is taken to be UTF-8. */
export function typeOf(name: string): string {
  // Without the dot, a file that is named `html` would pass for a page.
  const type = (/[^/\\]\.[^./\\]+$/.test(name) && mime.getType(name)) || 'application/octet-stream';
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}

const hasTag = (list: string, etag: string | undefined): boolean =>
  list === '*' || list.split(/\s*,\s*/).includes(etag!);

/** The status with which the request's conditions end it, if they do. */
function conditionStatus(
  { incoming }: Context,
  { etag, modified = '' }: Entity,
): number | undefined {
  const since = (name: string): number => Date.parse(modified) - Date.parse(incoming.header(name)!);
  const has = (name: string): boolean => incoming.header(name) !== undefined;
  const [match, noneMatch] = [incoming.header('if-match'), incoming.header('if-none-match')];
  if (
    match ? !hasTag(match, etag) : has('if-unmodified-since') && since('if-unmodified-since') > 0
  ) {
    return 412;
  }
  const isFresh = noneMatch
    ? hasTag(noneMatch.replaceAll('W/', ''), etag)
    : has('if-modified-since') && since('if-modified-since') <= 0;
  return isFresh ? 304 : undefined;
}

/** The one range that is asked for. Several, or a malformed one, get the whole file. */
function rangeOf({ incoming }: Context, entity: Entity): [start: number, end: number] | undefined {
  const { size, etag, modified } = entity;
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(incoming.header('range') ?? '') ?? [];
  if ((!first && !last) || (first && last && +last < +first) || size === 0) return undefined;
  const condition = incoming.header('if-range');
  if (condition && condition !== etag && condition !== modified) return undefined;
  const start = first ? +first : Math.max(size - +last, 0);
  if (start >= size) throw httpError(416, { headers: { 'content-range': `bytes */${size}` } });
  return [start, first && last ? Math.min(+last + 1, size) : size];
}

/** Makes the reply a file. `cacheControl` gives way to one that the handler or middleware has set. */
export function writeFile(
  reply: Reply,
  context: Context,
  entity: Entity,
  cacheControl: string,
): void {
  const { type, size, etag, modified } = entity;
  const { headers } = reply;
  // A file that stands for an error, or answers a POST, is not what the conditions speak of.
  const isResource = (reply.status ?? 200) === 200 && /^(GET|HEAD)$/.test(context.method);
  reply.type = type;
  reply.content = null;
  if (!headers.has('cache-control')) headers.set('cache-control', cacheControl);
  headers.set('x-content-type-options', 'nosniff');
  let range: [number, number] | undefined;
  if (isResource) {
    if (etag) headers.set('etag', etag);
    if (modified) headers.set('last-modified', modified);
    const status = conditionStatus(context, entity);
    if (status === 412) throw httpError(status);
    if (status) return void (reply.status = status);
    headers.set('accept-ranges', 'bytes');
    if (context.method === 'GET') range = rangeOf(context, entity);
  }
  const [start, end] = range ?? [0, size];
  if (range) {
    reply.status = 206;
    headers.set('content-range', `bytes ${start}-${end - 1}/${size}`);
  }
  headers.set('content-length', `${end - start}`);
  const bytes = entity.read(start, end);
  reply.content = ArrayBuffer.isView(bytes) ? bytes : toByteStream(bytes, logBrokenStream);
}

/** Without a lifetime, a browser asks each time, and gets a 304 if it has the file. */
export const cacheControlOf = (maxAge: number): string =>
  maxAge ? `max-age=${Math.floor(maxAge / 1000)}` : 'no-cache';
