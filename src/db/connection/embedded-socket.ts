import { Duplex } from 'node:stream';
import type { PGlite } from '@electric-sql/pglite';
import { messageOf } from '../../core/errors/causes.js';

const TERMINATE = 0x58;
/** The type and length of ReadyForQuery, which a byte of status follows. */
const READY = [0x5a, 0, 0, 0, 5];

/** The engine answers all that it is sent at once, so a reply that stops short will never go on. */
const isWhole = (reply: Uint8Array): boolean =>
  READY.every((byte, i) => reply[reply.length - READY.length - 1 + i] === byte);

/**
 * A socket whose far end is the embedded engine. Through it the same driver talks to both kinds
 * of database, so that values, errors and notifications cannot differ between them.
 */
export class EmbeddedSocket extends Duplex {
  readonly #engine: PGlite;

  constructor(engine: PGlite) {
    super();
    this.#engine = engine;
  }

  connect(): void {
    process.nextTick(() => this.emit('connect'));
  }

  // The driver calls these on every socket.
  setNoDelay(): void {}
  ref(): void {}
  unref(): void {}

  override _read(): void {}

  override _writev(chunks: { chunk: Buffer }[], done: (error?: Error) => void): void {
    const request = Buffer.concat(chunks.map(({ chunk }) => chunk));
    // The engine is closed by its own call.
    if (request[0] === TERMINATE) return done();
    // The engine blocks the thread, so timers and sockets get a turn before each statement.
    setImmediate(() => {
      if (this.destroyed) return done();
      this.#engine.execProtocolRaw(request).then(
        (reply) => {
          if (!isWhole(reply)) {
            return done(
              new Error('the engine has stopped, as it does when recursion goes too deep'),
            );
          }
          // A copy, since the engine writes its next reply over this one.
          this.push(Buffer.from(reply));
          done();
        },
        (cause) => done(new Error(`the engine stopped (${messageOf(cause?.message)})`, { cause })),
      );
    });
  }
}
