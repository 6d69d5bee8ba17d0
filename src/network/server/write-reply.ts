import type { ServerResponse } from 'node:http';
import { isUint8Array } from '../../core/values/kind.js';
import { onAbort } from '../../promise/abort.js';
import type { Reply } from '../api/reply.js';
import { LightHeaders } from './light-headers.js';
import { onClose, type NodeIncoming } from './node-incoming.js';

/** A body up to this size goes to the kernel in one write, with no need to watch it drain. */
const SMALL_BODY = 16_384;

function headerList(reply: Reply, length: number | undefined): string[] {
  if (!reply.usedHeaders && reply.type && length !== undefined) {
    return ['content-type', reply.type, 'content-length', `${length}`];
  }
  const headers = reply.allHeaders();
  if (length !== undefined) headers.set('content-length', `${length}`);
  headers.delete('transfer-encoding');
  return headers instanceof LightHeaders ? headers.toList() : [...headers].flat();
}

async function writeStream(
  incoming: NodeIncoming,
  body: ReadableStream<string | Uint8Array>,
  type?: string,
): Promise<void> {
  const { outgoing } = incoming;
  const { sendTimeout, closing } = incoming.settings;
  const reader = body.getReader();
  let resume: (() => void) | undefined;
  const stop = (): void => {
    resume?.();
    reader.cancel().catch(() => {});
  };
  if (outgoing.req.socket.destroyed) return stop();
  onClose(outgoing, stop);
  if (/^text\/event-stream/i.test(type ?? '')) {
    // An event stream has no end to wait for, and its client comes back by itself.
    const end = (): void => {
      stop();
      incoming.abort();
    };
    onClose(outgoing, onAbort(closing, end));
  }
  outgoing.on('drain', () => resume?.());
  for (let read; !(read = await reader.read()).done;) {
    if (outgoing.write(read.value)) continue;
    // The timeout runs only while the client holds things up, so a quiet stream may stay open.
    outgoing.setTimeout(sendTimeout);
    await new Promise<void>((resolve) => (resume = resolve));
    outgoing.setTimeout(0);
  }
  if (!outgoing.req.socket.destroyed) watchRest(outgoing.end(), sendTimeout);
}

/** Limits the wait for what the kernel has not yet taken of an ended response. */
function watchRest(outgoing: ServerResponse, sendTimeout: number): void {
  if (outgoing.writableLength === 0) return;
  outgoing.setTimeout(sendTimeout);
  outgoing.prependOnceListener('finish', () => outgoing.req.socket.setTimeout(0));
}

/** Sends the head and a text as one string. `end(text)` would take the slower way of two chunks. */
function writeText(outgoing: ServerResponse, text: string, byteLength: number): void {
  outgoing.cork();
  // Text with a byte for each character is ASCII, which Latin-1 copies faster than UTF-8.
  outgoing.write(text, byteLength === text.length ? 'latin1' : 'utf8');
  outgoing.uncork();
  outgoing.end();
}

/** Sends a reply. It gives a promise if that takes more than one write. */
export function writeReply(incoming: NodeIncoming, reply: Reply): Promise<void> | undefined {
  const { outgoing, settings } = incoming;
  const { content: body, status = 200 } = reply;
  const isHead = outgoing.req.method === 'HEAD';
  let length: number | undefined;
  if (typeof body === 'string') length = Buffer.byteLength(body);
  else if (isUint8Array(body)) length = body.length;
  else if (!body && !isHead && status !== 204 && status !== 304) length = 0;
  else if (body && status < 300) incoming.beforeStream();
  outgoing.writeHead(status, headerList(reply, length));

  if (isHead) reply.dropBody();
  if (!reply.content || length! <= SMALL_BODY) {
    if (typeof reply.content === 'string') writeText(outgoing, reply.content, length!);
    else outgoing.end(reply.content);
    return void watchRest(outgoing, settings.sendTimeout);
  }
  if (length === undefined) {
    outgoing.flushHeaders();
    return writeStream(incoming, body as ReadableStream, reply.contentType);
  }
  // To Node an ended response is idle, and closing the server would cut it short.
  const whole = new ReadableStream({
    start(controller) {
      controller.enqueue(body);
      controller.close();
    },
  });
  return writeStream(incoming, whole);
}
