import {
  checkDuration,
  checkFunction,
  checkString,
  invalidArgument,
  showValue,
} from '../core/checks/check.js';
import type { TaskContext } from '../promise/task.js';
import { clusterError } from './errors.js';
import type { Address, Peer, RequestOptions } from './peer.js';
import { ResultCollection, type MemberResult } from './results.js';

/** The calls of a cluster for which no interface was given: any name, any data. */
export type UntypedCalls = Record<string, (data: unknown) => unknown>;

/** The data that a call takes. */
export type CallData<Call> = Call extends (...args: infer Args) => unknown ? Args[0] : never;

/** What a call resolves to. */
export type CallResult<Call> = Call extends (data: never) => infer Result ? Awaited<Result> : never;

/** A call's data, which may be left out where it takes none, and its options. */
export type CallArguments<Call> =
  undefined extends CallData<Call>
    ? [data?: CallData<Call>, options?: RequestOptions]
    : [data: CallData<Call>, options?: RequestOptions];

/** What a handler knows of a request. */
export interface HandlerContext {
  /** Who asks. */
  readonly from: Address;
  /** Aborts when the caller has timed out, aborted or died. */
  readonly signal: AbortSignal;
}

/** Answers a call. It is written as a method so that an untyped handler can name its data's type. */
export type Handler<Call> = {
  method(
    data: CallData<Call>,
    context: HandlerContext,
  ): CallResult<Call> | PromiseLike<CallResult<Call>>;
}['method'];

type AnyHandler = (data: unknown, context: HandlerContext) => unknown;

/** Named calls between members and their manager. `Calls` is an interface with a method for each. */
export class Ipc<Calls = UntypedCalls> {
  readonly #peer: Peer;
  readonly #handlers = new Map<string, AnyHandler>();

  /** @internal */
  constructor(peer: Peer, self: Address) {
    this.#peer = peer;
    peer.link.operations.invoke = (
      call: TaskContext,
      from: Address,
      name: string,
      data: unknown,
    ) => {
      const handler = this.#handlers.get(name);
      if (!handler) {
        const who = self === 'manager' ? 'The manager' : `Member ${self}`;
        throw clusterError('ERR_NO_HANDLER', `${who} has no handler for ${showValue(name)}`);
      }
      return handler(data, {
        from,
        get signal() {
          return call.signal;
        },
      });
    };
  }

  /** Answers the requests of a name, in place of any earlier handler. Returns its remover. */
  handle<Name extends keyof Calls & string>(name: Name, handler: Handler<Calls[Name]>): () => void {
    checkString('handle', { name });
    checkFunction('handle', { handler });
    this.#handlers.set(name, handler as AnyHandler);
    this.#peer.link.notify('handles', [name, true]);
    return () => {
      if (this.#handlers.get(name) !== handler) return;
      this.#handlers.delete(name);
      this.#peer.link.notify('handles', [name, false]);
    };
  }

  /** Asks the manager if it has a handler for the name, or else queues the call for a member that has. */
  request<Name extends keyof Calls & string>(
    name: Name,
    ...[data, options]: CallArguments<Calls[Name]>
  ): Promise<CallResult<Calls[Name]>> {
    // Not async, which would cost each call three turns of the microtask queue.
    try {
      if (typeof name !== 'string') checkString('request', { name });
      return this.#peer.request(`request "${name}"`, { to: undefined, name, data }, options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Asks one member, or the manager. It waits for a member that is starting or restarting. */
  async requestTo<Name extends keyof Calls & string>(
    to: Address,
    name: Name,
    ...[data, options]: CallArguments<Calls[Name]>
  ): Promise<CallResult<Calls[Name]>> {
    checkString('requestTo', { name });
    this.#peer.checkAddress('requestTo', to);
    return this.#peer.request(`request "${name}" to ${to}`, { to, name, data }, options);
  }

  /** Asks every member, the caller too, and gives each one's answer or error by the deadline. */
  async requestAll<Name extends keyof Calls & string>(
    name: Name,
    ...args: CallArguments<Calls[Name]>
  ): Promise<ResultCollection<CallResult<Calls[Name]>>> {
    const { signal, timeout = 0, transfer } = args[1] ?? {};
    if (transfer?.length)
      throw invalidArgument('requestAll', 'transfer can reach only one member', transfer);
    checkString('requestAll', { name });
    checkDuration('requestAll', { timeout });
    this.#peer.checkStarted('requestAll');
    const ask = (clusterId: number): Promise<MemberResult<CallResult<Calls[Name]>>> =>
      this.requestTo(clusterId, name, ...args).then(
        (value) => ({ clusterId, ok: true, value }),
        (error: Error) => ({ clusterId, ok: false, error }),
      );
    const results = await Promise.all(Array.from({ length: this.#peer.size }, (_, id) => ask(id)));
    signal?.throwIfAborted();
    return new ResultCollection(results);
  }
}
