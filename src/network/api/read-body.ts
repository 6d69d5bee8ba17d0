import { iterate } from '../../core/async/iterate.js';
import { messageOf } from '../../core/errors/causes.js';
import { collectBytes, isJsonType, limitBytes } from '../http/body.js';
import { bodyText } from './body-text.js';
import type { Context } from './context.js';
import { groupFields, parseUrlEncoded, type Fields } from './fields.js';
import { refusal } from './problem.js';
import { toByteStream } from './stream.js';

/** Packed bytes are fed in steps this small, since each may unpack to a thousand times its size. */
const PACKED_STEP = 1024;

const malformed = (error: unknown): Error =>
  refusal(400, 'MALFORMED_BODY', `The body is malformed: ${messageOf(error)}`);

const unsupported = (header: string, wanted: string, given: string): Error =>
  refusal(415, 'UNSUPPORTED_MEDIA_TYPE', `${header} must be ${wanted}, got "${given}"`);

function* inSteps(bytes: Uint8Array): Generator<Uint8Array> {
  for (let i = 0; i < bytes.length; i += PACKED_STEP) yield bytes.subarray(i, i + PACKED_STEP);
}

async function unpack(context: Context, coding: string): Promise<Uint8Array> {
  const format = /^(x-)?(gzip|deflate)$/.exec(coding)?.[2] as CompressionFormat | undefined;
  if (!format) {
    context.response.headers.set('accept-encoding', 'gzip, deflate');
    throw unsupported('Content-Encoding', 'gzip or deflate', coding);
  }
  const packed = toByteStream(inSteps(await context.bytes())) as ReadableStream<BufferSource>;
  const chunks = iterate(packed.pipeThrough(new DecompressionStream(format)));
  const tooLarge = context.tooLarge();
  return collectBytes(limitBytes(chunks, context.maxBodyBytes, () => tooLarge)).catch((error) => {
    throw error === tooLarge ? error : malformed(`it is not ${format}`);
  });
}

/** The whole body, unpacked. */
export function readBytes(context: Context): Promise<Uint8Array> {
  const { incoming } = context;
  const coding = incoming.header('content-encoding')?.toLowerCase();
  return coding && coding !== 'identity' && incoming.hasBody
    ? unpack(context, coding)
    : context.bytes();
}

/** Reads text strictly. A body is too short for its code page to be guessed safely. */
export function decode({ incoming }: Context, bytes: Uint8Array, type = ''): string {
  const charset = (type.includes('=') && /charset="?([\w-]+)/i.exec(type)?.[1]) || 'utf-8';
  return (incoming.decodeText ?? bodyText)(bytes, charset);
}

export function parseJson(context: Context, bytes: Uint8Array): unknown {
  if (!bytes.length) return undefined;
  const type = context.incoming.header('content-type') ?? '';
  // A page of any origin can post a form or plain text, so neither passes for JSON.
  if (!isJsonType(type)) throw unsupported('Content-Type', 'application/json', type);
  try {
    return JSON.parse(decode(context, bytes, type));
  } catch (error) {
    throw malformed(error);
  }
}

/** Each byte as one character. */
const toBinary = (bytes: Uint8Array): string =>
  Array.from(inSteps(bytes), (step) => String.fromCharCode(...step)).join('');

export async function parseForm(context: Context, bytes: Uint8Array): Promise<Fields> {
  const type = context.incoming.header('content-type') ?? '';
  const kind = /^[^;]*form-(data|urlencoded)/i.exec(type)?.[1].toLowerCase();
  if (bytes.length && !kind) throw unsupported('Content-Type', "a form's", type);
  try {
    if (kind !== 'data' || !bytes.length) {
      return parseUrlEncoded(toBinary(bytes), (part) => decode(context, part, type));
    }
    const headers = { 'content-type': type };
    const entries = [...(await new Response(bytes as BodyInit, { headers }).formData())];
    // The runtime puts U+FFFD in place of bad bytes.
    if (!`${entries}`.includes('\ufffd') || toBinary(bytes).includes('\xef\xbf\xbd')) {
      return groupFields(entries);
    }
  } catch (error) {
    throw malformed(error);
  }
  throw malformed('a field is not UTF-8');
}
