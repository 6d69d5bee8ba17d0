import { NamedListeners } from '../core/async/listeners.js';
import { checkString } from '../core/checks/check.js';
import { clusterError } from './errors.js';
import type { Address, Peer } from './peer.js';

/** The events of a cluster for which no interface was given: any name, any data. */
export type UntypedEvents = Record<string, unknown>;

/** Receives an event. It is written as a method so that it can name the type of untyped data. */
export type ClusterListener<Data> = {
  method(data: Data, context: { readonly from: Address }): unknown;
}['method'];

/** An event's data, which may be left out where it has none. */
export type EventArguments<Data> = undefined extends Data ? [data?: Data] : [data: Data];

/** Events between members and their manager. `Events` maps each name to the type of its data. */
export class ClusterEvents<Events = UntypedEvents> {
  readonly #peer: Peer;
  readonly #listeners = new NamedListeners();

  /** @internal */
  constructor(peer: Peer) {
    this.#peer = peer;
    peer.link.operations.event = (_, from: Address, name: string, data: unknown) =>
      this.#listeners.emit(name, data, { from });
  }

  /** Listens for an event. Returns the function that stops that. */
  on<Name extends keyof Events & string>(
    name: Name,
    listener: ClusterListener<Events[Name]>,
  ): () => void {
    return this.#listeners.add(name, listener);
  }

  /** Listens for the next event of a name. Returns the function that stops that. */
  once<Name extends keyof Events & string>(
    name: Name,
    listener: ClusterListener<Events[Name]>,
  ): () => void {
    const stops = [this.on(name, listener), this.on(name, () => stop())];
    const stop = (): void => stops.forEach((remove) => remove());
    return stop;
  }

  /** Removes a listener. */
  off<Name extends keyof Events & string>(
    name: Name,
    listener: ClusterListener<Events[Name]>,
  ): void {
    this.#listeners.remove(name, listener);
  }

  /** Sends an event to the manager and to every member that runs, the sender included. */
  broadcast<Name extends keyof Events & string>(
    name: Name,
    ...[data]: EventArguments<Events[Name]>
  ): void {
    this.#emit('broadcast', [undefined, name, data]);
  }

  /** Sends an event to one member, or the manager. It is kept a while for one that is starting. */
  emitTo<Name extends keyof Events & string>(
    to: Address,
    name: Name,
    ...[data]: EventArguments<Events[Name]>
  ): void {
    this.#peer.checkAddress('emitTo', to);
    this.#emit('emitTo', [to, name, data]);
  }

  #emit(action: string, args: [to: Address | undefined, name: string, data: unknown]): void {
    checkString(action, { name: args[1] });
    const { link } = this.#peer;
    if (!link.isOpen) throw clusterError('ERR_CLOSED', `${action}: the manager has ended`);
    link.notify('emit', args, action);
  }
}
