// Requests and answers over one connection, within bounds that a peer cannot raise.
import type { Connection } from 'hyperswarm';
import { deferred, type Deferred } from '../../promise/deferred.js';
import { RateLimiter } from '../../promise/rate-limiter.js';
import { Semaphore } from '../../promise/semaphore.js';
import { noop } from '../../promise/thenable.js';
import { startTimer } from '../../promise/timer.js';
import { log } from '../transport.js';

export interface Request {
  readonly topic: string;
  readonly record?: unknown;
}

export interface Answer {
  readonly follows: boolean;
  /** Left out where it is the request's own, or there is none. */
  readonly record?: unknown;
}

interface PeerOptions {
  readonly maxMessageBytes: number;
  readonly maxPeerRate: number;
  serve(request: Request): Promise<Answer>;
  ban(): void;
}

type Message = Partial<Request & Answer> & {
  readonly v: number;
  readonly ask?: number;
  readonly answer?: number;
};

const PROTOCOL_VERSION = 1;
/** The most requests that a peer may have open. A slow answer so slows an honest one down. */
const WINDOW = 16;
const ANSWER_TIMEOUT = 30_000;

export class Peer {
  /** The topics that both sides follow. */
  readonly topics = new Set<string>();
  readonly #window = new Semaphore(WINDOW);
  readonly #rate: RateLimiter;
  readonly #open = new Map<number, Deferred<Answer | undefined>>();
  readonly #closing = new AbortController();
  #asked = 0;
  #serving = 0;
  #backedUp = 0;

  constructor(
    private readonly socket: Connection,
    private readonly options: PeerOptions,
  ) {
    this.#rate = new RateLimiter({ limit: options.maxPeerRate, interval: 1000 });
    socket
      .on('data', (message) => this.#read(message))
      .on('drain', () => (this.#backedUp = 0))
      .on('error', noop)
      .on('close', () => this.close());
  }

  /** The answer, or undefined if the peer has gone. The request is made when its turn comes. */
  ask(request: () => Request): Promise<Answer | undefined> {
    return this.#window.run(async () => {
      if (this.#closing.signal.aborted) return undefined;
      const [ask, answer] = [++this.#asked, deferred<Answer | undefined>()];
      this.#open.set(ask, answer);
      const cancel = startTimer(ANSWER_TIMEOUT, () => this.close());
      this.#write({ ask, ...request() });
      return answer.promise.finally(cancel);
    });
  }

  /** Cuts off a peer that has broken the rules, and refuses it from now on. */
  expel(reason: string): void {
    if (this.#closing.signal.aborted) return;
    log('warn', 'Dropped a peer', { reason });
    this.options.ban();
    this.close();
  }

  close(): void {
    this.#closing.abort();
    this.socket.destroy();
    for (const answer of this.#open.values()) answer.resolve(undefined);
    this.#open.clear();
  }

  #write(message: Omit<Message, 'v'>): void {
    if (this.#closing.signal.aborted) return;
    const hasRoom = this.socket.write(
      Buffer.from(JSON.stringify({ v: PROTOCOL_VERSION, ...message })),
    );
    if (!hasRoom && ++this.#backedUp > 64 * WINDOW) this.expel('it does not read its answers');
  }

  #read(bytes: Uint8Array): void {
    if (this.#closing.signal.aborted) return;
    if (bytes.length > this.options.maxMessageBytes) return this.expel('a message is too large');
    let message: Message;
    try {
      message = Object(JSON.parse(Buffer.from(bytes).toString())) as Message;
    } catch {
      return this.expel('a message is not JSON');
    }
    const { v, ask, answer, topic, follows, record } = message;
    if (v !== PROTOCOL_VERSION) return this.expel('it speaks another protocol');
    const waiting = this.#open.get(answer!);
    if (waiting) {
      this.#open.delete(answer!);
      return waiting.resolve({ follows: follows === true, record });
    }
    if (!Number.isSafeInteger(ask) || typeof topic !== 'string')
      return this.expel('a message is malformed');
    if (this.#serving === WINDOW) return this.expel('it has too many requests open');
    void this.#serve(ask!, { topic, record });
  }

  async #serve(ask: number, request: Request): Promise<void> {
    this.#serving++;
    const { signal } = this.#closing;
    const answer = await this.#rate.run(() => this.options.serve(request), { signal }).catch(noop);
    this.#serving--;
    if (answer) this.#write({ answer: ask, ...answer });
  }
}
