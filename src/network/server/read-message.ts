import type { IncomingMessage } from 'node:http';
import type { BodyLimit } from '../api/incoming.js';
import { refusal } from '../api/problem.js';

const NOW = Promise.resolve();

export const disconnected = (): Error =>
  refusal(499, 'CANCELLED', 'The client disconnected before the end of the body');

function collect(message: IncomingMessage, limit: BodyLimit): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    if (message.destroyed) return reject(disconnected());
    const parts: Buffer[] = [];
    let room = limit.maxBodyBytes;
    message.on('data', function take(chunk: Buffer) {
      if ((room -= chunk.length) >= 0) return void parts.push(chunk);
      // The rest flows on and is dropped, which frees the connection for its next request.
      message.off('data', take);
      parts.length = 0;
      reject(limit.tooLarge());
    });
    message.on('end', () => resolve(Buffer.concat(parts)));
    message.on('error', () => reject(disconnected()));
  });
}

/**
 * A request's whole body. A small one comes in one packet with the head, and is in the buffer a
 * moment later. Taking it from there saves all the events of a flowing stream.
 */
export function readMessage(message: IncomingMessage, limit: BodyLimit): Promise<Uint8Array> {
  return NOW.then(() => {
    const length = message.readableLength;
    const isWhole = length === Number(message.headers['content-length']);
    return (isWhole && length <= limit.maxBodyBytes && message.read()) || collect(message, limit);
  });
}
