import type { Client, Notification } from 'pg';
import { noop } from '../../promise/thenable.js';
import { connectionLost, type ServerError } from '../errors.js';
import type { Column, ColumnTypes, TextRow } from '../values/column-types.js';
import { MessageWriter } from './message-writer.js';
import type { Reply } from './reply.js';

interface Request {
  readonly reply: Reply;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
  next: Request | undefined;
}

export interface WireEvents {
  onLost(): void;
  onNotification(notification: Notification): void;
  /** Something has happened that prepared statements may not outlive. */
  onSessionChanged(): void;
}

const CHANGES_DEFINITIONS = /^(?:ALTER|CREATE|DROP|DISCARD|DEALLOCATE)/;
/** A prepared statement has read its literals under these. */
const LITERAL_SETTINGS = ['TimeZone', 'DateStyle', 'IntervalStyle', 'standard_conforming_strings'];

/**
 * Requests and their replies, in order. The driver logs in and parses the server's messages. From
 * then on they come here, since its queries cannot keep a description or go out as one buffer.
 */
export class Wire {
  /** `I` outside a transaction, `T` in one, and `E` in one that has failed. */
  status = 'I';
  isLost = false;
  /** Write a request here, and then call `send`. */
  readonly writer = new MessageWriter();
  readonly #client: Client;
  readonly #events: WireEvents;
  readonly #settings = new Map<string, string>();
  #first: Request | undefined;
  #last: Request | undefined;
  #reasonLost: unknown;
  #isFlushDue = false;
  #keepsProcessAlive = true;

  /** Takes over a client that is about to connect. */
  constructor(client: Client, types: ColumnTypes, events: WireEvents) {
    this.#client = client;
    this.#events = events;
    client.on('error', (error) => this.#lose(error));
    client.on('end', () => this.#lose('it was closed'));
    client.on('notification', (notification) => events.onNotification(notification));
    client.connection.on('parameterStatus', ({ parameterName: name, parameterValue: value }) => {
      if (!LITERAL_SETTINGS.includes(name) || this.#settings.get(name) === value) return;
      this.#settings.set(name, value);
      events.onSessionChanged();
    });
    // At once, since the server's next message may be in the same packet.
    client.once('connect', () => this.#takeOverMessages(types));
  }

  /** Resolves when the server is ready again, whether it has refused the request or not. */
  send(reply: Reply, isPipelined = false): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.isLost) {
        this.writer.take();
        throw connectionLost(this.#reasonLost, false);
      }
      const request = { reply, resolve, reject, next: undefined };
      if (this.#last) this.#last.next = request;
      else this.#first = request;
      this.#last = request;
      if (this.#isFlushDue) return;
      if (!isPipelined) return this.#flush();
      // The requests of one turn of the event loop share a write.
      this.#isFlushDue = true;
      process.nextTick(() => this.#flush());
    });
  }

  /** Whether the open socket stops the process from ending. */
  keepProcessAlive(isNeeded: boolean): void {
    if (isNeeded === this.#keepsProcessAlive) return;
    this.#keepsProcessAlive = isNeeded;
    const socket = this.#client.connection.stream as unknown as { ref(): void; unref(): void };
    if (isNeeded) socket.ref();
    else socket.unref();
  }

  destroy(reason: unknown): void {
    this.#lose(reason);
    this.#client.connection.stream.destroy();
  }

  sayGoodbye(): void {
    this.#client.end().catch(noop);
  }

  #flush(): void {
    this.#isFlushDue = false;
    const bytes = this.writer.take();
    if (!this.isLost) this.#client.connection.stream.write(bytes);
  }

  #takeOverMessages(types: ColumnTypes): void {
    const handlers: Record<string, (message: never) => unknown> = {
      parameterDescription: ({ dataTypeIDs }: { dataTypeIDs: number[] }) =>
        this.#first && (this.#first.reply.parameterTypes = dataTypeIDs),
      bindComplete: () => this.#first && this.#first.reply.bound++,
      rowDescription: ({ fields }: { fields: Column[] }) =>
        this.#first?.reply.describe(fields, types),
      dataRow: ({ fields }: { fields: TextRow }) => this.#first?.reply.addRow(fields),
      commandComplete: ({ text }: { text: string }) => {
        this.#first?.reply.complete(text);
        if (CHANGES_DEFINITIONS.test(text)) this.#events.onSessionChanged();
      },
      // Only what comes next tells a refused statement from a session that the server is ending.
      errorMessage: (error: ServerError) =>
        this.#first ? (this.#first.reply.error = error) : this.destroy(error),
      readyForQuery: ({ status }: { status: string }) => this.#finishRequest(status),
      parseComplete: noop,
      emptyQuery: noop,
      copyInResponse: noop,
      copyData: noop,
    };
    for (const [name, handler] of Object.entries(handlers)) {
      this.#client.connection.removeAllListeners(name).on(name, handler as () => void);
    }
  }

  #finishRequest(status: string): void {
    this.status = status;
    const request = this.#first;
    if (!request) return;
    this.#first = request.next;
    if (!this.#first) this.#last = undefined;
    request.resolve(request.reply);
  }

  #lose(reason: unknown): void {
    if (this.isLost) return;
    this.isLost = true;
    this.#reasonLost = reason;
    for (let request = this.#first; request; request = request.next) {
      request.reject(connectionLost(request.reply.error ?? reason, true));
    }
    this.#first = this.#last = undefined;
    this.#events.onLost();
  }
}
