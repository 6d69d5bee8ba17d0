import type { ServerResponse } from 'node:http';
import { isUint8Array } from '../../core/values/kind.js';
import type { Reply } from '../api/reply.js';
import { onClose } from './node-incoming.js';

/** A body up to this size goes to the kernel in one write, with no need to watch it drain. */
const SMALL_BODY = 16_384;

/** A flat list, which keeps each `Set-Cookie` on a line of its own. */
function headerList(reply: Reply, length: number | undefined): string[] {
  if (!reply.usedHeaders && reply.type && length !== undefined) {
    return ['content-type', reply.type, 'content-length', `${length}`];
  }
  const headers = reply.allHeaders();
  if (length !== undefined) headers.set('content-length', `${length}`);
  headers.delete('transfer-encoding');
  return [...headers].flat();
}

async function writeStream(
  outgoing: ServerResponse,
  body: ReadableStream<string | Uint8Array>,
  sendTimeout: number,
): Promise<void> {
  const reader = body.getReader();
  let resume: (() => void) | undefined;
  const stop = (): void => {
    resume?.();
    reader.cancel().catch(() => {});
  };
  if (outgoing.req.socket.destroyed) return stop();
  onClose(outgoing, stop);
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

/** Sends a reply. It gives a promise if that takes more than one write. */
export function writeReply(
  outgoing: ServerResponse,
  reply: Reply,
  sendTimeout: number,
): Promise<void> | undefined {
  const { body, status = 200 } = reply;
  const isHead = outgoing.req.method === 'HEAD';
  let length: number | undefined;
  if (typeof body === 'string') length = Buffer.byteLength(body);
  else if (isUint8Array(body)) length = body.length;
  else if (!body && !isHead && status !== 204 && status !== 304) length = 0;
  outgoing.writeHead(status, headerList(reply, length));

  if (isHead) reply.dropBody();
  if (!reply.body || length! <= SMALL_BODY) {
    // Text with a byte for each character is ASCII, which Latin-1 copies faster than UTF-8.
    outgoing.end(reply.body, length === (body as string | null)?.length ? 'latin1' : 'utf8');
    return void watchRest(outgoing, sendTimeout);
  }
  if (length === undefined) {
    outgoing.flushHeaders();
    return writeStream(outgoing, body as ReadableStream, sendTimeout);
  }
  // To Node an ended response is idle, and closing the server would cut it short.
  const whole = new ReadableStream({
    start(controller) {
      controller.enqueue(body);
      controller.close();
    },
  });
  return writeStream(outgoing, whole, sendTimeout);
}
