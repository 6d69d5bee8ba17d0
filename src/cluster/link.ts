import { onAbort } from '../promise/abort.js';
import { LazyContext } from '../promise/task.js';
import { isThenable, noop } from '../promise/thenable.js';
import { TimeoutError } from '../promise/timeout-error.js';
import { startTimer } from '../promise/timer.js';
import { noAnswer, notCloneable } from './errors.js';
import { unwrapped, type TransferList } from './values/transfer.js';
import { localPost, opened, type Post } from './values/wire.js';

// Each message is an array that starts with one of these, so a program can use the channel too.
const CALL = -7301;
const RESULT = -7302;
const FAILURE = -7303;
const CANCEL = -7304;

type Message = [kind: number, id: number, ...rest: unknown[]];

/** What one end of a link does for the other, by name. */
export type Operations = Record<string, (call: LazyContext, ...args: never[]) => unknown>;

export interface LinkCallOptions {
  /** Names the call in errors. */
  readonly action: string;
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  readonly transfer?: TransferList;
}

interface Pending {
  readonly result: Promise<unknown>;
  settle(isResult: boolean, value: unknown): void;
}

/** One end of a channel, with calls both ways that have deadlines and can be cancelled. */
export class Link {
  readonly operations: Operations = {};
  /** How many messages have arrived. Any message is a sign of life. */
  received = 0;
  readonly #post: Post;
  readonly #pending = new Map<number, Pending>();
  readonly #serving = new Map<number, LazyContext>();
  #lastId = 0;
  #closed: Error | undefined;

  constructor(post: Post) {
    this.#post = post;
  }

  get isOpen(): boolean {
    return !this.#closed;
  }

  /** Why it is closed, if it is. */
  get closed(): Error | undefined {
    return this.#closed;
  }

  call<T>(operation: string, args: unknown[], options: LinkCallOptions): Promise<T> {
    const { action, timeout = Infinity, signal, transfer } = options;
    const id = ++this.#lastId;
    let settle: Pending['settle'] | undefined;
    const result = new Promise<T>((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#closed) throw this.#closed;
      this.#send([CALL, id, operation, ...args], action, transfer);
      const stopTimer = startTimer(timeout, () => this.#cancel(id, noAnswer(action, timeout)));
      const unlisten = signal ? onAbort(signal, () => this.#cancel(id, signal.reason)) : noop;
      settle = (isResult, value) => {
        this.#pending.delete(id);
        stopTimer();
        unlisten();
        (isResult ? resolve : reject)(value as T);
      };
    });
    if (settle) this.#pending.set(id, { result, settle });
    return result;
  }

  /** A call without an answer. Over a closed link it does nothing. */
  notify(
    operation: string,
    args: unknown[] = [],
    action = operation,
    transfer?: TransferList,
  ): void {
    this.#send([CALL, 0, operation, ...args], action, transfer);
  }

  /** Resolves when the calls that have been made so far have ended. */
  async drain(): Promise<void> {
    await Promise.allSettled([...this.#pending.values()].map(({ result }) => result));
  }

  /** Fails every call, now and later, with the reason. */
  close(reason: Error): void {
    this.#closed ??= reason;
    for (const call of this.#pending.values()) call.settle(false, this.#closed);
    for (const call of this.#serving.values()) call.abort(this.#closed);
    this.#serving.clear();
  }

  receive(arrived: unknown): void {
    if (!Array.isArray(arrived) || this.#closed) return;
    const message = opened(arrived) as Message;
    const [kind, id, value] = message;
    this.received++;
    if (kind === CALL) this.#serve(message);
    else if (kind === CANCEL) this.#abandon(id);
    else if (kind === RESULT || kind === FAILURE) {
      this.#pending.get(id)?.settle(kind === RESULT, value);
    }
  }

  #send(message: Message, action: string, transfer?: TransferList): void {
    if (this.#closed) return;
    try {
      this.#post(message, transfer);
    } catch (cause) {
      throw notCloneable(action, cause);
    }
  }

  #cancel(id: number, reason: unknown): void {
    this.#send([CANCEL, id], 'cancel');
    this.#pending.get(id)?.settle(false, reason);
  }

  #abandon(id: number): void {
    this.#serving.get(id)?.abort(new TimeoutError('The caller no longer waits for the answer'));
    this.#serving.delete(id);
  }

  #serve([, id, operation, ...args]: Message): void {
    const call = new LazyContext();
    let result: unknown;
    try {
      result = this.operations[operation as string](call, ...(args as never[]));
    } catch (error) {
      return this.#answer(FAILURE, id, error);
    }
    if (!isThenable(result)) return this.#answer(RESULT, id, result);
    if (id) this.#serving.set(id, call);
    Promise.resolve(result).then(
      (value) => this.#serving.delete(id) && this.#answer(RESULT, id, value),
      (error) => this.#serving.delete(id) && this.#answer(FAILURE, id, error),
    );
  }

  #answer(kind: number, id: number, result: unknown): void {
    if (!id) return;
    const [value, transfer] = unwrapped(result);
    try {
      this.#send([kind, id, value], 'answer', transfer);
    } catch (error) {
      this.#send([FAILURE, id, error], 'answer');
    }
  }
}

/** Two ends in one thread. They copy what they send, as a real channel does. */
export function linkPair(): [Link, Link] {
  const linkTo = (other: number): Link =>
    new Link(localPost((message) => pair[other].receive(message)));
  const pair: [Link, Link] = [linkTo(1), linkTo(0)];
  return pair;
}
